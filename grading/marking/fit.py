"""Whether a written value fits what a step may be, and how far rounding can move it."""

import numpy as np

from calc.arrays import NOISE, Array, Values, last_place, round_significant, same
from calc.method import Method, Step
from calc.solver import Answers, answers

# A student is expected to keep this many significant digits.
DIGITS = 3


def rounding_of(value: Array) -> Array:
    """How far the usual rounding may move an exact value. It leaves 14 and 19.5 alone."""
    short = same(round_significant(value, DIGITS), value)
    return np.where(short, 0.0, last_place(value, DIGITS) / 2)


def blur_of(written: Array) -> Array:
    """How far the value in the student's calculator may be from the one that they wrote."""
    blur = np.zeros_like(written)
    for digits in (DIGITS + 2, DIGITS + 1, DIGITS):
        fits = same(round_significant(written, digits), written) & (written != 0)
        blur = np.where(fits, last_place(written, digits) / 2, blur)
    return blur


def distance(step: Step, given: Array, target: Array) -> Array:
    gap: Array = np.abs(np.abs(given) - np.abs(target) if step.any_sign else given - target)
    return gap


def fits(
    step: Step, may_be: Answers, given: Array, share: float, allowance: Array | float = 0.0
) -> Array:
    """Whether each given value is acceptable. `share` and `allowance` apply to formulas only."""
    size = np.abs(may_be.options)
    room = np.fmax(share * size, allowance) if step.kind == "formula" else 0.0
    if step.kind == "reading":
        room = np.fmax(rounding_of(may_be.options), size * (step.tolerance or 0) / 100)
    fit = np.asarray((distance(step, given, may_be.options) <= room + NOISE * size).any(axis=0))
    if may_be.ends:
        low, high = may_be.ends
        # 1.5·d = 15.75 may be written as 15.8.
        low, high = (
            end + sign * (rounding_of(end) + NOISE * np.abs(end))
            for sign, end in ((-1, low), (1, high))
        )
        fit |= (low <= given) & (given <= high)
    return fit


def nudged(method: Method, step: Step, values: Values, blur: Values, rows: Array) -> Answers:
    """The step worked again with each earlier value in turn at either end of its blur.

    The result has these rows side by side: unchanged, then down and up for each value.
    """
    names = method.needs[step.id]
    blurred = [name for name in names if name in blur]
    copies = 1 + 2 * len(blurred)
    stacked = {name: np.tile(values[name][rows], (copies, 1)) for name in names}
    for index, name in enumerate(blurred):
        stacked[name][2 * index + 1] -= blur[name][rows]
        stacked[name][2 * index + 2] += blur[name][rows]
    flat = {name: value.ravel() for name, value in stacked.items()}
    return answers(method, step, flat, copies * len(rows))


def shifts(worked: Answers, count: int) -> Array:
    """From `nudged`: how far each earlier value moves the result, as (value, row)."""
    results = worked.reference.reshape(-1, count)
    moved = np.nan_to_num(np.abs(results[1:] - results[0]))
    furthest: Array = np.maximum(moved[0::2], moved[1::2])
    return furthest
