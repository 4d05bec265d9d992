"""Expressions: a whitelisted subset of Python's syntax, checked and turned into numpy calls.

The text is parsed with `ast` and never run, so a method cannot execute code.
"""

import ast
import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from calc.arrays import Array, Values
from calc.errors import MethodError
from calc.functions import ARITHMETIC, COMPARISONS, FUNCTIONS, Function, largest, smallest
from calc.tables import Table

MAX_LENGTH = 2000
MAX_DEPTH = 50

Type = Literal["number", "truth", "text"]
_TYPE_NAMES = {"number": "a number", "truth": "a condition", "text": "text"}

# In a choice among a table's values, the name of the column of those that may be taken.
ALLOWED = "allowed"


class Term(NamedTuple):
    run: Callable[[Values], Array]
    type: Type = "number"
    table: str = ""  # Set while the term still has a value for every row of this table.


@dataclass(frozen=True)
class Expression:
    source: str
    tree: ast.expr
    names: frozenset[str]
    tables: frozenset[str]
    term: Term
    # Set when the whole expression is one call, so that a step can find its table's column.
    function: str = ""
    arguments: tuple[Term, ...] = ()

    def evaluate(self, values: Values) -> Array:
        with np.errstate(all="ignore"):
            result = self.term.run(values)
        return np.where(np.isfinite(result), result, np.nan)

    def calls(self, *functions: str) -> bool:
        """Whether any part of it calls one of these functions."""
        nodes = ast.walk(self.tree)
        return any(isinstance(n, ast.Call) and ast.unparse(n.func) in functions for n in nodes)


