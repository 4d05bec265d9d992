"""Excel workbooks since 2007."""

import io
import warnings
from typing import Any

import openpyxl
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE, is_date_format
from openpyxl.utils.datetime import from_excel
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from assignments.reading.cells import EMPTY, Budget, Cell, Sheet, number_cell, text_cell


class _Parser(WorkSheetParser):
    """openpyxl's streaming parser, which skips empty cells and reports merged ones.

    Its public read-only mode pads every row up to a stray far cell, and shows either a formula or
    its result, so that a formula without one would pass for an empty cell.
    """

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        if formula is not None and cell["value"] is None and element.get("t") != "str":
            cell["formula"] = f"={formula.text or ''}"
        return cell


def read(data: bytes, budget: Budget) -> list[Sheet]:
    with warnings.catch_warnings(action="ignore"):  # About features that we do not read.
        book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        return [_sheet(book, source, budget) for source in book.worksheets]


def _sheet(book: Any, source: Any, budget: Budget) -> Sheet:
    sheet = Sheet(source.title, budget, hidden=source.sheet_state != "visible")
    with source._get_source() as xml:
        parser: Any = _Parser(xml, source._shared_strings, data_only=True)
        for _, cells in parser.parse():
            for cell in cells:
                sheet.put(cell["row"], cell["column"], _cell(book, cell))
    for area in parser.merged_cells.mergeCell if parser.merged_cells else ():
        sheet.merge(area.min_row, area.min_col, area.max_row, area.max_col)
    return sheet


def _cell(book: Any, cell: dict[str, Any]) -> Cell:
    value = cell["value"]
    if "formula" in cell:
        return Cell(cell["formula"], fault="not_calculated")
    if value is None:
        return EMPTY
    if cell["data_type"] in ("e", "d"):
        return Cell(str(value), fault="error" if cell["data_type"] == "e" else "date")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return text_cell(str(value))
    number_format = _number_format(book, cell["style_id"] or 0)
    if is_date_format(number_format):
        shown = from_excel(value, book.epoch) if 0 <= value < 2_900_000 else value
        return Cell(str(shown).removesuffix(" 00:00:00"), fault="date")
    return number_cell(float(value), number_format)


def _number_format(book: Any, style: int) -> str:
    index = book._cell_styles[style].numFmtId if style < len(book._cell_styles) else 0
    if index < BUILTIN_FORMATS_MAX_SIZE:
        return BUILTIN_FORMATS.get(index, "General")
    return str(book._number_formats[index - BUILTIN_FORMATS_MAX_SIZE])
