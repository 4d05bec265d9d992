import pytest

from calc import notation
from calc.expressions import parse


@pytest.mark.parametrize(
    ("value", "text"),
    [(8.93608, "8,9361"), (-0.5, "−0,5"), (1234567.8, "1234568"), (2e-9, "2·10⁻⁹"), (100.0, "100")],
)
def test_numbers(value, text):
    assert notation.number(value, "uk") == text


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("a - (a - b)", "2 − (2 − (−3))"),
        ("a / (a * b)", "2 / (2·(−3))"),
        ("a / 4 * a", "(2 / 4)·2"),
        ("sqrt(a + b**2)", "√(2 + (−3)<sup>2</sup>)"),
        ("(a + 1)**2 * tan(radians(a))", "(2 + 1)<sup>2</sup>·tan(2°)"),
        ("a if a < 5 else abs(b)", "2, if 2 &lt; 5; else |(−3)|"),
    ],
)
def test_substitution_keeps_the_meaning(source, text):
    expression = parse(source, {"a": "number", "b": "number"}, {})
    assert notation.substitution_html(expression, {"a": 2, "b": -3}, "en") == text


def test_formulas_use_the_manuals_symbols(drive):
    html = notation.formula_html(drive, drive.step("P_req").expr, "uk")
    assert html == "F<sub>ш</sub>·V<sub>ш</sub> / η<sub>заг</sub>"


def test_a_half_is_rounded_up():
    assert [notation.number(x, "en") for x in (1.28125, -2.00005)] == ["1.2813", "−2.0001"]


def test_a_symbol_is_text():
    assert notation.symbol_html("[<i>_a]") == "[&lt;i&gt;<sub>a</sub>]"
