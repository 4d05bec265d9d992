from django.utils import translation

from assignments import printing
from assignments.handouts import task_sheet
from assignments.roster import Person
from assignments.variants import assign_variants
from assignments.workbook import answer_workbook
from calc.building import build
from tests.files import opened, pdf_text
from tests.small_methods import snapshot


def task_of(method, name="Зразок Ґудзик"):
    return assign_variants(method, [Person(name, "20047")])[0]


def test_the_workbook_has_inputs_and_empty_steps_and_no_answers(drive):
    book = opened(answer_workbook(drive, task_of(drive, "=1+1"), "Title"))
    sheet, mark = book.worksheets
    rows = {row[0]: row[1:] for row in sheet.iter_rows(values_only=True)}
    assert rows["T2"] == ("T2", "Torque on the intermediate shaft", "N·m", None)
    assert all(rows[step.id][3] is None for step in drive.steps)
    numbers = [c.value for s in book for row in s for c in row if isinstance(c.value, int | float)]
    assert numbers == [1700, 0.049, 14, 14, 70, 14, 61, 16, 52]
    assert (sheet["B2"].value, sheet["B2"].data_type) == ("=1+1", "s")
    assert mark.sheet_state == "veryHidden"
    assert dict(mark.iter_rows(values_only=True))["record_book"] == "20047"


def test_the_task_sheet_prints_cyrillic_and_greek(drive, pango):
    with translation.override("uk"):
        sheet = task_sheet(drive, task_of(drive, "<b>Зразок</b> Ґудзик"), "Курсова")
    text = pdf_text(sheet.content)
    for part in ("<b>Зразок</b> Ґудзик", "Варіант 47", "0,049", "[τ]", "ψ", "МПа"):
        assert part in text


def test_without_pango_the_sheet_is_a_page_and_shows_what_is_provisional(monkeypatch):
    data = snapshot({"id": "a", "expr": "x"})
    data["tables"]["t"] |= {"provisional": True, "source": "From memory"}
    method = build(data)
    monkeypatch.setattr(printing, "_pdf_writer", lambda: None)
    sheet = task_sheet(method, task_of(method), "Title")
    assert sheet.suffix == ".html"
    assert b"not checked against print: From memory" in sheet.content


def test_the_pdf_renderer_reads_no_other_file(tmp_path, pango):
    style = tmp_path / "other.css"
    style.write_text("p::after { content: ' loaded' }")
    html = f'<link rel="stylesheet" href="{style.as_uri()}"><p>plain</p>'
    assert pdf_text(printing._pdf_writer()(html)) == "plain"
