import pytest

from calc.errors import InputError
from tests.assignments.method_workbooks.books import (
    HEADER,
    method_of,
    results,
    warnings_of,
    with_steps,
    workbook,
)

TEN = [[digit, 10 + digit, 20 + digit] for digit in range(10)]
FOUR = [[n + 1, *row] for n, (_, *row) in enumerate(TEN[:4])]
XY = ["code", "x", "y"]


def book(variants, **about):
    return with_steps(("y", 1), ("a", "=D2+D3"), Variants=variants, Method=list(about.items()))


@pytest.mark.parametrize(
    ("variants", "about", "expected"),
    [
        ([XY, *FOUR, ["Разом", 46, 86]], {}, (12, 22)),
        ([XY, *FOUR[::-1]], {"rule": "по колу"}, (12, 22)),
        ([["Шифр", "x", "y"], *FOUR[:3]], {}, (11, 21)),
        (
            [
                ["Вихідні дані"],
                [],
                ["y", "Варіант", "x"],
                ["", "", ""],
                *([y, n, x] for n, x, y in FOUR),
            ],
            {},
            (12, 22),
        ),
        ([["Варіант", 1, 2, 3], ["x", 5, 6, 7], ["y", 8, 9, 10]], {}, (7, 10)),
        ([XY, *([f"{n:02}", n, -n] for n in range(100))], {}, (47, -47)),
        ([XY, *TEN[1:], TEN[0]], {}, (17, 27)),
        (
            [["code", "x", None, "code", "y"], *([d, x, None, d, y] for d, x, y in TEN)],
            {},
            (14, 27),
        ),
        (
            [
                ["Остання цифра", "x"],
                *(r[:2] for r in TEN),
                [],
                ["Передостання цифра", "y"],
                *(r[::2] for r in TEN),
            ],
            {},
            (17, 24),
        ),
        ([XY, ["digit", 3, 1], *TEN], {}, (17, 21)),
        ([XY, *TEN, ["цифра", "остання", "передостання"]], {}, (17, 24)),
        ([XY, *TEN, [None, "е", "а"]], {}, (17, 22)),
        ([XY, ["letter", "б", "г"], *TEN], {"digits": 3}, (14, 21)),
        ([XY, ["divisor", 7, 4], *TEN[:7]], {}, (10 + 285147 % 7, 20 + 285147 % 4)),
        ([["Прізвище", "x", "y"], ["А–Ж", 1, 2], ["З, И, I-K", 3, 4], ["Л-Я", 5, 6]], {}, (3, 4)),
        ([XY, ["А-М", 1, 2], ["Н-Я", 3, 4]], {"rule": "surname", "letter": 2}, (3, 4)),
        ([XY, ["03", 1, 2], [47, 3, 4]], {}, (3, 4)),
        ([XY, ["від", 5, "0,5"], ["до", 5, "0,5"], ["крок", 1, "0,1"]], {"count": 20}, (5, 0.5)),
    ],
)
def test_each_layout_gives_its_code_rule(variants, about, expected):
    rule = method_of(book(variants, **about)).code_rule
    inputs = rule.inputs(rule.code_for("ЕТ-28/5147", 3, "Зразок Перший"))
    assert (inputs["x"], inputs["y"]) == expected


@pytest.mark.parametrize(
    ("variants", "about", "message"),
    [
        ([XY, *FOUR, FOUR[0]], {}, "the code 1 is given twice"),
        ([XY, [1, 1, 1], [2, None, 1]], {}, "x has no value for the code 2"),
        ([XY, [1, 1, 1], [None, 2, 2], [3, 3, 3]], {}, "Variants!A3: this variant has no code"),
        ([XY, [1, 1, 1], [2, "1O", 1]], {}, "“1O” is a text where a number"),
        ([XY, *FOUR], {"rule": "digits"}, "needs each code from 0 to 9"),
        ([XY, *FOUR], {"rule": "lottery"}, "Method!B1: “lottery” is not a code rule"),
        ([XY, ["digit", 1], *TEN], {}, "y has no digit"),
        ([["code", "x", "x"], *FOUR], {}, "step x .* more than one column"),
        ([["code", "u", "v"], *FOUR], {}, "no column of the sheet “Variants” is named"),
    ],
)
def test_refusals(variants, about, message):
    with pytest.raises(InputError, match=message):
        method_of(book(variants, **about))