def parse(
    source: str,
    names: Mapping[str, Type],
    tables: Mapping[str, Table],
    *,
    gives: Type = "number",
    rows_of: str = "",
    allowed_of: str = "",
    functions: Mapping[str, Function] = FUNCTIONS,
) -> Expression:
    """Check an expression over these names and tables.

    `rows_of` lets the result range over that table's rows; `allowed_of` offers `allowed`.
    """
    if len(source) > MAX_LENGTH:
        raise MethodError(f"an expression is limited to {MAX_LENGTH} characters")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(" ".join(source.split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise MethodError(f"cannot read the expression “{source[:80]}”") from error
    if _depth(tree) > MAX_DEPTH:
        raise MethodError(f"an expression is limited to a depth of {MAX_DEPTH}")
    compiler = _Compiler(names, tables, allowed_of, functions)
    term = compiler.typed(tree, gives)
    if term.table not in ("", rows_of):
        raise MethodError(f"a column of “{term.table}” needs a look-up such as lookup() or least()")
    function = ""
    arguments: tuple[Term, ...] = ()
    if isinstance(tree, ast.Call):
        function, arguments = ast.unparse(tree.func), tuple(map(compiler.compile, tree.args))
    used = frozenset(compiler.used_names), frozenset(compiler.used_tables)
    return Expression(source, tree, *used, term, function, arguments)


def _depth(tree: ast.expr) -> int:
    depth, level = 0, [tree]
    while level:
        depth += 1
        level = [c for n in level for c in ast.iter_child_nodes(n) if isinstance(c, ast.expr)]
    return depth


def _combine(call: Callable[..., Array], terms: list[Term], gives: Type = "number") -> Term:
    tables = {term.table for term in terms} - {""}
    if len(tables) > 1:
        raise MethodError(f"columns of different tables are mixed: {', '.join(sorted(tables))}")
    runs = [term.run for term in terms]
    return Term(lambda values: call(*[run(values) for run in runs]), gives, "".join(tables))


def _fixed(array: Array, table: str = "") -> Term:
    return Term(lambda _: array, "text" if array.dtype.kind == "U" else "number", table)


def _either(test: Array, yes: Array, no: Array) -> Array:
    return np.where(np.isnan(test), np.nan, np.where(test == 1, yes, no))


class _Compiler:
    def __init__(
        self,
        names: Mapping[str, Type],
        tables: Mapping[str, Table],
        allowed_of: str,
        functions: Mapping[str, Function],
    ):
        self.names, self.tables, self.allowed_of = names, tables, allowed_of
        self.functions = functions
        self.used_names: set[str] = set()
        self.used_tables: set[str] = set()

    def typed(self, node: ast.expr, wanted: Type) -> Term:
        term = self.compile(node)
        if term.type != wanted:
            raise MethodError(
                f"“{ast.unparse(node)}” is {_TYPE_NAMES[term.type]}, not {_TYPE_NAMES[wanted]}"
            )
        return term

    def compile(self, node: ast.expr) -> Term:
        match node:
            case ast.Constant(str(text)):
                return _fixed(np.array([text]))
            case ast.Constant(int(number) | float(number)) if not isinstance(number, bool):
                if number > 1e300:
                    raise MethodError("a number in the expression is too large")
                return _fixed(np.array([float(number)]))
            case ast.Name(name):
                return self.name(name)
            case ast.Attribute(ast.Name(table), column):
                return self.column(table, column)
            case ast.UnaryOp(ast.USub(), operand):
                return _combine(np.negative, [self.typed(operand, "number")])
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.typed(operand, "number")
            case ast.UnaryOp(ast.Not(), operand):
                return _combine(lambda truth: 1 - truth, [self.typed(operand, "truth")], "truth")
            case ast.BinOp(_, ast.BitXor(), _):
                raise MethodError("write a power as ** instead of ^")
            case ast.BinOp(left, op, right) if type(op) in ARITHMETIC:
                terms = [self.typed(left, "number"), self.typed(right, "number")]
                return _combine(ARITHMETIC[type(op)], terms)
            case ast.BoolOp(op, operands):
                terms = [self.typed(operand, "truth") for operand in operands]
                return _combine(smallest if isinstance(op, ast.And) else largest, terms, "truth")
            case ast.Compare(left, ops, rights) if all(type(op) in COMPARISONS for op in ops):
                return self.compare([left, *rights], ops)
            case ast.IfExp(test, yes, no):
                terms = [self.typed(yes, "number"), self.typed(no, "number")]
                return _combine(_either, [self.typed(test, "truth"), *terms])
            case ast.Call(ast.Name(name), arguments, []):
                return self.call(name, arguments)
        raise MethodError(f"“{ast.unparse(node)[:80]}” is not allowed in an expression")

    def name(self, name: str) -> Term:
        if name == "pi":
            return _fixed(np.array([math.pi]))
        if name == ALLOWED and self.allowed_of:
            return Term(lambda values: values[ALLOWED], table=self.allowed_of)
        if name not in self.names:
            raise MethodError(f"“{name}” is not an input, a constant or an earlier step")
        self.used_names.add(name)
        return Term(lambda values: values[name], self.names[name])

    def column(self, table: str, column: str) -> Term:
        if table not in self.tables:
            raise MethodError(f"there is no table “{table}”")
        if column not in self.tables[table].columns:
            raise MethodError(f"the table “{table}” has no column “{column}”")
        self.used_tables.add(table)
        return _fixed(self.tables[table].columns[column][:, None], table)

    def compare(self, nodes: list[ast.expr], ops: list[ast.cmpop]) -> Term:
        first = self.compile(nodes[0])
        if first.type == "text" and len(ops) == 1 and isinstance(ops[0], ast.Eq | ast.NotEq):
            equal = isinstance(ops[0], ast.Eq)
            terms = [first, self.typed(nodes[1], "text")]
            return _combine(lambda a, b: ((a == b) == equal).astype(float), terms, "truth")
        if first.type != "number":
            raise MethodError(f"“{ast.unparse(nodes[0])}” cannot be compared in this way")
        tests = [COMPARISONS[type(op)] for op in ops]

        def chain(*sides: Array) -> Array:
            return smallest(*[test(sides[i], sides[i + 1]) for i, test in enumerate(tests)])

        return _combine(chain, [first, *[self.typed(n, "number") for n in nodes[1:]]], "truth")

    def call(self, name: str, arguments: list[ast.expr]) -> Term:
        function = self.functions.get(name)
        if function is None:
            raise MethodError(f"there is no function “{name}”")
        roles = function.roles(len(arguments))
        if roles is None:
            raise MethodError(f"{name}() cannot take {len(arguments)} argument(s)")
        terms = []
        for role, argument in zip(roles, arguments, strict=True):
            terms.append(self.typed(argument, "truth" if role == "w" else "number"))
            if role == "c" and not terms[-1].table:
                raise MethodError(f"{name}() needs a table's column, not “{ast.unparse(argument)}”")
        term = _combine(function.call, terms)
        return term._replace(table="") if function.reads_table else term
