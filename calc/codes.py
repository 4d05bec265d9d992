"""Code rules: from a student to a variant's code, and from the code to its inputs."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from calc import code_words
from calc.arrays import Array
from calc.errors import InputError, MethodError
from calc.expressions import Expression
from calc.schema import LETTERS, MAX_VARIANTS
from calc.tables import Table
from calc.text import Text

Inputs = dict[str, float | str]
Printable = tuple[Text, list[str], list[list[float | str]]]

_AS_CYRILLIC = str.maketrans("ABCEHIKMOPTXY", "АВСЕНІКМОРТХУ")


def _key(code: str) -> str:
    """Excel drops leading zeros, and people mix the alphabets."""
    return re.sub(r"^0+(?=\d)", "", code.strip()).upper().translate(_AS_CYRILLIC)


@dataclass(frozen=True)
class CodeRule:
    """docs/method-files.md says what each rule does."""

    rule: str
    tables: tuple[Table, ...]
    # Inputs that are the same in every variant, and those worked out from the tables' columns.
    fixed: Inputs = field(default_factory=dict)
    derived: Mapping[str, Expression] = field(default_factory=dict)
    # Columns that only serve to derive inputs or to check requirements.
    auxiliary: frozenset[str] = frozenset()
    # For each row: its code (`pick`), or the letters that lead to it (`surname`).
    keys: tuple[str, ...] = ()
    # `letters`: each table's letter, and how many digits are repeated above the letters.
    letters: tuple[str, ...] = ()
    digits: int = len(LETTERS)
    # `surname`: which letter counts.
    letter: int = 1

    def __post_init__(self) -> None:
        sizes = {len(table) for table in self.tables}
        if self.rule == "digits" and not sizes <= {10**n for n in range(1, 6)}:
            raise MethodError(
                "the rule “digits” needs ten rows in each table, for 0 to 9, or 100 for 00 to 99"
            )
        if self.rule == "letters" and (sizes != {10} or len(self.letters) != len(self.tables)):
            raise MethodError("the rule “letters” needs a letter and ten rows for each table")
        if self.rule not in ("digits", "letters", "modulo") and len(self.tables) > 1:
            raise MethodError(f"the rule “{self.rule}” reads one table")
        if self.count > MAX_VARIANTS:
            raise MethodError(f"a method is limited to {MAX_VARIANTS:,} variants")
        if (self.keys or self.rule == "surname") and len(self.keys) != self.count:
            raise MethodError("“keys” needs one entry for each row of the table")
        if len(self._rows) < (
            len("".join(self.keys)) if self.rule == "surname" else len(self.keys)
        ):
            raise MethodError("“keys” leads to two rows by the same code or letter")

    @cached_property
    def count(self) -> int:
        if self.rule == "letters":
            return int(10 ** len(self.places))
        sizes = [len(table) for table in self.tables]
        return math.lcm(*sizes) if self.rule == "modulo" else math.prod(sizes)

    @cached_property
    def places(self) -> list[int]:
        """Which of the record book's last `digits` have a table's letter under them."""
        return sorted(set(map(self._place, self.letters)))

    def _place(self, letter: str) -> int:
        return LETTERS.index(letter) % self.digits

    @cached_property
    def width(self) -> int:
        """How many of a record book's last digits the rule reads, or 0 if it reads none."""
        if self.rule == "pick":
            widths = {len(key) if key.isdecimal() else 0 for key in self.keys}
            return max(widths) if len(widths) == 1 and widths != {1} else 0
        return max(len(str(self.count - 1)), 2 if self.rule == "wrap" else 1)

    @cached_property
    def _rows(self) -> dict[str, int]:
        if self.rule == "surname":
            return {letter: row for row, key in enumerate(self.keys) for letter in key.upper()}
        return {_key(key): row for row, key in enumerate(self.keys)}

    def _code(self, index: int) -> str:
        if self.rule in ("digits", "letters"):
            return str(index).zfill(self.width)
        if self.rule == "pick" and self.keys:
            return self.keys[index]
        return str(index + (self.rule != "modulo"))

    def codes(self) -> list[str]:
        return [self._code(index) for index in range(self.count)]

    def normalise(self, code: str) -> str:
        """A code as someone typed it, in its one proper spelling: 7 is 07."""
        return self._code(self.index(code))

    def index(self, code: str) -> int:
        """The variant's place in `codes()` and in `columns`."""
        code = code.strip()
        if self.rule == "pick" and self.keys:
            if _key(code) not in self._rows:
                some = ", ".join(self.keys[:5]) + "…" * (self.count > 5)
                raise InputError(f"there is no variant {code}: the codes are {some}")
            return self._rows[_key(code)]
        if self.rule == "surname" and code.upper() in self._rows:
            return self._rows[code.upper()]
        if not re.fullmatch("[0-9]{1,30}", code):
            raise InputError(f"“{code}” is not a variant code: a code is a number such as 17")
        if self.rule == "letters" and len(code) > self.width:
            return int(self._under_letters(code))
        if self.rule in ("digits", "letters", "modulo"):
            return int(code) % self.count
        if not 1 <= int(code) <= self.count:
            raise InputError(f"there is no variant {code}: codes run from 1 to {self.count}")
        return int(code) - 1

    def _under_letters(self, digits: str) -> str:
        last = digits.zfill(self.digits)[-self.digits :]
        return "".join(last[place] for place in self.places)

    def code_for(self, record_book: str, list_number: int, name: str = "") -> str:
        """`name` begins with the surname."""
        digits = re.sub("[^0-9]", "", record_book)[-30:]
        if self.rule == "surname":
            return self._code(self._row_of_surname(name))
        if self.rule == "pick":
            ending = digits[-self.width :] if self.width else ""
            for code in (record_book, ending):
                if _key(code) in self._rows:
                    return self.normalise(code)
            raise InputError(
                "the instructor picks this method's variants: give the code in the roster's "
                "column “variant”, or choose another code rule"
            )
        if self.rule == "list" or (self.rule == "random" and not digits):
            return self._code((list_number - 1) % self.count)
        if not digits:
            raise InputError(f"the record book “{record_book}” has no digits to take a code from")
        if self.rule == "letters":
            return self._under_letters(digits)
        if self.rule == "wrap":
            return self._code(((int(digits[-self.width :]) or 10**self.width) - 1) % self.count)
        if self.rule == "random":
            return self._code((int(digits) - 1) % self.count)
        return self.normalise(digits)

    def _row_of_surname(self, name: str) -> int:
        surname = unicodedata.normalize("NFC", name).upper().strip().partition(" ")[0]
        if not surname.isascii() and re.search("[А-Я]", surname):
            surname = surname.translate(_AS_CYRILLIC)
        letters = [letter for letter in surname if letter.isalpha() and letter != "ʼ"]
        # A surname that is too short gives its last letter.
        letter = "".join(letters[: self.letter][-1:])
        if letter not in self._rows:
            raise InputError(
                f"no variant goes with the surname's letter “{letter}”: add it to the variant "
                "table, or give the code in the roster's column “variant”"
            )
        return self._rows[letter]

    def inputs(self, code: str) -> Inputs:
        index = self.index(code)
        return {n: c[index].item() for n, c in self.columns.items() if n not in self.auxiliary}

    @cached_property
    def _table_rows(self) -> list[Array]:
        """For each table, the row that each variant reads."""
        every = np.arange(self.count)
        if self.rule == "modulo":
            return [every % len(table) for table in self.tables]
        if self.rule == "letters":
            digits = np.unravel_index(every, [10] * self.width)
            return [digits[self.places.index(self._place(letter))] for letter in self.letters]
        return list(np.unravel_index(every, [len(table) for table in self.tables]))

    @cached_property
    def columns(self) -> dict[str, Array]:
        """Every input and auxiliary column, with an entry for each variant."""
        columns = {name: np.full(self.count, value) for name, value in self.fixed.items()}
        for table, row in zip(self.tables, self._table_rows, strict=True):
            columns |= {name: column[row] for name, column in table.columns.items()}
        for name, expression in self.derived.items():
            columns[name] = np.broadcast_to(expression.evaluate(columns), (self.count,))
        return columns

    def describe(self) -> Text:
        """How a student finds their variant."""
        return code_words.description(self)

    def printable(self) -> list[Printable]:
        """The variant tables for a manual: what selects a row, the inputs' ids, and the rows.

        A row begins with its digit, letters or number. If an input is derived from several tables,
        no one of them can show it, so the variants are listed whole.
        """
        homes = {name: {n} for n, table in enumerate(self.tables) for name in table.columns}
        for name, expression in self.derived.items():
            homes[name] = {n for used in expression.names for n in homes.get(used, ())}
        shown = {name: home or {0} for name, home in homes.items() if name not in self.auxiliary}
        if len(self.tables) == 1 and self.rule != "letters":
            keys = self.keys or self.codes()
            return [self._print(code_words.selector(self, 0), list(shown), keys, range(self.count))]
        if any(len(home) > 1 for home in shown.values()):
            whole = code_words.whole_selector(self)
            return [self._print(whole, list(shown), self.codes(), range(self.count))]
        printed = []
        for n, rows in enumerate(self._table_rows):
            own, variants = np.unique(rows, return_index=True)
            width = len(str(own[-1])) if self.rule == "digits" else 1
            keys = [str(row).zfill(width) for row in own]
            if names := [name for name, home in shown.items() if home == {n}]:
                printed.append(self._print(code_words.selector(self, n), names, keys, variants))
        return printed

    def _print(
        self, title: Text, names: list[str], keys: Sequence[str], variants: Array | range
    ) -> Printable:
        columns = [self.columns[name][variants].tolist() for name in names]
        return title, names, [list(row) for row in zip(keys, *columns, strict=True)]
