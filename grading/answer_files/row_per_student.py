"""A wide table: a column for each step and a row for each student, as forms give."""

from assignments.reading.cells import EMPTY, Row, Sheet
from assignments.reading.numbers import is_unit
from assignments.roster import person_columns, person_in
from grading.answer_files.page import Page, Written, is_value
from grading.answer_files.step_names import Named


def student_pages(sheet: Sheet, header: int, named: dict[int, Named]) -> list[Page]:
    others = {c: cell for c, cell in sheet.rows[header].items() if c not in named}
    columns = person_columns(others)
    known = {column for found in columns.values() for column in found}
    below = [(number, row) for number, row in sheet.rows.items() if number > header]
    units: Row = {}
    if below and all(
        is_unit(cell.text) and not is_value(cell) for c, cell in below[0][1].items() if c in named
    ):
        units = below[0][1]
    pages = []
    for number, row in below:
        if row is units or row == sheet.rows[header] or not row.keys() & named.keys():
            continue
        person = person_in(row, columns)
        page = Page(has_header=True, row=number, problem=sheet.overflow(number, header))
        page.person = person if person.name or person.record_book or person.email else None
        page.written = [
            Written(
                name.id, row[c], sheet.address(number, c), units.get(c, EMPTY).text or name.unit
            )
            for c, name in named.items()
            if c in row
        ]
        page.unknown = [
            (sheet.address(number, c), others.get(c, EMPTY).text)
            for c in row
            if c not in named and c not in known
        ]
        pages.append(page)
    return pages
