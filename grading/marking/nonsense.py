"""Numbers that are no attempt at the task, so that nothing is carried from them."""

import numpy as np

from calc.arrays import Array, Values, within
from calc.method import Method, Step

# One number in the place of this many different right ones is a filler.
FILLER_REPEATS = 4
# Further off than this, and not by a power of ten, is no slip of the hand.
ABSURD_RATIO = 1e4
# The most that confusing units can do: mm⁴ for m⁴.
LARGEST_POWER = 12
MOSTLY_WRONG = 2 / 3


def is_power_of_ten(ratio: Array, share: float = 0.01) -> Array:
    power = np.round(np.log10(np.abs(ratio)))
    return np.asarray(
        (power != 0) & (np.abs(power) <= LARGEST_POWER) & within(np.abs(ratio), 10.0**power, share)
    )


def is_absurd(step: Step, given: Array, due: Array) -> Array:
    """A zero, or a number of quite another size."""
    if step.kind == "check":
        return np.zeros(len(given), dtype=bool)
    ratio = np.abs(given / due)
    far = (due != 0) & ((ratio > ABSURD_RATIO) | (ratio < 1 / ABSURD_RATIO))
    return np.asarray((given == 0) | (far & ~is_power_of_ten(ratio)))


def fillers(method: Method, given: Values, reference: Values) -> dict[str, Array]:
    """For each step, the sheets on which its answer is one number written all over the place."""
    names = [step.id for step in method.steps]
    written = np.array([given[name] for name in names])
    right = np.array([reference[name] for name in names])
    counted = np.array([[step.kind == "formula"] for step in method.steps])
    stray = np.where(counted & ~within(written, right, 0.05), written, np.nan)
    ordered = np.sort(stray, axis=0)
    repeated = ordered[FILLER_REPEATS - 1 :] == ordered[: 1 - FILLER_REPEATS]
    found = np.zeros(written.shape, dtype=bool)
    for sheet in np.flatnonzero(repeated.any(axis=0)):
        for value in np.unique(ordered[FILLER_REPEATS - 1 :, sheet][repeated[:, sheet]]):
            # Steps that are rightly equal stay equal after a slip.
            if len(np.unique(right[stray[:, sheet] == value, sheet])) >= FILLER_REPEATS:
                found[:, sheet] |= written[:, sheet] == value
    return dict(zip(names, found, strict=True))


def is_mostly_wrong(wrong: Array, answered: Array) -> Array:
    """Per sheet, from (step, sheet) tables: so little follows that what does is chance."""
    count = wrong.sum(axis=0)
    return np.asarray((count >= FILLER_REPEATS) & (count > MOSTLY_WRONG * answered.sum(axis=0)))
