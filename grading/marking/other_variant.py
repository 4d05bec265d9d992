"""Recognising a sheet that was worked from other input data."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from calc.arrays import Array, take, within
from calc.codes import Inputs
from calc.method import Method, Step
from calc.solver import answers, evaluate, starting_values
from grading.marking.fit import fits
from grading.marking.marks import Flag
from grading.marking.walk import Walk

# One wrong number that suits another variant is a coincidence.
LEAST_EXPLAINED = 2
# How many variants from the top of each ranking get a full marking.
SHORTLIST = 4
CLOSE = 0.01
# With no more variants than the second figure, each is tried against a sheet's own numbers too;
# past the first, on its formulas only, since look-ups are slow.
FEW_VARIANTS, MOST_VARIANTS = 200, 2000


def _worked(method: Method) -> list[Step]:
    """A question's answer says nothing about the inputs."""
    return [step for step in method.steps if not step.is_question]


@lru_cache(maxsize=16)
def _all_variants(method: Method) -> tuple[list[str | None], list[Inputs], Array]:
    """The worked example, which has no code, and every variant, with their solutions."""
    codes = method.code_rule.codes()
    inputs = [method.example, *map(method.code_rule.inputs, codes)]
    values = evaluate(method, inputs)
    return [None, *codes], inputs, np.abs([values[step.id] for step in _worked(method)])


def _misfits(walk: Walk, names: list[str]) -> Array:
    """In a short task, a copied stress may well equal the right one by chance."""
    return np.array([walk.wrong[name] | walk.lucky[name] for name in names])


def find_other_variants(walk: Walk) -> Iterator[tuple[int, Flag]]:
    """The sheets whose wrong steps are right for other inputs, each with its evidence."""
    names = [step.id for step in _worked(walk.method)]
    wrong = _misfits(walk, names)
    suspects = np.flatnonzero(wrong.sum(axis=0) >= LEAST_EXPLAINED)
    if not len(suspects):
        return
    codes, inputs, solutions = _all_variants(walk.method)
    given = np.abs([walk.given[name] for name in names])
    pairs = [
        (s, v) for s in suspects.tolist() for v in _shortlist(given[:, s], wrong[:, s], solutions)
    ]
    if len(inputs) <= MOST_VARIANTS:
        pairs = sorted({*pairs, *_best_on_own_numbers(walk, suspects, inputs)})
    if not pairs:
        return
    sheets = np.array([sheet for sheet, _ in pairs])
    other = Walk(
        walk.method,
        walk.policy,
        [inputs[v] for _, v in pairs],
        take(walk.given, walk.given, sheets),
    )
    still_wrong = _misfits(other, names)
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
        off = np.minimum(np.abs(given[:, sheets] / expected - 1), 1)
    # A reading may lie anywhere between its cells, so it only breaks a tie.
    say = np.array([[1 if s.kind == "formula" else 0.001] for s in _worked(walk.method)])
    miss = np.nansum(say * off, axis=0)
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
                "steps": [name for name, fit in zip(names, explained[:, best], strict=True) if fit],
                "wrong_for_own": int(wrong[:, sheet].sum()),
                "wrong_for_other": int(still_wrong[:, best].sum()),
            },
        )


def steps_without_credit(method: Method, flag: Flag) -> set[str]:
    """On a flagged sheet, the steps that earn nothing even where they agree with its own variant.

    Variants share many numbers, so a copy can score well by coincidence alone. Inputs that differ
    in only one variant table (or one derived input) may be one misread column, and then what
    is right still counts.
    """
    tables = sum(
        not table.columns.keys().isdisjoint(flag["inputs"]) for table in method.code_rule.tables
    )
    derived = len(method.code_rule.derived.keys() & flag["inputs"])
    return method.descendants(flag["steps"]) if tables + derived > 1 else set()


def _shortlist(given: Array, wrong: Array, solutions: Array) -> list[int]:
    """The variants that match most of the sheet's wrong numbers, or most of its early ones."""
    matches = within(given[:, None], solutions, CLOSE)
    of_wrong = matches[wrong].sum(axis=0)
    # A copy with other choices matches only until the first choice, so early steps count most.
    early = (matches / np.arange(1, len(given) + 1)[:, None]).sum(axis=0)
    best = [*np.lexsort((-early, -of_wrong))[:SHORTLIST], *np.argsort(-early)[:SHORTLIST]]
    return sorted({int(variant) for variant in best if of_wrong[variant]})


def _best_on_own_numbers(
    walk: Walk, suspects: Array, inputs: list[Inputs]
) -> Iterator[tuple[int, int]]:
    """For each sheet, the variants whose inputs best suit the steps that use them directly.

    A copy with its own table readings matches no reference solution, and is found only this way.
    """
    method, others = walk.method, starting_values(walk.method, inputs)
    sheet, variant = (i.ravel() for i in np.meshgrid(suspects, range(len(inputs)), indexing="ij"))
    suited, mended = np.zeros(len(sheet)), np.zeros(len(sheet), dtype=bool)
    kinds = ("formula", "exact", "reading") if len(inputs) <= FEW_VARIANTS else ("formula",)
    for step in _worked(method):
        needs = method.needs[step.id]
        if step.kind not in kinds or method.example.keys().isdisjoint(needs):
            continue
        values = {n: others[n][variant] if n in others else walk.own[n][sheet] for n in needs}
        with np.errstate(all="ignore"):
            may_be = answers(method, step, values, len(sheet))
            fit = fits(step, may_be, walk.given[step.id][sheet], walk.policy.share(step))
        suited += fit
        mended |= fit & walk.wrong[step.id][sheet]
    ranks = np.where(mended, suited, 0).reshape(len(suspects), -1)
    for index, row in zip(suspects.tolist(), ranks, strict=True):
        best = np.argsort(-row, kind="stable")[: 2 * SHORTLIST]
        yield from ((index, int(v)) for v in best if row[v] >= max(row.max() - 1, 1))
