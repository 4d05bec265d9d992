"""Form fields for the values of a method file. Each takes and gives the file's own form of it."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from assignments.language import current_language

_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d{1,3})?")


def value_of(text: str) -> float | str:
    """A number if it looks like one. A leading zero, as in a code, keeps it text."""
    text = text.strip()
    plain = text.replace("−", "-")
    is_number = _NUMBER.fullmatch(plain) and not re.match(r"0\d", plain)
    return float(plain.replace(",", ".")) if is_number else text


def text_of(value: float | str) -> str:
    if isinstance(value, str):
        return value
    return repr(value).removesuffix(".0").replace(".", "," if current_language() == "uk" else ".")


def code_box(rows: int) -> forms.Textarea:
    return forms.Textarea({"rows": rows, "class": "code", "spellcheck": "false"})


class _Languages(forms.MultiWidget):
    def decompress(self, value: Any) -> list[str]:
        words = {"en": value} if isinstance(value, str) else value or {}
        return [words.get("en", ""), words.get("uk", "")]


class Words(forms.MultiValueField):
    """A text in English and in Ukrainian. Either serves for both."""

    def __init__(self, label: str, rows: int = 0) -> None:
        boxes = [
            (forms.Textarea if rows else forms.TextInput)(
                {"placeholder": name, "aria-label": f"{label}, {name}"}
                | ({"rows": str(rows)} if rows else {})
            )
            for name in ("English", "Українська")
        ]
        parts = [forms.CharField(required=False), forms.CharField(required=False)]
        super().__init__(parts, label=label, widget=_Languages(boxes), required=False)

    def compress(self, data_list: list[str]) -> dict[str, str]:
        pairs = zip(("en", "uk"), data_list, strict=False)
        return {language: text.replace("\r\n", "\n") for language, text in pairs if text}


class Lines(forms.CharField):
    """A list, an entry to a line."""

    def __init__(self, label: str, rows: int = 2) -> None:
        super().__init__(label=label, widget=code_box(rows), required=False)

    def prepare_value(self, value: Any) -> Any:
        return (
            "\n".join(" ".join(str(v).split()) for v in value) if isinstance(value, list) else value
        )

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


class Value(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return "" if value is None else text_of(value)

    def clean(self, value: Any) -> float | str:
        return value_of(super().clean(value))


class Cells(forms.CharField):
    """A table as it is copied from a spreadsheet: its header, then a line to a row."""

    def __init__(self, label: str) -> None:
        help_text = _(
            "The first line names the columns. Paste from Excel, or separate the cells with "
            "semicolons."
        )
        super().__init__(label=label, widget=code_box(16), strip=False, help_text=help_text)

    def prepare_value(self, value: Any) -> Any:
        return (
            "\n".join("\t".join(map(text_of, row)) for row in value)
            if isinstance(value, list)
            else value
        )

    def clean(self, value: Any) -> list[list[float | str]]:
        lines = [line for line in super().clean(value).splitlines() if line.strip()]
        rows = [line.split("\t" if "\t" in line else ";") for line in lines]
        if len(rows) < 2:
            raise forms.ValidationError(_("A table needs its header and at least one row."))
        return [
            [cell.strip() for cell in rows[0]],
            *([value_of(cell) for cell in row] for row in rows[1:]),
        ]
