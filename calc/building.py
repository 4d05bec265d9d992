"""From a snapshot to a Method, with an error that names the place of any fault."""

import keyword
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from pydantic import ValidationError

from calc import units
from calc.codes import CodeRule
from calc.errors import InputError, MethodError
from calc.expressions import ALLOWED, Expression, Type, parse
from calc.functions import INTERPOLATIONS
from calc.method import Method, Mistake, Quantity, Step
from calc.schema import MethodSpec, QuantitySpec, Section, StepSpec
from calc.tables import Table, make_columns
from calc.text import Text

# A method file's content with every table spelled out: plain data that needs no other file.
Snapshot = dict[str, Any]


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise MethodError(f"{place}: {error}") from error


def build(snapshot: Snapshot) -> Method:
    spec = _validate(snapshot)
    tables = {}
    for name, table in spec.tables.items():
        with at(f"table {name}"):
            columns = make_columns(table.columns, table.rows)
            tables[name] = Table(table.source, columns, table.provisional)
    types = _types(spec)
    sections = spec.sections or [Section(id="all", title=spec.title)]
    known = {quantity.id: types[quantity.id] for quantity in (*spec.inputs, *spec.constants)}
    steps: list[Step] = []
    for step in spec.steps:
        with at(f"step {step.id}"):
            section = step.section or (steps[-1].section if steps else sections[0].id)
            if section not in [s.id for s in sections]:
                raise MethodError(f"there is no section “{section}”")
            steps.append(_step(step, section, known, types, tables))
        known[step.id] = types[step.id]
    with at("code"):
        code_rule = _code_rule(spec, tables)
    method = Method(
        name=spec.name,
        title=spec.title,
        statement=spec.statement,
        source=spec.source,
        code_rule=code_rule,
        tables=tables,
        inputs=tuple(Quantity(**_naming(quantity)) for quantity in spec.inputs),
        example={quantity.id: quantity.example for quantity in spec.inputs},
        constants=tuple(Quantity(**_naming(quantity)) for quantity in spec.constants),
        constant_values={quantity.id: quantity.value for quantity in spec.constants},
        sections=tuple(sections),
        steps=tuple(steps),
        types=types,
    )
    _check_trials(method)
    return method


def _validate(snapshot: Snapshot) -> MethodSpec:
    try:
        return MethodSpec.model_validate(snapshot)
    except ValidationError as error:
        first = error.errors()[0]
        place = [str(part) for part in first["loc"]]
        match first["loc"]:
            case ("steps" | "inputs" | "constants" as group, int(index), *_):
                entry = snapshot[group][index]
                name = entry.get("id") if isinstance(entry, dict) else None
                place[:2] = [f"{group[:-1]} {name or index + 1}"]
        raise MethodError(f"{', '.join(place)}: {first['msg']}") from error


def _types(spec: MethodSpec) -> dict[str, Type]:
    types: dict[str, Type] = {}
    for quantity in (*spec.inputs, *spec.constants, *spec.steps):
        with at(quantity.id):
            if quantity.id in types:
                raise MethodError("this id is used twice")
            if keyword.iskeyword(quantity.id) or quantity.id in ("pi", ALLOWED):
                raise MethodError("this word is reserved; choose another id")
            units.declared(quantity.unit)
        types[quantity.id] = "number"
    types.update({q.id: "text" for q in spec.inputs if isinstance(q.example, str)})
    types.update({step.id: "truth" for step in spec.steps if step.kind == "check"})
    return types


def _naming(spec: QuantitySpec) -> dict[str, Any]:
    symbol = spec.symbol or Text(spec.id)
    return {"id": spec.id, "symbol": symbol, "label": spec.label, "unit": spec.unit}


def _code_rule(spec: MethodSpec, tables: Mapping[str, Table]) -> CodeRule:
    for name in spec.code.tables:
        if name not in tables:
            raise MethodError(f"there is no table “{name}”")
    columns = [pair for name in spec.code.tables for pair in tables[name].columns.items()]
    if sorted(name for name, _ in columns) != sorted(quantity.id for quantity in spec.inputs):
        raise MethodError("the variant tables must have one column for each input, and no other")
    for quantity in spec.inputs:
        column = dict(columns)[quantity.id]
        is_text = column.dtype.kind == "U"
        if is_text != isinstance(quantity.example, str):
            raise MethodError(f"{quantity.id} is text in one place and a number in another")
        if not is_text and np.isnan(column).any():
            raise MethodError(f"the column {quantity.id} has an empty cell")
    return CodeRule(spec.code.rule, tuple(tables[name] for name in spec.code.tables))


def _step(
    spec: StepSpec,
    section: str,
    earlier: Mapping[str, Type],
    every: Mapping[str, Type],
    tables: Mapping[str, Table],
) -> Step:
    _check_keys(spec)

    def number(source: str) -> Expression:
        return parse(source, earlier, tables)

    among = where = None
    table = (spec.among or "").partition(".")[0]
    if spec.among:
        among = parse(spec.among, {}, tables, rows_of=table)
        if not among.term.table:
            raise MethodError("“among” names a table's column, such as ra40.size")
    if spec.where:
        where = parse(spec.where, earlier, tables, gives="truth", rows_of=table)
    expr = parse(spec.expr, earlier, tables, gives=every[spec.id], allowed_of=table)
    if spec.kind == "reading" and not spec.between and expr.function not in INTERPOLATIONS:
        raise MethodError("a reading is interp(…) or interp_hold(…), or has “between”")
    return Step(
        **_naming(spec),
        kind=spec.kind,
        section=section,
        weight=spec.weight,
        expr=expr,
        also=tuple(map(number, spec.also)),
        tolerance=spec.tolerance,
        allowance=parse(spec.allowance, every, tables) if spec.allowance else None,
        any_sign=spec.any_sign,
        rule=spec.rule,
        between=tuple(map(number, spec.between or ())),
        among=among,
        where=where,
        until=spec.until,
        spare=spec.spare,
        mistakes=tuple(Mistake(m.id, number(m.expr), m.message) for m in spec.mistakes),
    )


_KINDS_OF_KEY = {
    "among": ("choice",),
    "between": ("choice", "reading"),
    "tolerance": ("formula",),
    "allowance": ("formula",),
    "any_sign": ("formula",),
    "also": ("formula", "exact", "choice", "reading"),
}


def _check_keys(spec: StepSpec) -> None:
    used = spec.model_dump(exclude_defaults=True)
    for key, kinds in _KINDS_OF_KEY.items():
        if key in used and spec.kind not in kinds:
            raise MethodError(f"“{key}” does not apply to a step of the kind “{spec.kind}”")
    for key in ("where", "until", "spare"):
        if key in used and not spec.among:
            raise MethodError(f"“{key}” needs “among”")
    if spec.kind == "choice" and bool(spec.among) == bool(spec.between):
        raise MethodError("a choice has either “among” or “between”")


def _check_trials(method: Method) -> None:
    for name, trial in method.trials.items():
        with at(f"step {name}"):
            if not trial or trial[-1].kind != "check":
                raise MethodError("“until” must name a later check")
            if not any(name in method.names_in(later) for later in trial):
                raise MethodError("the check named by “until” does not depend on this step")
            if any(later.until for later in trial):
                raise MethodError("another step with “until” lies on the way to its check")
