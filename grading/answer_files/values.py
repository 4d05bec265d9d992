"""Reading a page's cells as answers in the steps' own units."""

import math
import re

from assignments.reading import numbers
from calc.method import Method, Step
from grading.answer_files.page import Written
from grading.marking.marks import Answer


def read_answers(method: Method, written: list[Written]) -> dict[str, Answer]:
    """Rows that repeat the inputs are passed over: the issued inputs are the ones that count."""
    written = [item for item in written if item.id in method.position]
    mark = numbers.decimal_mark(item.cell.text for item in written if item.cell.number is None)
    answers: dict[str, Answer] = {}
    for item in written:
        value, problem, note = _parse(method.step(item.id), item, mark)
        if value is None and not problem:
            continue
        text = item.cell.text[: numbers.MAX_LENGTH]
        if problem in ("wrong_unit", "unknown_unit") and text[-1].isdigit():
            text = f"{text} {item.unit[: numbers.MAX_LENGTH]}".strip()
        answer = Answer(value, text, item.address, problem, note)
        first = answers.setdefault(item.id, answer)
        if first is not answer and first.problem != "twice" and not _agree(first, answer):
            both = f"{first.text}; {text}", f"{first.cell}, {answer.cell}"
            answers[item.id] = Answer(None, *both, "twice")
    return answers


def _parse(step: Step, item: Written, mark: numbers.DecimalMark) -> numbers.Parsed:
    cell = item.cell
    if cell.fault or item.problem:
        return numbers.Parsed(problem=item.problem or cell.fault)
    if step.kind == "check":
        return numbers.parse_check(cell.text)
    if step.is_question:
        option = re.fullmatch(r"([1-8])(?:[.,]0+|[.)]|\) .*)?", cell.text)
        return (
            numbers.Parsed(float(option[1])) if option else numbers.Parsed(problem="not_an_option")
        )
    if cell.number is not None:
        return numbers.convert(
            cell.number, "%" if cell.text.endswith("%") else item.unit, step.unit
        )
    return numbers.parse_number(cell.text, step.unit, beside=item.unit, mark=mark)


def _agree(a: Answer, b: Answer) -> bool:
    if a.value is None or b.value is None:
        return a.text == b.text
    return math.isclose(a.value, b.value)
