"""Any table file as sheets. The format is told from the bytes, never from the file's name."""

import io
import zipfile

from django.utils.translation import gettext as _

from assignments.reading import delimited, ods, xls, xlsx
from assignments.reading.cells import Budget, Sheet
from assignments.reading.refusals import MB, damaged, not_a_table, too_large
from calc.errors import InputError

MAX_BYTES = 5 * MB
MAX_UNPACKED_BYTES = 50 * MB


def read_sheets(data: bytes, max_rows: int) -> list[Sheet]:
    """The sheets that hold something, hidden ones included."""
    if len(data) > MAX_BYTES:
        raise too_large(MAX_BYTES)
    try:
        sheets = [sheet for sheet in _read(data, Budget(max_rows)) if sheet.rows]
    except InputError:
        raise
    except Exception as error:
        # The format libraries raise whatever their parsing happens to hit.
        raise damaged() from error
    if not sheets:
        raise InputError(_("the file is empty"))
    several = sum(not sheet.hidden for sheet in sheets) > 1
    for sheet in sheets:
        sheet.one_of_many = several
    return sheets


def _read(data: bytes, budget: Budget) -> list[Sheet]:
    if data.startswith(b"PK\x03\x04"):
        return _read_package(data, budget)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return xls.read(data, budget)
    if data.startswith((b"Rar!\x1a", b"7z\xbc\xaf")):
        raise InputError(_("a RAR or 7z archive: unpack it, or send a zip"))
    if data.lstrip().lower().startswith((b"%pdf", b"{\\rtf", b"<?xml", b"<html", b"<!doctype")):
        raise not_a_table()
    return delimited.read(data, budget)


def _read_package(data: bytes, budget: Budget) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        # zipfile never unpacks more than a member declares, so the declared sizes are a bound.
        if sum(member.file_size for member in package.infolist()) > MAX_UNPACKED_BYTES:
            raise too_large(MAX_UNPACKED_BYTES, unpacked=True)
        names = package.namelist()
        if any(map(xlsx.is_book_part, names)):
            return xlsx.read(data, budget)
        if "mimetype" in names and b"opendocument.spreadsheet" in package.read("mimetype"):
            return ods.read(package, budget)
    raise not_a_table()
