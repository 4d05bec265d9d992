"""Cited tables. The built-in ones are the CSV files here, each headed by its source."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.errors import MethodError
from calc.text import Text

FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Table:
    source: Text
    columns: dict[str, Array]
    provisional: bool = False
    headings: tuple[str, ...] = ()  # For a task sheet; by default, the columns' names.

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def header(self) -> tuple[str, ...]:
        return self.headings or tuple(self.columns)

    def rows(self) -> list[tuple[float | str, ...]]:
        return list(zip(*(column.tolist() for column in self.columns.values()), strict=True))


def make_columns(names: Sequence[str], rows: Sequence[Sequence[float | str]]) -> dict[str, Array]:
    """Rows as an array per column. An empty cell among numbers is NaN, which look-ups skip."""
    if len(set(names)) < len(names):
        raise MethodError("two columns have the same name")
    for number, row in enumerate(rows, 1):
        if len(row) != len(names):
            raise MethodError(f"row {number} has {len(row)} cells for {len(names)} columns")
    columns = {}
    for name, cells in zip(names, zip(*rows, strict=True), strict=True):
        if any(isinstance(cell, str) and cell for cell in cells):
            columns[name] = np.array([c if isinstance(c, str) else f"{c:g}" for c in cells])
        else:
            columns[name] = np.array([np.nan if c == "" else c for c in cells], dtype=float)
    return columns


def builtin_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.csv"))


def builtin_data(name: str) -> dict[str, Any]:
    """A built-in table in the form in which a method file spells one out."""
    if name not in builtin_names():
        raise MethodError(f"there is no built-in table “{name}”")
    lines = (FOLDER / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    notes = dict(line[2:].split(": ", 1) for line in lines if line.startswith("# "))
    header, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {
        "source": {"en": notes["source"], "uk": notes["джерело"]},
        "provisional": notes.get("provisional") == "yes",
        "headings": notes["headings"].split("; ") if "headings" in notes else [],
        "columns": header,
        "rows": [[_cell(text) for text in row] for row in rows],
    }


def _cell(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
