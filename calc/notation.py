"""Numbers, symbols and formulas as an engineer writes them. Symbols and formulas are HTML.

Formulas here take one line and need no style sheet; `calc.typesetting` stacks their fractions.
"""

import ast
import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from html import escape

from calc.expressions import Expression
from calc.method import Method

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
# How tightly a part of a formula holds together, the loosest first.
LOGIC, COMPARISON, SUM, PRODUCT, POWER, ATOM = range(6)
_OPERATORS: dict[type, tuple[str, int]] = {
    ast.Add: (" + ", SUM),
    ast.Sub: (" − ", SUM),
    ast.Mult: ("·", PRODUCT),
    ast.Div: (" / ", PRODUCT),
}
RELATIONS: dict[type, str] = {
    ast.Eq: "=", ast.NotEq: "≠", ast.Lt: "&lt;", ast.LtE: "≤", ast.Gt: "&gt;", ast.GtE: "≥"
}  # fmt: skip
_UKRAINIAN = {"tan": "tg", "atan": "arctg", "if": "якщо", "else": "інакше", "round": "округл"}


def number(value: float | str, language: str, digits: int = 5) -> str:
    """A number to so many significant digits; whole digits are never dropped."""
    if isinstance(value, str):
        return value
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return "—"
    value = half_up(value, digits)
    if 1e-4 <= abs(value) < 1e7:
        text = f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    else:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):.15g}·10{str(int(exponent)).translate(_RAISED)}"
    return text.replace("-", "−").replace(".", "," if language == "uk" else ".")


def half_up(value: float, digits: int) -> float:
    """Nudged so that formatting rounds as people do: 1.28125 to 1.2813, not to the even digit."""
    return value * (1 + 1e-14) if digits <= 12 and abs(value) < 1e300 else value


def with_unit(amount: str, unit: str) -> str:
    """A number and its printed unit. A lone degree sign takes no space."""
    return amount + unit if unit in ("", "°") else f"{amount}\xa0{unit}"


def word(english: str, language: str) -> str:
    """A function's name or a word of an expression: tan is tg in Ukrainian."""
    return _UKRAINIAN.get(english, english) if language == "uk" else english


def split_symbol(symbol: str) -> tuple[str, str, str]:
    """The letter, subscript and closing bracket of a symbol such as F_t12 or [σ_зм]."""
    base, _, rest = symbol.partition("_")
    subscript = rest.rstrip("]")
    return base, subscript, rest[len(subscript) :]


@lru_cache(maxsize=4096)
def symbol_html(symbol: str) -> str:
    base, subscript, tail = map(escape, split_symbol(symbol))
    return f"{base}<sub>{subscript}</sub>{tail}" if subscript else base + tail


def formula_html(method: Method, expression: Expression, language: str) -> str:
    """The expression in the manual's symbols."""

    def symbol(name: str) -> str:
        return symbol_html(method.quantities[name].symbol.get(language))

    return _Writer(symbol, language).write(expression.tree)[0]


def substitution_html(
    expression: Expression, values: Mapping[str, float | str], language: str
) -> str:
    """The expression with these numbers in place of its symbols."""

    def value(name: str) -> str:
        text = escape(number(values[name], language, 6))
        return f"({text})" if text.startswith("−") or "·" in text else text

    return _Writer(value, language).write(expression.tree)[0]


class _Writer:
    """Writes an expression that reads no table on one line, with the fewest brackets."""

    def __init__(self, name: Callable[[str], str], language: str) -> None:
        self.name, self.language = name, language

    def word(self, english: str) -> str:
        return word(english, self.language)

    def part(self, node: ast.expr, at_least: int = LOGIC) -> str:
        text, binding = self.write(node)
        return text if binding >= at_least else f"({text})"

    def write(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Constant(int(value) | float(value) | str(value)):
                text = escape(number(value, self.language, 12))
                return text, PRODUCT if "·" in text else ATOM
            case ast.Name(name):
                return "π" if name == "pi" else self.name(name), ATOM
            case ast.UnaryOp(ast.Not(), operand):
                return "¬" + self.part(operand, ATOM), ATOM
            case ast.UnaryOp(op, operand):
                sign = "−" if isinstance(op, ast.USub) else "+"
                return sign + self.part(operand, PRODUCT), SUM
            case ast.BinOp(left, ast.Pow(), right):
                return f"{self.part(left, ATOM)}<sup>{self.part(right)}</sup>", POWER
            case ast.BinOp(left, op, right):
                sign, binding = _OPERATORS[type(op)]
                # a / b·c would read as a / (b·c).
                divided = isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div)
                first = self.part(left, POWER if divided and binding == PRODUCT else binding)
                return first + sign + self.part(right, binding + 1), binding
            case ast.Compare(left, ops, rights):
                text = self.part(left, SUM)
                for relation, right in zip(ops, rights, strict=True):
                    text += f" {RELATIONS[type(relation)]} {self.part(right, SUM)}"
                return text, COMPARISON
            case ast.BoolOp(op, operands):
                sign = " ∧ " if isinstance(op, ast.And) else " ∨ "
                return sign.join(self.part(operand, COMPARISON) for operand in operands), LOGIC
            case ast.IfExp(test, yes, no):
                first = f"{self.part(yes, SUM)}, {self.word('if')} {self.part(test)}"
                return f"{first}; {self.word('else')} {self.part(no)}", LOGIC
            case ast.Call(ast.Name(function), arguments):
                return self.call(function, arguments), ATOM
        raise ValueError(f"no notation for {ast.unparse(node)}")

    def call(self, function: str, arguments: list[ast.expr]) -> str:
        if function in ("sqrt", "cbrt"):
            return ("√" if function == "sqrt" else "∛") + self.part(arguments[0], ATOM)
        if function == "abs":
            return f"|{self.part(arguments[0])}|"
        if function == "radians":
            angle = self.part(arguments[0], ATOM)
            return f"{angle}°" if angle[-1].isdigit() else angle
        return f"{self.word(function)}({'; '.join(map(self.part, arguments))})"
