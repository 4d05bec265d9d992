"""Finding sheets that share the same unusual wrong numbers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from calc.method import Method
from grading.marking.marks import SheetMark

# A wrong number that more students than this wrote is a common mistake, not an unusual one.
MOST_SHARERS = 5
# One shared wrong number is evidence only with this many identical numbers worked from it.
LEAST_FOLLOWERS = 3


def find_shared_mistakes(
    method: Method, marks: Sequence[SheetMark | None]
) -> Iterator[tuple[int, int, list[str]]]:
    """Pairs of sheets, with the wrong steps that they share.

    A mistake with a known cause is left out: two students can each forget a factor alone.
    """
    writers = defaultdict(list)
    for index, mark in enumerate(marks):
        for name, step in mark.steps.items() if mark else ():
            unusual = step.verdict == "wrong" and not step.hint and step.used
            if unusual and method.step(name).kind == "formula":
                writers[name, f"{step.used:.5g}"].append(index)
    shared = defaultdict(list)
    for (name, _), indexes in writers.items():
        for pair in combinations(indexes, 2) if len(indexes) <= MOST_SHARERS else ():
            shared[pair].append(name)
    for (a, b), names in sorted(shared.items()):
        first, second = marks[a], marks[b]
        assert first is not None
        assert second is not None
        followers = sum(
            step.verdict == "carried"
            and step.related in names
            and step.used == second.steps[name].used
            for name, step in first.steps.items()
        )
        # The same filler twice over is one number, not two.
        if len({first.steps[name].used for name in names}) > 1 or followers >= LEAST_FOLLOWERS:
            yield a, b, sorted(names, key=method.position.__getitem__)
