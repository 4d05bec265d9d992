"""Where the answers stand in a sheet: a row per step, or a row per student."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from assignments.reading.cells import EMPTY, Cell, Row, Sheet, column_name
from assignments.reading.headers import columns_by_role, role_of
from assignments.reading.numbers import is_unit, parse_check, parse_number
from assignments.roster import Person, person_columns, person_in
from calc.errors import InputError
from calc.method import Method
from grading.answer_files.step_names import Named, step_names

# A wide table's header stands near the top.
HEADER_ROWS = 30

# The columns that name steps, each with what it names in each row.
Keys = dict[int, dict[int, Named]]


class Written(NamedTuple):
    """A cell that holds a quantity's value, not yet read as a number."""

    id: str
    cell: Cell
    address: str
    unit: str = ""
    split: bool = False  # A comma-separated file has cut it in two at its decimal comma.


@dataclass
class Page:
    """One student's part of a file."""

    written: list[Written] = field(default_factory=list)
    unknown: list[tuple[str, str]] = field(default_factory=list)  # Addresses and names.
    person: Person | None = None  # Whom the sheet itself names.
    row: int | None = None  # Set in a table with a row per student.
    has_header: bool = False
    problem: str = ""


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
    most_down = max(map(steps_in, down.values()), default=0)
    header = max(across, key=lambda number: steps_in(across[number]))
    most_across = steps_in(across[header])
    names_students = bool(
        person_columns(sheet.rows[header]).keys() & {"name", "record_book", "email"}
    )
    only_names = not any(map(_is_value, sheet.rows[header].values()))
    if (most_across > most_down and (only_names or most_across > 2 * most_down)) or (
        most_across == most_down > 0 and names_students
    ):
        return _wide(sheet, header, across[header])
    # A column of units has a few texts, such as h and t, that are also symbols.
    keys = {c: named for c, named in down.items() if 2 * steps_in(named) > most_down}
    return [_long(sheet, keys)] if keys else []


def _is_value(cell: Cell) -> bool:
    if cell.number is not None or cell.fault or parse_check(cell.text).value is not None:
        return True
    parsed = parse_number(cell.text, "")
    return parsed.value is not None or parsed.problem == "wrong_unit"


def _long(sheet: Sheet, keys: Keys) -> Page:
    first = min(number for named in keys.values() for number in named)
    above = [number for number in sheet.rows if number < first]
    header = next((n for n in reversed(above) if "value" in columns_by_role(sheet.rows[n])), None)
    roles = columns_by_role(sheet.rows[header or above[-1]]) if above else {}
    blocks = _blocks(keys, roles["value"] if header else _columns_of_numbers(sheet, keys))
    page = Page(has_header=bool(header), person=_person_above(sheet, header or first))
    for block_keys, value_column, end in blocks:
        beside = range(min(block_keys), end)
        unit_column = next((c for c in roles.get("unit", ()) if c in beside), None)
        if unit_column is None:
            unit_column = _column_of_units(sheet, block_keys, value_column)
        _read_block(page, sheet, block_keys, value_column, unit_column, header or first - 1)
    return page


def _columns_of_numbers(sheet: Sheet, keys: Keys) -> list[int]:
    """With no header to go by: the columns right of the names that hold numbers."""
    rows = {number for named in keys.values() for number in named}
    counts: dict[int, int] = {}
    for number in rows:
        for column, cell in sheet.rows[number].items():
            if column > min(keys) and column not in keys and _is_value(cell):
                counts[column] = counts.get(column, 0) + 1
    found = sorted(c for c, count in counts.items() if 4 * count > max(counts.values()))
    return found or [max(keys) + 1]


def _blocks(keys: Keys, value_columns: list[int]) -> list[tuple[Keys, int, int]]:
    """Tables side by side, each as its name columns, its value column and where it ends."""
    if len(value_columns) == 1:
        return [(keys, value_columns[0], 2**20)]
    groups = []
    for before, column in zip([0, *value_columns], value_columns, strict=False):
        groups.append({c: named for c, named in keys.items() if before < c < column})
        if not groups[-1]:
            raise InputError(
                _("columns %(a)s and %(b)s could both hold the answers: head only one “Value”")
                % {"a": column_name(value_columns[0]), "b": column_name(value_columns[1])}
            )
    ends = [*map(min, groups[1:]), 2**20]
    return list(zip(groups, value_columns, ends, strict=True))


def _column_of_units(sheet: Sheet, keys: Keys, value_column: int) -> int | None:
    """A column of units with no heading must not be passed over: 1,5 beside kN is not 1,5 N."""
    rows = {number for named in keys.values() for number in named}
    for column in (value_column + 1, value_column - 1):
        texts = [sheet.rows[n][column].text for n in rows if column in sheet.rows[n]]
        if column not in keys and 2 * sum(map(is_unit, texts)) > len(texts):
            return column
    return None


def _read_block(
    page: Page,
    sheet: Sheet,
    keys: Keys,
    value_column: int,
    unit_column: int | None,
    header: int,
) -> None:
    heading = sheet.rows.get(header, {}) if page.has_header else {}
    for number, row in sheet.rows.items():
        cell = row.get(value_column)
        if number <= header or cell is None or role_of(cell.text) == "value":
            continue
        named = next((column[number] for column in keys.values() if number in column), None)
        if named is None:
            name = next((row[column].text for column in keys if column in row), "")
            page.unknown.append((sheet.address(number, value_column), name))
            continue
        after = value_column + 1
        overflows = after == unit_column or after not in heading or max(row) > max(heading)
        split = sheet.comma_separated and overflows and _is_split(cell, row.get(after, EMPTY))
        unit = row.get(unit_column or 0, EMPTY).text or named.unit
        page.written.append(
            Written(named.id, cell, sheet.address(number, value_column), unit, split)
        )


def _is_split(cell: Cell, following: Cell) -> bool:
    return cell.text[-1].isdigit() and bool(re.match(r"\d(?!/)", following.text))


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


def _wide(sheet: Sheet, header: int, named: dict[int, Named]) -> list[Page]:
    others = {c: cell for c, cell in sheet.rows[header].items() if c not in named}
    columns = person_columns(others)
    known = {column for found in columns.values() for column in found}
    below = [(number, row) for number, row in sheet.rows.items() if number > header]
    units: Row = {}
    if below and all(
        is_unit(cell.text) and not _is_value(cell) for c, cell in below[0][1].items() if c in named
    ):
        units = below[0][1]
    pages = []
    for number, row in below:
        if row is units or row == sheet.rows[header] or not row.keys() & named.keys():
            continue
        person = person_in(row, columns)
        page = Page(has_header=True, row=number)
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
        if sheet.comma_separated and max(row) > max(sheet.rows[header]):
            page.problem = _(
                "row %(n)s has more cells than the header: put text with a comma in quotes"
            ) % {"n": number}
        pages.append(page)
    return pages
