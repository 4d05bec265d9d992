"""Excel 97–2003 workbooks."""

import io
from typing import Any

import olefile
import xlrd

from assignments.reading.cells import EMPTY, Budget, Cell, Sheet, number_cell, text_cell
from assignments.reading.refusals import not_a_table, password_protected


def read(data: bytes, budget: Budget) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=_workbook_stream(data),
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )
    sheets = []
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = Sheet(source.name, budget, hidden=bool(source.visibility))
        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    sheet.put(row + 1, column + 1, _cell(book, source.cell(row, column)))
        for top, bottom, left, right in source.merged_cells:
            sheet.merge(top + 1, left + 1, bottom, right)
        sheets.append(sheet)
        book.unload_sheet(index)
    return sheets


def _workbook_stream(data: bytes) -> bytes:
    # olefile opens the container, because xlrd's own code can loop for ever on a damaged one.
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):
            raise password_protected()
        for name in ("Workbook", "Book"):
            if container.exists(name) and max(container.get_size(name), container.root.size) <= len(
                data
            ):
                return bytes(container.openstream(name).read())
    raise not_a_table()


def _cell(book: Any, cell: Any) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_TEXT:
            return text_cell(cell.value)
        case xlrd.XL_CELL_BOOLEAN:
            return Cell(str(bool(cell.value)))
        case xlrd.XL_CELL_ERROR:
            return Cell(xlrd.error_text_from_code.get(cell.value, "#N/A"), fault="error")
        case xlrd.XL_CELL_DATE:
            day = xlrd.xldate_as_datetime(min(abs(cell.value), 2_900_000), book.datemode)
            return Cell(str(day.date()), fault="date")
        case xlrd.XL_CELL_NUMBER:
            number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return number_cell(cell.value, number_format.format_str if number_format else "")
    return EMPTY
