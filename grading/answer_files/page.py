"""One student's part of a file, before its cells are read as numbers."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from assignments.reading.cells import Cell
from assignments.reading.numbers import parse_check, parse_number
from assignments.roster import Person


class Written(NamedTuple):
    """A cell that holds a quantity's value, not yet read as a number."""

    id: str
    cell: Cell
    address: str
    unit: str = ""
    problem: str = ""  # What its place in the sheet shows to be wrong with it.


@dataclass
class Page:
    """One student's part of a file."""

    written: list[Written] = field(default_factory=list)
    unknown: list[tuple[str, str]] = field(default_factory=list)  # Addresses and names.
    person: Person | None = None  # Whom the sheet itself names.
    row: int | None = None  # Set in a table with a row per student.
    has_header: bool = False
    problem: str = ""


@lru_cache(maxsize=4096)
def is_value(cell: Cell) -> bool:
    if cell.number is not None or cell.fault:
        return True
    if parse_check(cell.text).value is not None:
        return cell.text != "N"  # Newtons, not "no".
    parsed = parse_number(cell.text, "")
    return parsed.value is not None or parsed.problem == "wrong_unit"
