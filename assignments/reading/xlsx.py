"""Excel workbooks since 2007.

The XML is streamed and only what bears on a cell's value is kept. openpyxl builds an object for
every style and every empty cell, which takes gigabytes for a file that is within the limits.
"""

import io
import posixpath
import string
import zipfile
from datetime import datetime
from xml.parsers import expat

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from assignments.reading.cells import EMPTY, Budget, Cell, Sheet, number_cell, text_cell
from assignments.reading.refusals import damaged

MAX_DEPTH = 100

Attributes = dict[str, str]


def is_book_part(name: str) -> bool:
    """Whether this member of a zip is the one that lists a workbook's sheets."""
    return name.startswith("xl/") and name.endswith("workbook.xml")


def read(data: bytes, budget: Budget) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return _read(package, next(filter(is_book_part, package.namelist())), budget)


def _read(package: zipfile.ZipFile, workbook: str, budget: Budget) -> list[Sheet]:
    # Some programs spell a part's name in another case than the links to it.
    parts = {name.lower(): name for name in package.namelist()}
    folder, name = posixpath.split(workbook)
    links, book, styles = _Links(folder), _Book(), _Styles()
    strings = _Strings(Budget(budget.max_rows))
    links.read(package, parts[f"{folder}/_rels/{name}.rels".lower()])
    book.read(package, workbook)
    for kind, part in (("styles", styles), ("sharedstrings", strings)):
        if path := parts.get(links.by_kind.get(kind, f"xl/{kind}.xml")):
            part.read(package, path)
    sheets = []
    for link, (title, hidden) in book.sheets.items():
        if path := parts.pop(links.by_id[link], None):
            sheets.append(Sheet(title, budget, hidden))
            _Cells(sheets[-1], strings.cells, styles.formats, book.epoch).read(package, path)
    return sheets


class _Part:
    """Calls `start` and `end` for each element of one XML file. Prefixes are dropped."""

    def __init__(self) -> None:
        self.open = [""]  # The elements around the current one.
        self.text: list[str] = []

    def read(self, package: zipfile.ZipFile, path: str) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._refuse  # It could define entities.
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.Parse(package.read(path), True)

    def _refuse(self, *_: object) -> None:
        raise damaged()

    def _start(self, name: str, attributes: Attributes) -> None:
        if len(self.open) > MAX_DEPTH:
            raise damaged()
        tag = name.rpartition(":")[2]
        self.start(tag, attributes)
        self.open.append(tag)

    def _end(self, _name: str) -> None:
        self.end(self.open.pop())

    def _characters(self, text: str) -> None:
        # rPh is a guide to pronunciation, and no part of the text.
        if self.open[-1] in ("v", "t") and self.open[-2] != "rPh":
            self.text.append(text)

    def taken_text(self) -> str:
        text, self.text = "".join(self.text), []
        return text

    def start(self, tag: str, attributes: Attributes) -> None:
        pass

    def end(self, tag: str) -> None:
        pass


class _Links(_Part):
    def __init__(self, folder: str) -> None:
        super().__init__()
        self.folder = folder
        self.by_id: dict[str, str] = {}
        self.by_kind: dict[str, str] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "Relationship":
            path = posixpath.normpath(posixpath.join(self.folder, attributes["Target"]))
            kind = attributes["Type"].rpartition("/")[2].lower()
            self.by_id[attributes["Id"]] = self.by_kind[kind] = path.lstrip("/").lower()


class _Book(_Part):
    def __init__(self) -> None:
        super().__init__()
        self.epoch = WINDOWS_EPOCH
        self.sheets: dict[str, tuple[str, bool]] = {}  # By link: the title, and whether hidden.

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "workbookPr" and attributes.get("date1904") in ("1", "true"):
            self.epoch = MAC_EPOCH
        elif tag == "sheet":
            hidden = attributes.get("state", "visible") != "visible"
            if link := next((v for key, v in attributes.items() if key.endswith(":id")), None):
                self.sheets[link] = attributes["name"], hidden


class _Styles(_Part):
    def __init__(self) -> None:
        super().__init__()
        self.known = dict(BUILTIN_FORMATS)
        self.formats: list[str] = []  # The number format of each style.

    def start(self, tag: str, attributes: Attributes) -> None:
        if (self.open[-1], tag) == ("numFmts", "numFmt"):
            # Excel's own formats have at most 255 characters.
            self.known[int(attributes["numFmtId"])] = attributes["formatCode"][:255]
        elif (self.open[-1], tag) == ("cellXfs", "xf"):
            self.formats.append(self.known.get(int(attributes.get("numFmtId", 0)), "General"))


class _Strings(_Part):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget = budget
        self.cells: list[Cell] = []

    def end(self, tag: str) -> None:
        if tag == "si":
            self.budget.spend(0, 1)
            self.cells.append(text_cell(self.taken_text().replace("_x005F_", "_")))


class _Cells(_Part):
    def __init__(self, sheet: Sheet, strings: list[Cell], formats: list[str], epoch: datetime):
        super().__init__()
        self.sheet, self.strings, self.formats, self.epoch = sheet, strings, formats, epoch
        self.row = self.column = 0
        self.cell: Attributes = {}
        self.formula: list[str] = []

    def _characters(self, text: str) -> None:
        if self.open[-1] == "f":
            self.formula.append(text)
        else:
            super()._characters(text)

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self.cell, self.formula, self.text = attributes, [], []
            if address := attributes.get("r"):
                self.row, self.column = _place(address)
            else:
                self.column += 1
        elif tag == "f":
            self.formula = ["="]
        elif tag == "row":
            self.row, self.column = int(float(attributes.get("r", self.row + 1))), 0
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.sheet.merge(*_place(first), *_place(last or first))

    def end(self, tag: str) -> None:
        if tag == "c" and (self.text or self.formula):
            self.sheet.put(self.row, self.column, self._value(self.taken_text()))

    def _value(self, text: str) -> Cell:
        kind = self.cell.get("t", "n")
        if not text:  # A formula with no stored result, unless that result is empty text.
            empty = kind in ("str", "inlineStr")
            return EMPTY if empty else Cell("".join(self.formula), fault="not_calculated")
        match kind:
            case "s":
                return self.strings[int(text)]
            case "n":
                return self._number(float(text), int(self.cell.get("s") or 0))
            case "b":
                return Cell(str(bool(int(text))))
            case "e":
                return Cell(text, fault="error")
            case "d":
                return Cell(str(from_ISO8601(text)), fault="date")
        return text_cell(text)

    def _number(self, value: float, style: int) -> Cell:
        number_format = self.formats[style] if style < len(self.formats) else "General"
        if number_format != "General" and is_date_format(number_format):
            shown = from_excel(value, self.epoch) if 0 <= value < 2_900_000 else f"{value:.15g}"
            return Cell(str(shown).removesuffix(" 00:00:00"), fault="date")
        return number_cell(value, number_format)


def _place(address: str) -> tuple[int, int]:
    """B7 as row 7 and column 2."""
    letters = address.rstrip(string.digits)
    return int(address[len(letters) :]), column_index_from_string(letters.strip("$"))
