"""The workbook that a new author starts from: a small method that works as it stands."""

import io
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from calc import units
from calc.text import Text as T

STEPS, VARIANTS, METHOD = T("Steps", "Кроки"), T("Variants", "Варіанти"), T("Method", "Метод")
STEELS, SIZES, HELP = T("Steels", "Сталі"), T("Sizes", "Розміри"), T("Instructions", "Інструкція")

_HEADER = (
    T("id"), T("label", "назва"), T("unit", "одиниця"), T("value", "значення"),
    T("symbol", "позначення"), T("kind", "тип"), T("section", "розділ"), T("weight", "вага"),
    T("tolerance", "допуск"), T("allowed", "допустимі значення"), T("condition", "умова"),
)  # fmt: skip
_KINDS = T(
    "formula,exact,choice,reading,check,input,constant",
    "формула,точно,вибір,відлік,перевірка,дано,стала",
)
_CHOICE, _STRENGTH, _STRETCH = (
    T("choice", "вибір"),
    T("Strength", "Міцність"),
    T("Stiffness", "Жорсткість"),
)
_FETCH = "=VLOOKUP($D$2,{variants}!$A$2:$D$31,%d,FALSE)"

# Each row: id, label, unit, value, then the optional columns.
_ROWS: tuple[tuple[Any, ...], ...] = (
    ("code", T("Variant shown in this sheet", "Варіант, показаний на цьому аркуші"), "", 1),
    ("F", T("Tensile force", "Сила розтягу"), "kN", _FETCH % 2),
    ("l", T("Length of the rod", "Довжина стрижня"), "m", _FETCH % 3),
    ("steel", T("Steel", "Сталь"), "", _FETCH % 4, T("steel", "сталь")),
    ("E", T("Modulus of elasticity", "Модуль пружності"), "MPa", 210000),
    ("sigma_y", T("Yield strength", "Границя текучості"), "MPa",
     "=VLOOKUP(D5,{steels}!$A$2:$B$4,2,FALSE)", T("σ_y", "σ_т"), "", _STRENGTH),
    ("n", T("Safety factor", "Коефіцієнт запасу"), "", 1.6, "", _CHOICE, "", "", "",
     T("1.5…2", "1,5…2")),
    ("sigma_allow", T("Allowable stress", "Допустиме напруження"), "MPa", "=D7/D8", "[σ]"),
    ("d_min", T("Least diameter", "Найменший діаметр"), "mm", "=SQRT(4*D3*1000/(PI()*D9))",
     "", "", "", 2),
    ("d", T("Chosen diameter", "Прийнятий діаметр"), "mm",
     "=INDEX({sizes}!$A$2:$A$17,MATCH(D10,{sizes}!$A$2:$A$17,-1))", "", _CHOICE, "", "", "",
     "{sizes}!A2:A17", ">= d_min"),
    ("A", T("Cross-section area", "Площа перерізу"), "mm^2", "=PI()*D11^2/4"),
    ("sigma", T("Stress", "Напруження"), "MPa", "=D3*1000/D12", "σ"),
    ("strong", T("The rod is strong enough", "Міцність забезпечено"), "",
     T('=IF(D13<=D9,"yes","no")', '=IF(D13<=D9,"так","ні")'), "σ ≤ [σ]"),
    ("dl", T("Elongation", "Видовження"), "mm", "=D13*D4*1000/D6", "Δl", "", _STRETCH, "", 2),
)  # fmt: skip
_STEELS = (
    (T("St3", "Ст3"), 240),
    (T("Steel 35", "Сталь 35"), 320),
    (T("Steel 45", "Сталь 45"), 360),
)
_SIZES = (50, 45, 40, 36, 32, 30, 28, 25, 22, 20, 18, 16, 14, 12, 11, 10)
_ABOUT = (
    (T("title", "назва"), T("A rod in tension", "Розтяг стрижня")),
    (T("statement", "умова"), T(
        "A round steel rod carries a tensile force. Choose its diameter and find its elongation.",
        "Круглий сталевий стрижень розтягнуто силою. Доберіть діаметр і знайдіть видовження.")),
    (T("source", "джерело"), T(
        "An example: replace its figures with those of your manual",
        "Приклад: замініть його числа даними своїх методичних вказівок")),
    (T("points", "бали"), 100),
    (T("code rule", "правило шифру"), ""),
)  # fmt: skip
_HELP = (
    T("This workbook is a method that works as it stands. Change it into your own and save it as "
      "xlsx. If its formulas show no results, press “Enable Editing”.",
      "Ця книга — готова методика. Переробіть її на свою і збережіть як xlsx. Якщо формули не "
      "показують результатів, натисніть «Увімкнути редагування»."),
    T("{steps}: a row for each quantity, with an id, a label, a unit and a value. A row with a "
      "formula is a step that students hand in. A number is an input if {variants} has a column "
      "named after its id, and a constant otherwise.",
      "{steps}: по рядку на величину — id, назва, одиниця, значення. Рядок із формулою — це крок, "
      "який здає студент. Число є вихідною величиною, якщо на аркуші {variants} є стовпець із її "
      "id, інакше — сталою."),
    T("Already have a sheet that does the calculation? Copy it here, and let each value point at "
      "its cell there, as in =Sheet1!B7.",
      "Уже маєте аркуш із розрахунком? Скопіюйте його сюди, а в значеннях пошліться на його "
      "клітинки, наприклад =Аркуш1!B7."),
    T("A choice has allowed values: a range (1.5…2), a list (20; 22; 25) or cells "
      "({sizes}!A2:A17), with a condition if need be (>= d_min). Later steps follow the student's "
      "own choice. A formula that gives yes or no is a check.",
      "Для вибору вкажіть допустимі значення: діапазон (1,5…2), перелік (20; 22; 25) або клітинки "
      "({sizes}!A2:A17), за потреби з умовою (>= d_min). Наступні кроки рахуються від вибору "
      "студента. Формула, що дає «так» чи «ні», — це перевірка."),
    T("The other columns are optional. A section lasts until the next. Tolerance is in per cent. "
      "In a symbol, what follows _ is a subscript.",
      "Решта стовпців необов’язкові. Розділ триває до наступного. Допуск — у відсотках. "
      "У позначенні після _ іде нижній індекс."),
    T("{variants}: a row for each code. Codes 1, 2, 3… go by the number in the group's list, and "
      "codes 00 to 99 by the record book's last two digits. In the sheet {method} you may name "
      "another code rule: wrap, modulo, letters, surname, pick or random.",
      "{variants}: по рядку на варіант. Номери 1, 2, 3… роздаються за списком групи, а 00–99 — за "
      "двома останніми цифрами залікової книжки. На аркуші {method} можна вказати інше правило "
      "шифру: по колу, остача, літери, прізвище, викладач або випадково."),
    T("Formulas may use arithmetic, roots, logarithms, trigonometry, SUM, MIN, MAX, IF, AND, OR, "
      "rounding, VLOOKUP, HLOOKUP and INDEX with MATCH, on any sheets. Any other function is "
      "refused by name and cell.",
      "У формулах можна вживати арифметику, корені, логарифми, тригонометрію, SUM, MIN, MAX, IF, "
      "AND, OR, округлення, VLOOKUP, HLOOKUP та INDEX з MATCH на будь-яких аркушах. Про іншу "
      "функцію Shyfr повідомить, назвавши її та клітинку."),
    T("The first picture in the workbook becomes the method's picture.",
      "Перший рисунок у книзі стає рисунком методики."),
)  # fmt: skip


