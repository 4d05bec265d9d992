"""Parsing and marking 1,000 sheets of strings, against a loop that only compares numbers."""

from collections import Counter

import numpy as np

from assignments.reading.cells import Cell
from benchmarks import group, timing
from calc import methods
from calc.codes import Inputs
from calc.method import Method
from calc.solver import evaluate
from grading.answer_files.page import Written
from grading.answer_files.values import read_answers
from grading.marking.marker import mark_sheets
from grading.marking.marks import SheetMark
from grading.marking.policy import Policy

SHEETS = 1000


def plain_loop(pairs: list[tuple[str, float]]) -> int:
    right = 0
    for text, expected in pairs:
        if abs(float(text.replace(",", ".")) - expected) <= 0.01 * abs(expected):
            right += 1
    return right


def mark(method: Method, variants: list[Inputs], sheets: list[dict[str, str]]) -> list[SheetMark]:
    answers = [
        read_answers(method, [Written(name, Cell(text), name) for name, text in sheet.items()])
        for sheet in sheets
    ]
    return mark_sheets(method, Policy(), variants, answers)


def main() -> None:
    method, rng = methods.load("switch-drive"), np.random.default_rng(0)
    variants = group.drawn_variants(method, SHEETS, rng)
    sheets = [group.typed(method, s, rng) for s in group.worked_sheets(method, variants, rng)]
    # The loop is handed the right answers, and is spared the words that it cannot read.
    reference = evaluate(method, variants)
    pairs = [
        (text, float(reference[name][row]))
        for row, sheet in enumerate(sheets)
        for name, text in sheet.items()
        if method.step(name).kind != "check"
    ]
    # A method for each round, so that none profits from what an earlier one has cached.
    fresh = [methods.load(method.name) for _ in range(7)]
    plain, ours = timing.medians(
        lambda: plain_loop(pairs), lambda: mark(fresh.pop(), variants, sheets), rounds=len(fresh)
    )
    marks = mark(method, variants, sheets)
    steps = [step for found in marks for step in found.steps.values()]
    print(f"{SHEETS:,} {method.name} sheets: {group.DESCRIPTION}")
    print(", ".join(f"{n:,} {v}" for v, n in Counter(step.verdict for step in steps).items()))
    print(f"{sum(bool(found.having('wrong')) for found in marks)} sheets have a wrong step")
    timing.show(f"float() and a 1 % comparison of {len(pairs):,} numbers", plain)
    timing.show("Parsing and marking", ours)
    timing.show_target("Ratio", ours / plain, most=100)
    timing.show_hardware()


if __name__ == "__main__":
    main()
