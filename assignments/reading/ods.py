"""OpenDocument spreadsheets.

The format says "this cell, a million times". Libraries expand that in memory; here the XML is
streamed and empty repeats are only counted.
"""

import zipfile
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from assignments.reading.cells import Budget, Cell, Sheet, text_cell
from assignments.reading.refusals import damaged

# A row is held whole until it ends. No spreadsheet puts this many elements in one.
MAX_HELD = 500_000

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def read(package: zipfile.ZipFile, budget: Budget) -> list[Sheet]:
    sheets: list[Sheet] = []
    hidden_styles = set()
    merges: list[tuple[int, int, int, int]] = []
    row, held = 1, 0
    with package.open("content.xml") as xml:
        for event, element in iterparse(xml, events=("start", "end")):
            held += event == "start"
            if held > MAX_HELD:
                raise damaged()
            if element.tag == f"{_TABLE}table" and event == "start":
                hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                sheets.append(Sheet(element.get(f"{_TABLE}name", ""), budget, hidden))
                merges, row = [], 1
            elif event == "start":
                continue
            elif element.tag == f"{_STYLE}style":
                if any(part.get(f"{_TABLE}display") == "false" for part in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_TABLE}table-row":
                merges += _read_row(sheets[-1], row, element)
                row += _count(element, "rows-repeated")
                element.clear()
                held = 0
            elif element.tag == f"{_TABLE}table":
                for area in merges:
                    sheets[-1].merge(*area)
    return sheets


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _read_row(sheet: Sheet, row: int, source: Element) -> list[tuple[int, int, int, int]]:
    merges, column = [], 1
    for element in source:
        repeats, cell = _count(element, "columns-repeated"), _cell(element)
        if cell.text and element.tag == f"{_TABLE}table-cell":
            for down in range(_count(source, "rows-repeated")):
                for across in range(repeats):
                    sheet.put(row + down, column + across, cell)
            height, width = _count(element, "rows-spanned"), _count(element, "columns-spanned")
            if height * width > 1:
                merges.append((row, column, row + height - 1, column + width - 1))
        column += repeats
    return merges


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)


def _cell(element: Element) -> Cell:
    shown = text_cell(" ".join(map(_text, element.findall(f"{_TEXT}p"))))
    kind, formula = element.get(f"{_OFFICE}value-type"), element.get(f"{_TABLE}formula")
    if element.get(f"{_CALC}value-type") == "error":
        return Cell(shown.text or "#N/A", fault="error")
    if kind in ("date", "time"):
        return Cell(shown.text or element.get(f"{_OFFICE}{kind}-value", kind), fault="date")
    if kind == "boolean":
        return Cell(element.get(f"{_OFFICE}boolean-value", ""))
    if kind in ("float", "currency", "percentage"):
        value = float(element.get(f"{_OFFICE}value", ""))
        if kind == "percentage":
            return Cell(f"{value * 100:.15g} %", value * 100)
        padded = shown.text.isascii() and shown.text.isdigit() and float(shown.text) == value
        return Cell(shown.text if padded else f"{value:.15g}", value)
    if formula and kind is None and element.find(f"{_TEXT}p") is None:
        return Cell(formula.removeprefix("of:"), fault="not_calculated")
    return shown
