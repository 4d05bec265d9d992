"""What a student is handed: a task sheet and an answer workbook."""

from collections.abc import Iterator, Sequence
from typing import Any

from assignments.printing import Document, print_sheet
from assignments.variants import Task, file_stems
from assignments.workbook import answer_workbook
from calc.method import Method

# A student's files, by name.
Files = dict[str, bytes]


def task_context(method: Method, task: Task, title: str) -> dict[str, Any]:
    steps = method.for_variant(method.steps, task.inputs)
    constants = {**method.constant_values, **method.pins}
    return {
        "title": title,
        "method": method,
        "task": task,
        "inputs": [(q, task.inputs[q.id]) for q in method.for_variant(method.inputs, task.inputs)],
        "constants": [(q, constants[q.id]) for q in method.constants]
        + [
            (s, method.pins[s.id])
            for s in steps
            if s.id in method.pins and s.kind in ("choice", "reading")
        ],
        "choices": [step for step in steps if step.rule and step.id not in method.pins],
        "sections": [section for section, _steps in method.by_section(task.inputs)],
    }


def task_sheet(method: Method, task: Task, title: str) -> Document:
    return print_sheet("print/task.html", task_context(method, task, title))


def handouts(method: Method, tasks: Sequence[Task], title: str) -> Iterator[Files]:
    for task, stem in zip(tasks, file_stems([task.student for task in tasks]), strict=True):
        sheet = task_sheet(method, task, title)
        yield {
            stem + sheet.suffix: sheet.content,
            f"{stem}.xlsx": answer_workbook(method, task, title),
        }
