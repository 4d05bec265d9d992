"""A lecturer's own workbook, on a subject that is not built in, from import to marks."""

import json
import math

import pytest
from django.core.management import call_command

from tests.assignments.method_workbooks.books import workbook
from tests.files import fill_in

PIPES = [
    ["Dy, мм", "Шорсткість, мм"],
    *([d, 0.1 + d / 2000] for d in (50, 65, 80, 100, 125, 150, 200)),
]
WATER = [["t", "ρ", "ν"], [10, 999.7, 1.31], [20, 998.2, 1.0], [40, 992.2, 0.66]]
FETCH = "=VLOOKUP(Дані!$B$1,Варіанти!$A$2:$E$13,%d,0)"
# In a formula, {id} is the cell of that row.
PUMP = [
    ("Q", "м^3/год", FETCH % 2),
    ("L", "м", FETCH % 3),
    ("Hг", "м", FETCH % 4),
    ("t", "", FETCH % 5),
    ("g", "м/с^2", "9,81"),
    ("q", "м^3/с", "={Q}/3600"),
    ("ρ", "кг/м^3", "=VLOOKUP({t},Вода!A2:C4,2,FALSE)"),
    ("ν", "мм^2/с", "=INDEX(Вода!C2:C4,MATCH({t},Вода!A2:A4,0))"),
    ("v0", "м/с", 1.5, "1…2"),
    ("dр", "мм", "=1000*SQRT(4*{q}/PI()/{v0})"),
    ("d", "мм", "=INDEX(Труби!A2:A8,MATCH({dр},Труби!A2:A8)+1)", "Труби!A2:A8", ">= dр"),
    ("Δ", "мм", "=VLOOKUP({d},Труби!A:B,2,0)"),
    ("S", "м^2", "=PI()*({d}/1000)^2/4"),
    ("v", "м/с", "={q}/{S}"),
    ("Re", "", "={v}*{d}*1000/{ν}"),
    ("λ", "", "=IF({Re}<2300,64/{Re},0.11*({Δ}/{d}+68/{Re})^0.25)"),
    ("hv", "м", "={v}^2/2/{g}"),
    ("h1", "м", "={λ}*{L}/{d}*1000*{hv}"),
    ("h2", "м", "=Дані!B5*{hv}"),
    ("h", "м", "=SUM({h1}:{h2})"),
    ("H", "м", "={Hг}+{h}"),
    ("p", "кПа", "ρ·g·H / 1000"),
    ("Nк", "кВт", "={p}*{q}"),
    ("N", "кВт", "={Nк}/70%"),
    ("Nдв", "кВт", "=CEILING(1.15*{N},0.5)"),
    ("шум", "", '=IF(AND({v}>0.3,{v}<=2),"так","ні")'),
]


def pump_workbook():
    cells = {row[0]: f"D{n}" for n, row in enumerate(PUMP, 2)}
    steps = [
        [
            name,
            f"Величина {name}",
            unit,
            value.format(**cells) if isinstance(value, str) else value,
            *rest,
        ]
        for name, unit, value, *rest in PUMP
    ]
    return workbook(
        Кроки=[["id", "Назва", "Одиниця", "Значення", "Допустимі значення", "Умова"], *steps],
        Варіанти=[
            ["Варіант", "Витрата", "Довжина", "Висота", "Температура"],
            *([n, 20 + 4 * n, 100 + 15 * n, 10 + n, (10, 20, 40)[n % 3]] for n in range(1, 13)),
        ],
        Дані=[
            ["Варіант", 1],
            ["Вхід", 0.5],
            ["Коліна", "=4*0.3"],
            ["Вихід", 1],
            ["Разом", "=SUM(B2:B4)"],
        ],
        Труби=PIPES,
        Вода=WATER,
    )


def by_hand(n, v0, d, slip=1.0):
    """Variant n with the student's own choices; `slip` multiplies the friction loss."""
    q, (_, rho, nu) = (20 + 4 * n) / 3600, WATER[1 + n % 3]
    rough, area = 0.1 + d / 2000, math.pi * d**2 / 4e6
    v = q / area
    reynolds, hv = v * d * 1000 / nu, v**2 / 19.62
    friction = 0.11 * (rough / d + 68 / reynolds) ** 0.25
    h1, h2 = slip * friction * (100 + 15 * n) / d * 1000 * hv, 2.7 * hv
    head = 10 + n + h1 + h2
    p = rho * 9.81 * head / 1000
    return {
        "q": q, "rho": rho, "nu": nu, "v0": v0, "dp": 1000 * math.sqrt(4 * q / math.pi / v0),
        "d": d, "Delta": rough, "S": area, "v": v, "Re": reynolds, "lambda_2": friction, "hv": hv,
        "h1": h1, "h2": h2, "h": h1 + h2, "H": head, "p": p, "Nk": p * q, "N": p * q / 0.7,
        "Ndv": math.ceil(1.15 * p * q / 0.7 * 2) / 2, "shum": "так",
    }  # fmt: skip


def test_import_audit_issue_and_mark(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "насос.xlsx").write_bytes(pump_workbook())
    (tmp_path / "roster.csv").write_text("ПІБ;Шифр\nПерший;101\nДругий;102", encoding="utf-8")
    group = ["насос.xlsx", "--roster", "roster.csv"]

    call_command("audit", "насос.xlsx", "--json")
    printed = capsys.readouterr()
    assert (json.loads(printed.out), printed.err) == ({"variants": 12, "problems": []}, "")

    call_command("issue", *group, "--out", "tasks", "--lang", "uk")
    (tmp_path / "in").mkdir()
    for stem, sheet in (
        ("Перший_101", by_hand(1, 1.1, 100)),
        ("Другий_102", by_hand(2, 1.9, 80, 2)),
    ):
        issued = (tmp_path / "tasks" / f"{stem}.xlsx").read_bytes()
        (tmp_path / "in" / f"{stem}.xlsx").write_bytes(fill_in(issued, sheet))
    call_command("mark", *group, "--submissions", "in", "--out", "out", "--no-pdf")

    right, slipped = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))
    assert (right["score"], len(right["steps"])) == (100, 21)
    verdicts = {
        name: s["verdict"] for name, s in slipped["steps"].items() if s["verdict"] != "correct"
    }
    assert verdicts == {"h1": "wrong"} | dict.fromkeys(["h", "H", "p", "Nk", "N", "Ndv"], "carried")
    assert slipped["steps"]["h1"]["hint"] == "factor_two"


def test_template_then_export_then_solve(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    call_command("template", "--out", "rod.xlsx", "--lang", "uk")
    call_command("export", "rod.xlsx", "--out", "rod.toml")
    call_command("solve", "rod.toml", "--code", "1", "--set", "n=2", "--json")
    assert json.loads(capsys.readouterr().out)["values"]["sigma_allow"] == 120
    with pytest.raises(SystemExit, match="2"):
        call_command("template", "--out", "rod.xlsx")


def test_warnings_go_to_standard_error(tmp_path, capsys):
    steps = [["id", "value"], ["x", 1], ["a", "=B2+B9"]]
    (tmp_path / "own.xlsx").write_bytes(workbook(Steps=steps, Variants=[["code", "x"], [1, 4]]))
    call_command("solve", str(tmp_path / "own.xlsx"), "--code", "1", "--json")
    printed = capsys.readouterr()
    assert json.loads(printed.out)["values"]["a"] == 4
    assert printed.err.endswith("own.xlsx: Steps!B9 is empty, and counts as 0\n")
