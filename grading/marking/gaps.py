"""Finding the choice that a student made but did not write down."""

import numpy as np

from calc.arrays import Array, Values, cheapest, is_among, take
from calc.method import Method, Step
from calc.solver import Answers, answers, candidates
from grading.marking.fit import distance, fits

PARTS_OF_A_RANGE = 100
TRIES_AT_ONCE = 5000  # Bounds the memory that a search takes.
# A later value that is further off than this says nothing about which candidate is nearer.
WORST_MISS = 0.1
# The say of a value that also depends on a later unwritten choice, which is only assumed.
DOUBTFUL = 0.01


def likely_choice(
    method: Method,
    step: Step,
    may_be: Answers,
    values: Values,
    given: Values,
    rows: Array,
    *,
    look_ahead: bool = True,
) -> Array:
    """For these rows, the acceptable value that best explains the later numbers.

    With nothing to go by it is the reference. Later unwritten choices are sought too, one level
    deep: a full search would multiply their numbers together.
    """
    tries = may_be.options[:, rows]
    if may_be.ends:
        low, high = may_be.ends
        tries = np.concatenate([tries, np.linspace(low[rows], high[rows], PARTS_OF_A_RANGE + 1)])
    evidence = [np.isfinite(given[name][rows]) for name in method.descendants([step.id])]
    usable = np.isfinite(tries) & np.any(evidence, axis=0)
    usable[1:] &= tries[1:] != tries[0]
    usable &= usable.sum(axis=0) > 1
    miss = np.full(tries.shape, np.inf)
    option, column = np.nonzero(usable)
    for start in range(0, len(option), TRIES_AT_ONCE):
        part = option[start : start + TRIES_AT_ONCE], column[start : start + TRIES_AT_ONCE]
        wide = rows[part[1]]
        trial = take(values, values, wide) | {step.id: tries[part]}
        miss[part] = _total_miss(method, step, trial, take(given, given, wide), look_ahead)
    return cheapest(tries, miss.round(9))


def _total_miss(
    method: Method, step: Step, trial: dict[str, Array], given: Values, look_ahead: bool
) -> Array:
    count = len(trial[step.id])
    miss = np.zeros(count)
    # Where a step still feels the choice, because nothing written lies between.
    feels = {step.id: np.ones(count, dtype=bool)}
    assumed: dict[str, Array] = {}
    for later in method.steps[method.position[step.id] + 1 :]:
        needs, written = method.needs[later.id], given[later.id]
        blank, is_choice = np.isnan(written), later.kind in ("choice", "reading")
        affected = np.any([feels[name] for name in needs if name in feels], axis=0)
        doubt = np.any([assumed[name] for name in needs if name in assumed], axis=0)
        trial[later.id] = written
        if not (affected.any() or blank.any()):
            continue
        worked = answers(method, later, trial, count)
        value = np.where(blank, worked.reference, written)
        sought = blank & affected & (is_choice and look_ahead)
        if sought.any():
            gaps = np.flatnonzero(sought)
            value[gaps] = likely_choice(method, later, worked, trial, given, gaps, look_ahead=False)
        say = np.where(affected & ~blank, np.where(doubt, DOUBTFUL, 1.0), 0.0)
        miss += say * _miss(later, worked, trial, written)
        trial[later.id], feels[later.id] = value, affected & blank
        assumed[later.id] = blank & (doubt | (is_choice & ~sought))
    return miss


def _miss(step: Step, worked: Answers, values: Values, written: Array) -> Array:
    if step.kind == "formula":
        off = distance(step, written, worked.reference) / np.fmax(np.abs(written), 1e-300)
        capped: Array = np.fmin(off, WORST_MISS)
        return capped
    fit = fits(step, worked, written, 0.0)
    if step.until:
        fit = is_among(written, candidates(step, values, len(written)))
    return np.where(fit, 0.0, WORST_MISS)
