"""The values that a drawing is made from: the reference solution's, or a student's own."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from calc.errors import InputError
from calc.tables import Table


@dataclass(frozen=True)
class Design:
    values: Mapping[str, float | str]
    tables: Mapping[str, Table] = field(default_factory=dict)
    code: str = ""
    student: str = ""

    def __getitem__(self, name: str) -> float:
        """A size or a count: drawing divides by these, so they must be positive."""
        value = self.signed(name)
        require(value >= 0.001, f"{name} must be greater than zero")
        return value

    def signed(self, name: str) -> float:
        value = self.values.get(name)
        if value is None or isinstance(value, str) or not math.isfinite(value):
            raise InputError(f"cannot draw this design: {name} has no value")
        require(abs(value) < 1e7, f"{name} is too large")
        return float(value)

    def word(self, name: str) -> str:
        require(name in self.values, f"{name} has no value")
        value = self.values[name]
        return value if isinstance(value, str) else f"{value:g}"

    def look_up(self, table: str, column: str, **where: float) -> float | str | None:
        """A cell of the method's table. An edited method may have no such table, or no such row."""
        found = self.tables.get(table)
        for row in found.rows() if found else ():
            cells = dict(zip(self.tables[table].columns, row, strict=True))
            if all(cells.get(name) == value for name, value in where.items()):
                return cells.get(column)
        return None


def require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise InputError(f"cannot draw this design: {otherwise}")