def template_workbook(language: str) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    titles = {
        "steps": STEPS,
        "variants": VARIANTS,
        "method": METHOD,
        "steels": STEELS,
        "sizes": SIZES,
    }
    sheets = {key: title.get(language) for key, title in titles.items()}

    def said(value: Any) -> Any:
        value = value.get(language) if isinstance(value, T) else value
        return value.format(**sheets) or None if isinstance(value, str) else value

    def add(title: T, rows: list[Any], widths: tuple[int, ...], *, header: bool = True) -> Any:
        sheet = book.create_sheet(title.get(language))
        for row in rows:
            sheet.append([said(value) for value in row])
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        for cell in sheet[1] if header else ():
            cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDE5EE")
        for cell in () if header else (cell for row in sheet.iter_rows() for cell in row):
            cell.alignment = Alignment(wrap_text=True, vertical="top")
        sheet.freeze_panes = "A2" if header else None
        return sheet

    add(HELP, [[line] for line in _HELP], (110,), header=False)
    rows = [(*row[:2], units.display(row[2], language), *row[3:]) for row in _ROWS]
    steps = add(STEPS, [_HEADER, *rows], (13, 36, 10, 13, 13, 11, 13, 8, 10, 21, 12))
    kinds = DataValidation(type="list", formula1=f'"{_KINDS.get(language)}"', allow_blank=True)
    kinds.add("F2:F500")
    steps.add_data_validation(kinds)
    variants = [
        (n + 1, round(20 * 1.06**n), (8 + n * 7 % 17) / 10, _STEELS[n % 3][0]) for n in range(30)
    ]
    add(VARIANTS, [(T("code", "код"), "F", "l", "steel"), *variants], (8, 8, 8, 12))
    add(STEELS, [(T("steel", "сталь"), T("σ_y, MPa", "σ_т, МПа")), *_STEELS], (12, 12))
    add(SIZES, [(T("d, mm", "d, мм"),), *((size,) for size in _SIZES)], (10,))
    add(METHOD, list(_ABOUT), (16, 90), header=False)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
