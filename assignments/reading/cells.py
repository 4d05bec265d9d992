"""What every format is read into: sheets of the cells that hold something."""

import re
from dataclasses import dataclass, field, replace
from typing import Literal

from django.utils.translation import gettext as _

from calc.errors import InputError

MAX_CELLS = 1_200_000  # 10,000 students with 120 columns each.
MAX_COLUMNS = 16_384  # As in Excel.

# Characters that no database or workbook can store.
_UNSTORABLE = re.compile("[\0-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")

# Why a cell's content cannot be trusted as a number.
Fault = Literal["", "date", "error", "not_calculated"]


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    number: float | None = None  # Set when the file itself stores a number.
    fault: Fault = ""
    width: int = 1  # Columns that a merged cell covers.


EMPTY = Cell("")

Row = dict[int, Cell]


def number_cell(value: float, number_format: str = "") -> Cell:
    """A stored number, with the two formats that change its meaning: 5.8 % and 007."""
    if "%" in number_format and '"' not in number_format and "\\%" not in number_format:
        return Cell(f"{value * 100:.15g} %", value * 100)
    text = f"{value:.15g}"
    if text.isdigit() and set(number_format) == {"0"}:
        text = text.zfill(len(number_format))
    return Cell(text, value)


def column_name(column: int) -> str:
    name = ""
    while column:
        column, letter = divmod(column - 1, 26)
        name = chr(ord("A") + letter) + name
    return name


class Budget:
    """Counts what a file holds, so that reading stops as soon as it passes a limit."""

    def __init__(self, max_rows: int) -> None:
        self.max_rows, self.rows, self.cells = max_rows, 0, 0

    def spend(self, rows: int, cells: int) -> None:
        self.rows += rows
        self.cells += cells
        if self.rows > self.max_rows:
            raise InputError(_("more than the limit of %(n)s rows") % {"n": f"{self.max_rows:,}"})
        if self.cells > MAX_CELLS:
            raise InputError(_("more than the limit of %(n)s cells") % {"n": f"{MAX_CELLS:,}"})


@dataclass
class Sheet:
    """Rows and columns count from 1. Empty ones are left out, however many there are."""

    name: str
    budget: Budget
    hidden: bool = False
    comma_separated: bool = False
    one_of_many: bool = False
    rows: dict[int, Row] = field(default_factory=dict)

    def put(self, row: int, column: int, cell: Cell) -> None:
        if cell.text:
            if column > MAX_COLUMNS:
                raise InputError(
                    _("more than the limit of %(n)s columns") % {"n": f"{MAX_COLUMNS:,}"}
                )
            self.budget.spend(row not in self.rows, 1)
            self.rows.setdefault(row, {})[column] = cell

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """A merged cell speaks for each row in use that it covers, as a group's name does."""
        cell = self.rows.get(top, {}).get(left)
        if cell is None:
            return
        cell = replace(cell, width=max(1, right - left + 1))
        for row in range(top, min(bottom, top + self.budget.max_rows) + 1):
            self.budget.spend(0, 1)
            if row in self.rows:
                self.rows[row][left] = cell

    def overflow(self, row: int, header: int) -> str:
        """The problem, if an unquoted comma has made this row longer than its header."""
        if self.comma_separated and max(self.rows[row]) > max(self.rows[header]):
            text = _("row %(n)s has more cells than the header: put text with a comma in quotes")
            return text % {"n": row}
        return ""

    def address(self, row: int, column: int) -> str:
        prefix = f"{text_cell(self.name).text}!" if self.one_of_many else ""
        return f"{prefix}{column_name(column)}{row}"


def text_cell(text: str) -> Cell:
    return Cell(_UNSTORABLE.sub("", " ".join(text.split())).strip())
