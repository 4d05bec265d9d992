"""A method's words, symbols, units and numbers in the page's language."""

from functools import cache

from django import template
from django.conf import settings
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator

from assignments.language import current_language
from calc import notation, units
from calc.method import Quantity
from calc.text import Text

register = template.Library()

# The letters that fit the 23 mm of a title block.
_SIGNATURE = 16


@register.simple_tag
@cache
def solution_css() -> SafeString:
    """The style of formulas and figures, for a printed sheet, which can load no file."""
    path = settings.BASE_DIR / "config" / "static" / "solution.css"
    return mark_safe(path.read_text(encoding="utf-8"))


@register.filter
def words(text: Text) -> str:
    return text.get(current_language())


@register.filter
def symbol(quantity: Quantity) -> SafeString:
    return mark_safe(notation.symbol_html(words(quantity.symbol)))


@register.filter
def unit(quantity: Quantity) -> str:
    return units.display(quantity.unit, current_language())


@register.filter
def shown(quantity: Quantity, value: float | str) -> str:
    """An input's value: a number in full, or a text in the page's language."""
    return (
        words(quantity.names[value])
        if isinstance(value, str) and value in quantity.names
        else number(value)
    )


@register.filter
def heading(text: str) -> SafeString:
    return mark_safe(notation.symbol_html(text))


@register.filter
def number(value: float | str) -> str:
    """In full, as an input or a score is given."""
    return notation.number(value, current_language(), 10)


@register.filter
def uncapitalised(label: str) -> str:
    """A label inside a sentence. One that starts with an abbreviation is left alone."""
    return label[:1].lower() + label[1:] if label[1:2].islower() else label


@register.filter
def initialled(name: str) -> str:
    """A surname and initials, for a title block. Rosters put the surname first."""
    surname, *others = name.split() or [""]
    signed = " ".join([surname, *(f"{other[0]}." for other in others[:2])])
    return signed if len(signed) <= _SIGNATURE else Truncator(surname).chars(_SIGNATURE)
