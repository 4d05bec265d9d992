"""A list with a row for each step, such as the issued workbook."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from django.utils.translation import gettext as _

from assignments.reading.cells import EMPTY, Cell, Row, Sheet, column_name
from assignments.reading.headers import columns_by_role, role_of
from assignments.reading.numbers import is_unit
from assignments.roster import Person, person_in
from calc.errors import InputError
from grading.answer_files.page import Page, Written, is_value
from grading.answer_files.step_names import Named

# The columns that name steps, each with what it names in each row.
Keys = dict[int, dict[int, Named]]


def step_page(sheet: Sheet, keys: Keys) -> Page:
    """Each header starts a table of its own, which may have other columns than the one above."""
    named_rows = {number for named in keys.values() for number in named}
    headers = [
        number
        for number, row in sheet.rows.items()
        if number not in named_rows and len(row) > 1 and "value" in columns_by_role(row)
    ]
    first = min(headers or named_rows)
    page = Page(has_header=bool(headers), person=_person_above(sheet, first))
    tables = list(zip(headers, [*headers[1:], max(sheet.rows) + 1], strict=False))
    if not headers:
        tables = [(first - 1, max(sheet.rows) + 1)]
    elif len(above := [number for number in named_rows if number < first]) > 1:
        tables.insert(0, (min(above) - 1, first))
    numbers = sorted(sheet.rows)  # Only rows in use: a stray cell may lie any distance below.
    for top, end in tables:
        inside = numbers[bisect_right(numbers, top) : bisect_left(numbers, end)]
        rows = {number: sheet.rows[number] for number in inside}
        _Table(sheet, sheet.rows[top] if top in headers else {}, rows).read(page, keys)
    return page


@dataclass
class _Table:
    sheet: Sheet
    header: Row
    rows: dict[int, Row]

    def read(self, page: Page, keys: Keys) -> None:
        roles = columns_by_role(self.header)
        value_columns = roles.get("value") or self.columns_of_numbers(keys)
        blocks = _side_by_side(keys, value_columns)
        edges = [0, *map(min, blocks[1:]), 2**30]
        for block, value, left, right in zip(blocks, value_columns, edges, edges[1:], strict=False):
            units = [*roles.get("unit", ()), *self.columns_of_units(block, value)]
            unit = next((column for column in units if left <= column < right), 0)
            for number in self.rows:
                self.read_row(page, number, block, value, unit)

    def columns_where(self, keys: Keys, test: Callable[[Cell], bool]) -> dict[int, list[bool]]:
        """The test's outcomes in each other column, over the rows that name a step."""
        outcomes: dict[int, list[bool]] = {}
        for number, row in self.rows.items():
            if any(number in named for named in keys.values()):
                for column in row.keys() - keys.keys():
                    outcomes.setdefault(column, []).append(test(row[column]))
        return outcomes

    def columns_of_numbers(self, keys: Keys) -> list[int]:
        """With no header to go by. Numbers left of the names are those of the rows."""
        counts = {
            c: sum(found)
            for c, found in self.columns_where(keys, is_value).items()
            if c > min(keys)
        }
        found = sorted(c for c, count in counts.items() if 4 * count > max(counts.values()))
        return found or [max(keys) + 1]

    def columns_of_units(self, keys: Keys, value_column: int) -> list[int]:
        """Units under no known heading still count: 1,5 beside kN is not 1,5 N."""
        outcomes = self.columns_where(keys, lambda cell: is_unit(cell.text))
        found = [
            c for c, units in outcomes.items() if 2 * sum(units) > len(units) and c != value_column
        ]
        return sorted(found, key=lambda column: abs(column - value_column))

    def read_row(self, page: Page, number: int, keys: Keys, value: int, unit: int) -> None:
        row, address = self.rows[number], partial(self.sheet.address, number)
        named = next((column[number] for column in keys.values() if number in column), None)
        if named and value in row:
            problem = "split" if self.is_split(row, value, unit) else ""
            typed_unit = row.get(unit, EMPTY).text or named.unit
            page.written.append(Written(named.id, row[value], address(value), typed_unit, problem))
        elif named:
            for column in (value + 1, value - 1):
                spare = column == unit or column not in self.header
                if spare and column > min(keys) and column in row and is_value(row[column]):
                    page.written.append(
                        Written(named.id, row[column], address(column), "", "misplaced")
                    )
        elif value in row:
            name = next((row[column].text for column in keys if column in row), "")
            page.unknown.append((address(value), name))

    def is_split(self, row: Row, value: int, unit: int) -> bool:
        """Whether a comma-separated file has cut 8,94 in two."""
        after = value + 1
        return (
            self.sheet.comma_separated
            and (after == unit or after not in self.header or max(row) > max(self.header))
            and row[value].text[-1].isdigit()
            and bool(re.match(r"\d(?!/)", row.get(after, EMPTY).text))
        )


def _side_by_side(keys: Keys, value_columns: list[int]) -> list[Keys]:
    """For each column of values, the columns that name its rows."""
    if len(value_columns) == 1:
        return [keys]
    blocks = [
        {column: named for column, named in keys.items() if before < column < value}
        for before, value in pairwise([0, *value_columns])
    ]
    if not all(blocks):
        raise InputError(
            _("columns %(a)s and %(b)s could both hold the answers: head only one “Value”")
            % {"a": column_name(value_columns[0]), "b": column_name(value_columns[1])}
        )
    return blocks


def _person_above(sheet: Sheet, first: int) -> Person | None:
    """Lines such as "Record book | 20047", which outlive the hidden mark in a CSV."""
    cells: Row = {}
    columns: dict[str, list[int]] = {}
    for number, row in sheet.rows.items():
        if number < first and len(row) == 2:
            label, value = (row[column] for column in sorted(row))
            if (role := role_of(label.text)) and not role_of(value.text):
                cells[number], columns[role] = value, [number]
    person = person_in(cells, columns)
    return person if person.name or person.record_book else None
