"""A method's words, symbols, units and numbers in the page's language."""

from django import template
from django.utils.safestring import SafeString, mark_safe

from assignments.language import current_language
from calc import notation, units
from calc.method import Quantity
from calc.text import Text

register = template.Library()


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
