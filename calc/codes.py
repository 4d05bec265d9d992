"""Code rules: from a student to a variant's code, and from the code to its inputs."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from calc.arrays import Array
from calc.errors import InputError, MethodError
from calc.expressions import Expression
from calc.tables import Table

MAX_VARIANTS = 100_000

Inputs = dict[str, float | str]


@dataclass(frozen=True)
class CodeRule:
    """`digits`: each table has ten rows and its own digit, the last table the last digit.

    `list`: one table, read by the student's number in the list.
    `wrap`: one table, read by the last digits of the record book.
    """

    rule: str
    tables: tuple[Table, ...]
    # Inputs that are the same in every variant, and those worked out from the tables' columns.
    fixed: Inputs = field(default_factory=dict)
    derived: Mapping[str, Expression] = field(default_factory=dict)
    # Columns that only serve to derive inputs or to check requirements.
    auxiliary: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if self.rule == "digits" and any(len(table) != 10 for table in self.tables):
            raise MethodError("the rule “digits” needs ten rows in each table, for 0 to 9")
        if self.rule != "digits" and len(self.tables) > 1:
            raise MethodError(f"the rule “{self.rule}” reads one table")
        if self.count > MAX_VARIANTS:
            raise MethodError(f"a method is limited to {MAX_VARIANTS:,} variants")

    @property
    def count(self) -> int:
        return math.prod(len(table) for table in self.tables)

    def codes(self) -> list[str]:
        if self.rule == "digits":
            return [str(number).zfill(len(self.tables)) for number in range(self.count)]
        return [str(number) for number in range(1, self.count + 1)]

    def normalise(self, code: str) -> str:
        """A code as someone typed it, in its one proper spelling: 7 is 07."""
        code = code.strip()
        if not re.fullmatch("[0-9]{1,30}", code):
            raise InputError(f"“{code}” is not a variant code: a code is a number such as 17")
        if self.rule == "digits":
            return code.zfill(len(self.tables))[-len(self.tables) :]
        if not 1 <= int(code) <= self.count:
            raise InputError(f"there is no variant {code}: codes run from 1 to {self.count}")
        return str(int(code))

    def code_for(self, record_book: str, list_number: int) -> str:
        if self.rule == "list":
            return str((list_number - 1) % self.count + 1)
        digits = re.sub("[^0-9]", "", record_book)[-30:]
        if not digits:
            raise InputError(f"the record book “{record_book}” has no digits to take a code from")
        if self.rule == "digits":
            return self.normalise(digits)
        width = max(2, len(str(self.count - 1)))
        number = int(digits[-width:]) or 10**width
        return str((number - 1) % self.count + 1)

    def inputs(self, code: str) -> Inputs:
        index = self.index(code)
        return {n: c[index].item() for n, c in self.columns.items() if n not in self.auxiliary}

    def index(self, code: str) -> int:
        """The variant's place in `codes()` and in `columns`."""
        return int(self.normalise(code)) - (self.rule != "digits")

    @cached_property
    def columns(self) -> dict[str, Array]:
        """Every input and auxiliary column, with an entry for each variant."""
        rows = np.unravel_index(np.arange(self.count), [len(table) for table in self.tables])
        columns = {name: np.full(self.count, value) for name, value in self.fixed.items()}
        for table, row in zip(self.tables, rows, strict=True):
            columns |= {name: column[row] for name, column in table.columns.items()}
        for name, expression in self.derived.items():
            columns[name] = np.broadcast_to(expression.evaluate(columns), (self.count,))
        return columns
