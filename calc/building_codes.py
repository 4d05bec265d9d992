"""A method's code rule, from its variant tables and its inputs."""

from collections.abc import Iterable, Mapping

import numpy as np

from calc.codes import CodeRule
from calc.errors import MethodError, at
from calc.expressions import Type, parse
from calc.schema import InputSpec, MethodSpec
from calc.tables import Table


def column_types(tables: Iterable[Table]) -> dict[str, Type]:
    columns = (pair for table in tables for pair in table.columns.items())
    return {name: "text" if column.dtype.kind == "U" else "number" for name, column in columns}


def build_code_rule(spec: MethodSpec, tables: Mapping[str, Table]) -> CodeRule:
    for name in spec.code.tables:
        if name not in tables:
            raise MethodError(f"there is no table “{name}”")
    own = tuple(tables[name] for name in spec.code.tables)
    columns = [name for table in own for name in table.columns]
    for quantity in spec.inputs:
        if columns.count(quantity.id) + bool(quantity.expr) + quantity.option != 1:
            raise MethodError(
                "the variant tables must have one column for each input that has neither “expr” "
                f"nor “option”, and {quantity.id} breaks that"
            )
    if len(set(columns)) < len(columns):
        raise MethodError("two variant tables have a column of the same name")
    fixed = {quantity.id: quantity.example for quantity in spec.inputs if quantity.option}
    known = column_types(own)
    known |= {name: "text" if isinstance(v, str) else "number" for name, v in fixed.items()}
    derived = {}
    for quantity in spec.inputs:
        if quantity.expr:
            with at(f"input {quantity.id}"):
                derived[quantity.id] = parse(quantity.expr, known, tables)
            known[quantity.id] = "number"
        _check_values(quantity, known[quantity.id], own)
    auxiliary = frozenset(columns) - {quantity.id for quantity in spec.inputs}
    return CodeRule(spec.code.rule, own, fixed, derived, auxiliary)


def _check_values(quantity: InputSpec, found: Type, tables: Iterable[Table]) -> None:
    if (found == "text") != isinstance(quantity.example, str):
        raise MethodError(f"{quantity.id} is text in one place and a number in another")
    for column in (table.columns[quantity.id] for table in tables if quantity.id in table.columns):
        if found == "number" and np.isnan(column).any():
            raise MethodError(f"the column {quantity.id} has an empty cell")
        if quantity.names and (unknown := set(column.tolist()) - quantity.names.keys()):
            raise MethodError(f"“{min(unknown)}” is not among the “names” of {quantity.id}")
