import numpy as np
import pytest

from calc.codes import CodeRule
from calc.errors import InputError
from calc.tables import Table
from calc.text import Text


def rule(name, *sizes):
    return CodeRule(
        name, tuple(Table(Text(), {f"c{i}": np.arange(n)}) for i, n in enumerate(sizes))
    )


@pytest.mark.parametrize(
    ("book", "code"),
    [("20047", "47"), ("ЕТ-21/047", "47"), ("007", "07"), ("7", "07"), ("100", "00")],
)
def test_digits(book, code):
    assert rule("digits", 10, 10).code_for(book, 1) == code


def test_each_digit_reads_its_own_table(drive):
    inputs = drive.code_rule.inputs("47")
    assert (inputs["z2"], inputs["F_gate"], inputs["v_gate"]) == (70, 1700, 0.049)


@pytest.mark.parametrize(("book", "code"), [("2029", "29"), ("2030", "1"), ("2100", "13")])
def test_wrap_counts_00_as_100(book, code):
    assert rule("wrap", 29).code_for(book, 5) == code


def test_list_numbers_start_again_past_the_table():
    assert [rule("list", 29).code_for("", n) for n in (1, 29, 30)] == ["1", "29", "1"]


@pytest.mark.parametrize("code", ["", "abc", "-5", "4.7", "30", "0"])
def test_bad_codes(code):
    with pytest.raises(InputError):
        rule("list", 29).normalise(code)


def test_the_limit_on_variants():
    assert rule("digits", *[10] * 5).count == 100_000
    with pytest.raises(InputError, match="100,000 variants"):
        rule("list", 100_001)
