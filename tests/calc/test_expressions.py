import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc.errors import MethodError
from calc.expressions import parse
from tests.small_methods import small

TABLES = small({"id": "a", "expr": "x"}).tables
NAN = math.nan


def evaluate(source, *xs):
    values = {"x": np.array(xs, dtype=float), "steel": np.array(["40Х"] * len(xs))}
    result = parse(source, {"x": "number", "steel": "text"}, TABLES).evaluate(values)
    return np.broadcast_to(result, len(xs)).tolist()


@pytest.mark.parametrize(
    ("source", "xs", "expected"),
    [
        ("-x**2 + 1 / 4", [3], [-8.75]),
        ("round(x)", [22.5, -22.5, 22.49], [23, -23, 22]),
        ("round(x, 2)", [1.005], [1.01]),
        ("ceil(x * 3)", [0.1 * 10 / 3, 1.1], [1, 4]),
        ("tan(radians(x))", [45], [1]),
        ("max(x, 2, 3)", [1, 5], [3, 5]),
        ("1 if 1 < x <= 0.1 * 30 and not x == 2 else 0", [1, 2, 3, 4], [0, 0, 1, 0]),
        ("x if steel == '40Х' else 0", [7], [7]),
        ("lookup(t.y, t.x == x)", [2, 3], [20, NAN]),
        ("least(t.x, t.x >= x)", [0, 2, 2.1, 5], [1, 2, 4, NAN]),
        ("greatest(t.y, t.x < x)", [4], [20]),
        ("closest(t.y, x)", [14, 41], [10, 60]),
        ("interp(t.y, t.x, x)", [0.5, 1, 3, 4, 5], [NAN, 10, 40, 60, NAN]),
        ("interp_hold(t.y, t.x, x)", [0.5, 5], [10, 60]),
        ("interp(t.y, t.x, x, t.x != 2)", [2.5], [35]),
        ("1 / x + sqrt(x)", [0, -1, 1], [NAN, NAN, 2]),
        ("1 if sqrt(x) > 0 else 2", [-1], [NAN]),
        ("9**9**9**9", [1], [NAN]),
    ],
)
def test_meaning(source, xs, expected):
    assert evaluate(source, *xs) == pytest.approx(expected, nan_ok=True)


def test_what_cancels_is_exactly_zero():
    assert evaluate("x - 0.1 - 0.2", 0.3) == [0]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("open('notes.txt')", "no function “open”"),
        ("x.real", "no table “x”"),
        ("t.y.size", "not allowed"),
        ("[x][0]", "not allowed"),
        ("(lambda: 1)()", "not allowed"),
        ("x ^ 2", r"\*\* instead of \^"),
        ("y + 1", "“y” is not an input"),
        ("t.z", "no column “z”"),
        ("t.y * 2", "needs a look-up"),
        ("least(x)", "needs a table's column"),
        ("lookup(t.y, variants.x == 1)", "different tables"),
        ("sqrt(x, 2)", "cannot take 2"),
        ("steel * 2", "is text, not a number"),
        ("x > 1", "is a condition, not a number"),
        ("1 +", "cannot read"),
        ("1" * 400, "too large"),
        ("x" + " " * 2000, "2000 characters"),
        ("-" * 50 + "x", "depth of 50"),
    ],
)
def test_refusals(source, message):
    with pytest.raises(MethodError, match=message):
        evaluate(source, 1)


def test_an_expression_at_the_limits_is_taken():
    assert evaluate(("-" * 49 + "x").ljust(2000), 2) == [-2]


PIECES = "x steel t.x t.y 1 0 2.5 'a' ( ) , + - * / ** < == and not if else least( interp( round("


@given(st.lists(st.sampled_from(PIECES.split()), max_size=9).map(" ".join) | st.text(max_size=20))
def test_any_text_gives_a_value_or_a_refusal(source):
    try:
        values = evaluate(source, 1, 3)
    except MethodError:
        return
    assert all(math.isnan(value) or math.isfinite(value) for value in values)
