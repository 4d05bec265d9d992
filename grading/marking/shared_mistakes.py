"""Finding sheets that share the same unusual wrong numbers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from calc.method import Method
from grading.marking.marks import SheetMark

# A wrong number that more students than this wrote is a common mistake, not an unusual one.
MOST_SHARERS = 5
# So many shared wrong numbers are unusual together, even if each has an ordinary cause.
MANY = 3


def find_shared_mistakes(
    method: Method, marks: Sequence[SheetMark | None]
) -> Iterator[tuple[int, int, list[str]]]:
    """Pairs of sheets, with the wrong steps that they share."""
    sheets = {index: mark for index, mark in enumerate(marks) if mark}
    writers = defaultdict(list)
    for index, mark in sheets.items():
        for name in mark.having("wrong"):
            step = mark.steps[name]
            own_slip = step.used and step.hint not in ("other_variant", "from_nonsense")
            if own_slip and method.step(name).kind == "formula":
                writers[name, f"{step.used:.5g}"].append(index)
    shared = defaultdict(list)
    for (name, _), indexes in writers.items():
        for pair in combinations(indexes, 2) if len(indexes) <= MOST_SHARERS else ():
            shared[pair].append(name)
    for (a, b), names in sorted(shared.items()):
        if _is_unusual(sheets[a], sheets[b], names):
            yield a, b, sorted(names, key=method.position.__getitem__)


def _is_unusual(a: SheetMark, b: SheetMark, names: list[str]) -> bool:
    """Two students can each forget a factor alone, so a mistake with a known cause says little."""
    numbers = len({a.steps[name].used for name in names})
    unexplained = [name for name in names if not (a.steps[name].hint and b.steps[name].hint)]
    followers = sum(
        a.steps[name].related in unexplained and a.steps[name].used == b.steps[name].used
        for name in a.having("carried")
        if name in b.steps
    )
    return numbers >= MANY or (bool(unexplained) and (numbers > 1 or followers >= MANY))
