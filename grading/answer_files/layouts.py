"""Which way a sheet is laid out: a row per step, or a row per student."""

from assignments.reading.cells import Sheet
from assignments.reading.numbers import is_unit
from assignments.roster import person_columns
from calc.method import Method
from grading.answer_files.page import Page, is_value
from grading.answer_files.row_per_step import step_page
from grading.answer_files.row_per_student import student_pages
from grading.answer_files.step_names import Named, step_names

# A wide table's header stands near the top.
HEADER_ROWS = 30


def find_pages(method: Method, sheet: Sheet) -> list[Page]:
    """No pages if the sheet names no step of the method."""
    names = step_names(method)

    def steps_in(named: dict[int, Named]) -> int:
        return len({name.id for name in named.values()} & method.position.keys())

    texts: dict[int, dict[int, str]] = {}
    for number, row in sheet.rows.items():
        for column, cell in row.items():
            if cell.number is None:
                texts.setdefault(column, {})[number] = cell.text
    down = {column: names.resolve(texts[column]) for column in sorted(texts)}
    across = {
        number: names.resolve({column: cell.text for column, cell in sheet.rows[number].items()})
        for number in list(sheet.rows)[:HEADER_ROWS]
    }
    for column, named in list(down.items()):
        # A column of units has a few texts, such as h and t, that are also symbols.
        if named and sum(map(is_unit, texts[column].values())) > len(named):
            del down[column]
    most_down = max(map(steps_in, down.values()), default=0)
    header = max(across, key=lambda number: steps_in(across[number]))
    most_across = steps_in(across[header])
    if most_across >= max(most_down, 1) and _is_wide(sheet, header, across[header], most_down):
        return student_pages(sheet, header, across[header])
    keys = {c: named for c, named in down.items() if 2 * steps_in(named) > most_down}
    return [step_page(sheet, keys)] if keys else []


def _is_wide(sheet: Sheet, header: int, named: dict[int, Named], most_down: int) -> bool:
    """A short list can name as many steps across one row as down a column."""
    row = sheet.rows[header]
    if len(named) > 2 * most_down + 1 or person_columns(row).keys() & {
        "name",
        "record_book",
        "email",
    }:
        return True
    below = (
        cell
        for n, cells in sheet.rows.items()
        if n > header
        for c, cell in cells.items()
        if c in named
    )
    return not any(map(is_value, row.values())) and any(map(is_value, below))