def fetching(*rows, variants=None):
    """The code is in Old!A1, and the columns are not named after ids."""
    steps = [[name, None, None, value] for name, value in rows]
    variants = variants or [["code", "Force, kN", "Arm, m"], *FOUR]
    return workbook(Steps=[HEADER, *steps], Variants=variants, Old=[[2, 47]])


@pytest.mark.parametrize(
    "formula",
    [
        "=VLOOKUP(Old!$A$1,Variants!A:C,2,FALSE)",
        '=IFERROR(VLOOKUP(Old!A1,Variants!A2:C5,MATCH("force, kN",Variants!A1:C1,0)),0)',
        '=IF(Old!A1="","",INDEX(Variants!B2:B5,MATCH(Old!A1,Variants!A2:A5,0)))',
        "=INDEX(Variants!A2:C5,Old!A1,2)",
    ],
)
def test_a_row_that_fetches_a_column_is_an_input(formula):
    data = fetching(("F", formula), ("a", "=D2*2"))
    assert (method_of(data).example, results(data)["a"]) == ({"F": 11}, [20, 22, 24, 26])


def test_a_step_may_fetch_for_itself_and_use_the_code():
    data = fetching(("a", "=VLOOKUP(Old!A1,Variants!A:C,3,0)+100*Old!A1"))
    assert results(data)["a"] == [120, 221, 322, 423]
    assert [(q.id, q.unit) for q in method_of(data).inputs] == [("code", ""), ("Arm", "m")]
    assert warnings_of(data) == ["the column “Force, kN” of the variants is not used"]


def test_an_input_that_is_converted_as_it_is_fetched():
    data = fetching(
        ("x", "=1000*VLOOKUP(Old!A1,Variants!A:C,2,0)"), ("a", "=D2+1"), variants=[XY, *FOUR]
    )
    assert (method_of(data).example, results(data)["a"][0]) == ({"x": 11_000}, 10_001)


def test_columns_fetched_by_different_digits_are_not_taken_for_one_row():
    rows = [
        ("x", "=VLOOKUP(INT(Old!B1/10),Variants!A:C,2,0)"),
        ("y", "=VLOOKUP(MOD(Old!B1,10),Variants!A:C,3,0)"),
        ("a", "=D2+D3"),
    ]
    with pytest.raises(InputError, match="x and y are fetched by different codes"):
        method_of(fetching(*rows, variants=[XY, *TEN]))
    marked = [XY, *TEN, ["digit", 1, 2]]
    assert results(fetching(*rows, variants=marked))["a"][47] == 14 + 27
    with pytest.raises(InputError, match="Old!B1 selects the variant"):
        method_of(fetching(*rows, ("b", "=Old!B1*2"), variants=marked))


@pytest.mark.parametrize("value", ["=D2*2", "x * 2"])
def test_a_column_of_answers_does_not_make_a_step_an_input(value):
    data = with_steps(("y", value), Variants=[XY, *FOUR])
    assert ([step.id for step in method_of(data).steps], results(data)["y"][1]) == (["y"], 22)


def test_an_input_that_no_formula_reads_is_pointed_out():
    data = with_steps(("a", "=Old!A1*D4"), ("k", 3), Old=[[2]])
    assert warnings_of(data) == ["step x (Steps!D2): no step uses this input"]


def test_an_input_fetched_in_a_way_that_is_not_supported():
    steps = [HEADER, ["x", "", "", "=OFFSET(Variants!B1,2,0)"], ["a", "", "", "=D2+1"]]
    data = workbook(Steps=steps, Variants=[["code", "x"], [1, 4], [2, 6]])
    assert results(data)["a"] == [5, 7]
    assert "its formula is ignored" in warnings_of(data)[0]


def test_codes_and_cells_made_by_formulas():
    variants = [["code", "x"], [1, 2], ["=A2+1", "=B2*A3"], ["=A3+1", "=B3*A4"]]
    assert results(with_steps(("a", "=D2+1"), Variants=variants))["a"] == [3, 5, 13]


def test_a_mistyped_number_is_named_by_its_cell():
    steps = [HEADER, ["F", "", "N", 1], ["a", "", "", "F * 2"]]
    with pytest.raises(InputError, match="Variants!B3: “1O” is a text"):
        method_of(workbook(Steps=steps, Variants=[["code", "F"], [1, 2], [2, "1O"]]))


def test_a_column_in_another_unit_is_pointed_out():
    steps = [HEADER, ["F", "", "N", 1], ["a", "", "", "=D2*2"]]
    (warning,) = warnings_of(workbook(Steps=steps, Variants=[["code", "F, кН"], [1, 2]]))
    assert "headed “кН”" in warning
