"""Recognising a sheet that was worked from other input data."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from calc.arrays import Array, take, within
from calc.codes import Inputs
from calc.method import Method
from calc.solver import evaluate
from grading.marking.marks import Flag
from grading.marking.walk import Walk

# One wrong number that suits another variant is a coincidence.
LEAST_EXPLAINED = 2
# How many variants from the top of each ranking get a full marking.
SHORTLIST = 4
CLOSE = 0.01


@lru_cache(maxsize=16)
def _all_variants(method: Method) -> tuple[list[str | None], list[Inputs], Array]:
    """The worked example, which has no code, and every variant, with their solutions."""
    codes = method.code_rule.codes()
    inputs = [method.example, *map(method.code_rule.inputs, codes)]
    values = evaluate(method, inputs)
    return [None, *codes], inputs, np.abs([values[step.id] for step in method.steps])


def find_other_variants(walk: Walk) -> Iterator[tuple[int, Flag]]:
    """The sheets whose wrong steps are right for other inputs, each with its evidence."""
    names = [step.id for step in walk.method.steps]
    wrong = np.array([walk.wrong[name] for name in names])
    suspects = np.flatnonzero(wrong.sum(axis=0) >= LEAST_EXPLAINED)
    if not len(suspects):
        return
    codes, inputs, solutions = _all_variants(walk.method)
    given = np.abs([walk.given[name] for name in names])
    pairs = [
        (s, v) for s in suspects.tolist() for v in _shortlist(given[:, s], wrong[:, s], solutions)
    ]
    if not pairs:
        return
    sheets = np.array([sheet for sheet, _ in pairs])
    other = Walk(
        walk.method, walk.policy, [inputs[v] for _, v in pairs], take(walk.given, names, sheets)
    )
    still_wrong = np.array([other.wrong[name] for name in names])
    carried = np.array([other.carried[name] for name in names])
    explained = wrong[:, sheets] & ~still_wrong
    gained, lost = explained.sum(axis=0), (still_wrong & ~wrong[:, sheets]).sum(axis=0)
    # A student who misread one input also suits some other variant in a few steps, but then that
    # variant's other inputs spoil steps that were right.
    better = (
        (gained >= LEAST_EXPLAINED)
        & (4 * lost <= gained)
        & (2 * gained >= wrong.sum(axis=0)[sheets])
    )
    expected = np.abs([other.due[name] for name in names])
    with np.errstate(all="ignore"):
        miss = np.nansum(np.minimum(np.abs(given[:, sheets] / expected - 1), 1), axis=0)
    for sheet in np.unique(sheets[better]).tolist():
        best = min(
            np.flatnonzero(better & (sheets == sheet)).tolist(),
            key=lambda i: (still_wrong[:, i].sum(), carried[:, i].sum(), miss[i]),
        )
        variant = pairs[best][1]
        code = codes[variant]
        yield (
            sheet,
            {
                "kind": "other_variant" if code else "worked_example",
                "code": code,
                "inputs": [
                    q.id
                    for q in walk.method.inputs
                    if other.exact[q.id][best] != walk.exact[q.id][sheet]
                ],
                "steps": [
                    name for name, fits in zip(names, explained[:, best], strict=True) if fits
                ],
                "wrong_for_own": int(wrong[:, sheet].sum()),
                "wrong_for_other": int(still_wrong[:, best].sum()),
            },
        )


def steps_without_credit(method: Method, flag: Flag) -> set[str]:
    """On a flagged sheet, the steps that earn nothing even where they agree with its own variant.

    Variants share many numbers, so a copy can score well by coincidence alone. Inputs that differ
    in only one variant table may be one misread column, and then what is right still counts.
    """
    tables = sum(
        not table.columns.keys().isdisjoint(flag["inputs"]) for table in method.code_rule.tables
    )
    return method.descendants(flag["steps"]) if tables > 1 else set()


def _shortlist(given: Array, wrong: Array, solutions: Array) -> list[int]:
    """The variants that match most of the sheet's wrong numbers, or most of its early ones."""
    matches = within(given[:, None], solutions, CLOSE)
    of_wrong = matches[wrong].sum(axis=0)
    # A copy with other choices matches only until the first choice, so early steps count most.
    early = (matches / np.arange(1, len(given) + 1)[:, None]).sum(axis=0)
    best = [*np.lexsort((-early, -of_wrong))[:SHORTLIST], *np.argsort(-early)[:SHORTLIST]]
    return sorted({int(variant) for variant in best if of_wrong[variant]})
