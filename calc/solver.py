"""Working a method's steps for many variants at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array, Values, take
from calc.codes import Inputs
from calc.errors import MethodError
from calc.expressions import ALLOWED
from calc.functions import least
from calc.method import Method, Step

# How many sizes are tried against a later check before the search gives up.
MAX_TRIES = 10


@dataclass(frozen=True)
class Answers:
    """What a step may be, given the values before it."""

    reference: Array
    # A row for each acceptable value, the reference first; NaN where a row does not apply.
    options: Array
    # The ends of the acceptable range, where the step has one.
    ends: tuple[Array, Array] | None = None


def starting_values(method: Method, variants: Sequence[Inputs]) -> dict[str, Array]:
    """The inputs and constants of these variants, with the method's pins in place."""
    fixed = {**method.constant_values, **method.pins}
    keys = {q.id: np.array([variant.get(q.id, 0.0) for variant in variants]) for q in method.keys}
    return keys | {
        q.id: np.array(
            [fixed[q.id] if q.id in fixed else variant[q.id] for variant in variants],
            dtype=str if isinstance(method.example.get(q.id), str) else float,
        )
        for q in (*method.inputs, *method.constants)
    }


def answers(method: Method, step: Step, values: Values, count: int) -> Answers:
    """Work one step from these values, of which there are `count` sets."""
    if step.id in method.pins:
        pinned = np.full(count, float(method.pins[step.id]))
        return Answers(pinned, pinned[None])
    return _work(method, step, values, count)


def candidates(step: Step, values: Values, count: int) -> Array:
    """The column that a choice is made among, NaN where the step's condition rules a row out."""
    assert step.listed is not None
    column = np.broadcast_to(step.listed, (len(step.listed), count))
    return np.where(step.where.evaluate(values) == 1, column, np.nan) if step.where else column


def _work(method: Method, step: Step, values: Values, count: int) -> Answers:
    others = [_each(also.evaluate(values), count)[None] for also in step.also]
    if step.among:
        allowed = _allowed(method, step, values, count)
        others.append(allowed)
        values = {name: values[name] for name in step.expr.names} | {ALLOWED: allowed}
    reference = _each(step.expr.evaluate(values), count)
    options = np.concatenate([reference[None], *others]) if others else reference[None]
    return Answers(reference, options, _ends(step, values, count))


def _each(value: Array, count: int) -> Array:
    return value if value.shape == (count,) else np.broadcast_to(value, (count,))


def _ends(step: Step, values: Values, count: int) -> tuple[Array, Array] | None:
    if not (step.between or step.cells):
        return None
    a, b = (end.evaluate(values) for end in step.between or step.cells)
    return _each(np.minimum(a, b), count), _each(np.maximum(a, b), count)


def _allowed(method: Method, step: Step, values: Values, count: int) -> Array:
    sizes = candidates(step, values, count)
    if step.until:
        sizes = np.where(sizes >= _first_to_pass(method, step, values, sizes), sizes, np.nan)
    if step.spare is not None:
        ordered = np.sort(sizes, axis=0)  # NaN sorts last, so with fewer sizes none is cut.
        sizes = np.where(sizes > ordered[min(step.spare, len(ordered) - 1)], np.nan, sizes)
    return sizes


def _first_to_pass(method: Method, step: Step, values: Values, sizes: Array) -> Array:
    """The smallest size whose design passes the later check, later choices being the reference.

    Failing that, the first size that cannot be checked because it runs off a later table: the
    fault then shows at that table's step, where it lies.
    """
    passed = np.full(sizes.shape[1], np.nan)
    unchecked = passed.copy()
    size = least(sizes)
    for _ in range(MAX_TRIES):
        rows = np.flatnonzero(np.isnan(passed) & np.isfinite(size))
        if not len(rows):
            break
        trial = take(values, method.needs[step.id], rows) | {step.id: size[rows]}
        # Pins on later steps are left out, so that they never change an earlier one.
        for later in method.trials[step.id]:
            trial[later.id] = _work(method, later, trial, len(rows)).reference
        outcome = trial[method.trials[step.id][-1].id]
        passed[rows] = np.where(outcome == 1, size[rows], np.nan)
        unchecked[rows] = np.fmin(unchecked[rows], np.where(np.isnan(outcome), size[rows], np.nan))
        size = least(sizes, sizes > size)
    return np.where(np.isnan(passed), unchecked, passed)


def evaluate(method: Method, variants: Sequence[Inputs]) -> dict[str, Array]:
    """Every quantity's reference value for each variant; NaN where a step has none."""
    values = starting_values(method, variants)
    for step in method.steps:
        values[step.id] = answers(method, step, values, len(variants)).reference
    return values


def solve(
    method: Method, variants: Sequence[Inputs], codes: Sequence[str | None]
) -> dict[str, Array]:
    """As `evaluate`, but a variant that cannot be solved is an error."""
    values = evaluate(method, variants)
    for step in method.steps:
        unsolved = np.flatnonzero(lacks_value(method, step, values))
        if len(unsolved):
            code = codes[unsolved[0]]
            variant = "the worked example" if code is None else f"variant {code}"
            raise MethodError(
                f"{method.name}, {variant}, step {step.id}: {why_unsolved(method, step)}"
            )
    return values


def lacks_value(method: Method, step: Step, values: Values) -> Array:
    """For each variant, whether the step is asked of it and has no answer."""
    value = values[step.id]
    return np.asarray(np.isnan(value) & method.asked(step, values, len(value)))


def why_unsolved(method: Method, step: Step) -> str:
    if step.kind == "choice":
        return "no choice is admissible"
    if method.tables_of(step):
        return "the look-up is outside its table"
    return "the result is not a finite number"
