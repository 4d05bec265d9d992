"""CSV and TSV: finding the encoding and the separator."""

import codecs
import csv
import io
import itertools
import re

from django.utils.translation import gettext as _

from assignments.reading.cells import Budget, Sheet, text_cell
from assignments.reading.refusals import not_a_table
from calc.errors import InputError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# A comma comes last: in Ukraine it is also the decimal mark.
_SEPARATORS = "\t;,"


def read(data: bytes, budget: Budget) -> list[Sheet]:
    text = decode(data).rstrip("\x1a\0")
    if re.search("[\0-\x08\x0e-\x1f]", text):
        raise not_a_table()
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text)
    sheet = Sheet("", budget, comma_separated=separator == ",")
    rows = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    for number, row in enumerate(rows, 1):
        for column, cell in itertools.compress(enumerate(row, 1), row):
            # A quote that is never closed would swallow the rows below it without a word.
            if cell.endswith("\n") and separator in cell and text.count('"') % 2:
                raise InputError(_("row %(n)s opens a quote that is never closed") % {"n": number})
            # ="007" is how exports keep Excel from dropping zeros.
            sheet.put(number, column, text_cell(re.sub(r'^="(.*)"$', r"\1", cell)))
    if declared:
        sheet.rows.pop(1, None)
    return [sheet]


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data.rstrip(b"\0")[:2000]:
        even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None:
            return _legacy(data)
        raise not_a_table() from error


def _legacy(data: bytes) -> str:
    """Windows-1251, unless that plainly gives no Ukrainian or Russian words."""
    text = data.decode("cp1251", errors="replace")
    foreign = re.findall("[\u0400-\u04ff\ufffd]", text)
    strange = [letter for letter in foreign if not re.match("[А-яЁёЄєІіЇїҐґ]", letter)]
    # José read as Cyrillic is Josй: lone letters inside Latin words.
    accents = re.findall("(?<=[a-z]{2})[а-я]|[А-я](?=[a-z]{2})", text)
    if accents and not re.search("[А-я]{3}", text):
        return data.decode("cp1252", errors="replace")
    inverted = len(re.findall(r"\b[а-я][А-Я]{3}", text)) > len(re.findall("[а-я]{4}", text))
    utf8_inside = len(re.findall(b"(?:[\xd0\xd1][\x80-\xbf]){3}", data)) > 0
    if len(strange) > 0.05 * len(foreign) or inverted or utf8_inside:
        raise InputError(_("the text encoding is not recognised: save it as “CSV UTF-8” or xlsx"))
    return text


def _separator(text: str) -> str:
    def rows_split_by(separator: str) -> int:
        rows = csv.reader(io.StringIO(text[:100_000], newline=None), delimiter=separator)
        return sum(sum(map(bool, map(str.strip, row))) > 1 for row in itertools.islice(rows, 200))

    counts = {separator: rows_split_by(separator) for separator in _SEPARATORS}
    return next(s for s in _SEPARATORS if 2 * counts[s] > max(counts.values()) or s == ",")
