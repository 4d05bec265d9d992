"""The likely cause of a wrong step. A hint never changes a verdict."""

import math
from collections.abc import Iterator

import numpy as np

from calc import units
from calc.arrays import (
    Array,
    Values,
    is_among,
    round_half_up,
    round_significant,
    take,
    within,
)
from calc.expressions import parse
from calc.functions import least
from calc.method import Step
from calc.solver import answers, candidates
from grading.marking.nonsense import is_power_of_ten
from grading.marking.walk import Walk

# A hint's code, and the quantity that it is about, if any.
Hint = tuple[str, str | None]
Guess = tuple[Hint, Array]

# Students round their wrong numbers too.
CLOSE = 0.01

# For a step's unit: other units of its kind that are no power of ten away.
_OTHER_UNITS = (
    "rpm",
    "rps",
    "rad/s",
    "s",
    "min",
    "h",
    "kgf",
    "kgf*m",
    "kgf*cm",
    "kgf/cm^2",
    "kgf/mm^2",
    "m/min",
)


def find_hints(walk: Walk) -> dict[tuple[str, int], Hint]:
    """A hint for each (step, sheet) that is wrong in a recognisable way."""
    found: dict[tuple[str, int], Hint] = {}
    with np.errstate(all="ignore"):
        swaps = _Swaps(walk)
        for step in walk.method.steps:
            rows = walk.wrong[step.id].nonzero()[0]
            if step.is_question or not len(rows):
                continue
            unexplained = np.ones(len(rows), dtype=bool)
            for hint, applies in _guesses(walk, swaps, step, rows):
                found |= {(step.id, row): hint for row in rows[unexplained & applies].tolist()}
                unexplained &= ~applies
                if not unexplained.any():
                    break
    return found


class _Swaps:
    """Finds two steps that hold each other's values. Its tables are (step, sheet)."""

    def __init__(self, walk: Walk) -> None:
        self.names = [step.id for step in walk.method.steps if not step.is_question]
        self.given, self.due, self.exact = (
            np.abs([table[name] for name in self.names])
            for table in (walk.given, walk.due, walk.exact)
        )
        self.off = np.array([walk.wrong[name] | walk.carried[name] for name in self.names])

    def _holds_value_of(self, here: int | slice, there: int | slice, rows: Array) -> Array:
        given, due, exact = self.given[here, rows], self.due[there, rows], self.exact[there, rows]
        return np.asarray(within(given, due, CLOSE) | within(given, exact, CLOSE))

    def guesses(self, step: Step, rows: Array) -> Iterator[Guess]:
        own, others = self.names.index(step.id), slice(None)
        crossed = self._holds_value_of(own, others, rows) & self._holds_value_of(others, own, rows)
        crossed &= self.off[:, rows]
        for other in np.flatnonzero(crossed.any(axis=1)):
            if other != own:
                yield ("swapped", self.names[other]), crossed[other]


def _guesses(walk: Walk, swaps: _Swaps, step: Step, rows: Array) -> Iterator[Guess]:
    """The most telling first."""
    given, due = walk.given[step.id][rows], walk.due[step.id][rows]
    values = take(walk.own, walk.own, rows)

    def is_(value: Array) -> Array:
        close = within(np.abs(given), np.abs(value), CLOSE)
        return np.asarray(close & (step.any_sign | (given * value > 0)))

    yield ("from_nonsense", None), walk.from_void[step.id][rows]
    yield ("design_fails", None), walk.failed_design[step.id][rows]
    if step.kind == "check":
        yield ("conclusion", None), np.array(True)
        return
    for mistake in step.mistakes:
        yield (mistake.id, None), is_(mistake.expr.evaluate(values))
    yield from swaps.guesses(step, rows)
    yield ("sign", None), is_(-due)
    yield ("power_of_ten", None), is_power_of_ten(given / due, CLOSE)
    if step.kind != "formula":
        yield from _size_guesses(walk, step, values, rows)
        return
    yield ("rounding", None), _is_coarse(given, due)
    for other in _angle_confusions(walk, step, values, due):
        yield ("degrees_radians", None), is_(other)
    yield ("factor_two", None), is_(2 * due) | is_(due / 2)
    for factor in _unit_factors(step.unit):
        yield ("other_unit", None), is_(due / factor)
    numeric = [n for n in walk.method.needs[step.id] if values[n].dtype.kind == "f"]
    for name in numeric:
        if units.declared(walk.method.quantities[name].unit).kind == units.declared("m").kind:
            for factor in (2, 0.5):
                changed = step.expr.evaluate(values | {name: values[name] * factor})
                yield ("factor_two", name), is_(changed)
    for name in numeric:
        yield ("factor_left_out", name), is_(due / values[name]) | is_(due * values[name])


def _is_coarse(given: Array, due: Array) -> Array:
    rounded = [round_significant(due, 1), round_significant(due, 2), round_half_up(due)]
    rounded += [
        np.trunc(due),
        np.trunc(due * 10) / 10,
        round_half_up(due, 1),
        round_half_up(due, 2),
    ]
    return np.asarray(is_among(np.abs(given), np.abs(rounded)) & (given != 0))


def _angle_confusions(walk: Walk, step: Step, values: Values, due: Array) -> Iterator[Array]:
    """The step with the calculator in the other mode, or the angle in the other measure."""
    source = step.expr.source
    if "radians(" in source or "degrees(" in source:
        source = source.replace("radians(", "(").replace("degrees(", "(")
        yield parse(source, walk.method.types, walk.method.tables).evaluate(values)
    if any(base == "angle" for base, _ in units.declared(step.unit).kind):
        yield due * 180 / math.pi
        yield due * math.pi / 180


def _unit_factors(unit: str) -> Iterator[float]:
    for other in _OTHER_UNITS:
        if units.declared(other).kind == units.declared(unit).kind:
            yield units.conversion(other, unit)


def _size_guesses(walk: Walk, step: Step, values: Values, rows: Array) -> Iterator[Guess]:
    given, due = walk.given[step.id][rows], walk.due[step.id][rows]
    if step.kind == "exact":
        if step.listed is not None:
            yield ("wrong_row", None), is_among(given, step.listed)
        yield ("rounding", None), (step.expr.function == "round") & (np.abs(given - due) <= 1)
        return
    if step.among and step.listed is not None:
        yield ("not_standard", None), ~is_among(given, step.listed)
        allowed = answers(walk.method, step, values, len(rows)).options
        small = given < least(allowed)
        meets_condition = is_among(given, candidates(step, values, len(rows)))
        yield ("design_fails", None), small & meets_condition
        if step.spare is not None:
            yield ("rounded_down", None), small
    yield ("out_of_range", None), np.array(True)
