"""What a student is handed: a task sheet and an answer workbook."""

from collections.abc import Iterator, Sequence

from assignments.printing import Document, print_sheet
from assignments.variants import Task, file_stems
from assignments.workbook import answer_workbook
from calc.method import Method

# A student's files, by name.
Files = dict[str, bytes]


def task_sheet(method: Method, task: Task, title: str) -> Document:
    context = {
        "title": title,
        "method": method,
        "task": task,
        "inputs": [(q, task.inputs[q.id]) for q in method.inputs],
        "constants": [(q, method.constant_values[q.id]) for q in method.constants],
        "choices": [step for step in method.steps if step.rule],
    }
    return print_sheet("print/task.html", context)


def handouts(method: Method, tasks: Sequence[Task], title: str) -> Iterator[Files]:
    for task, stem in zip(tasks, file_stems([task.student for task in tasks]), strict=True):
        sheet = task_sheet(method, task, title)
        yield {
            stem + sheet.suffix: sheet.content,
            f"{stem}.xlsx": answer_workbook(method, task, title),
        }
