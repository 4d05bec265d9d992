"""Giving each student of a roster a variant."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from assignments.roster import Person
from calc import solver
from calc.codes import Inputs
from calc.errors import InputError
from calc.method import Method


@dataclass(frozen=True)
class Task:
    """What one student has been asked to do."""

    student: Person
    code: str
    inputs: Inputs
    token: str = ""  # Names the stored variant; tasks issued from the command line have none.


def assign_variants(method: Method, students: Sequence[Person]) -> list[Task]:
    """A task for each student. A variant that cannot be solved is an error, and none is issued."""
    rule, tasks = method.code_rule, []
    list_numbers: Counter[str] = Counter()
    for student in students:
        list_numbers[student.group] += 1
        try:
            if student.variant:
                code = rule.normalise(student.variant)
            else:
                code = rule.code_for(student.record_book, list_numbers[student.group])
        except InputError as error:
            raise InputError(f"{student.name}: {error}") from error
        tasks.append(Task(student, code, rule.inputs(code)))
    solver.solve(method, [task.inputs for task in tasks], [task.code for task in tasks])
    return tasks


def file_stem(text: str) -> str:
    """Users' text as a file name that Windows, macOS and Linux all take."""
    stem = re.sub(r"[^\w'’ʼ-]+", "_", text.replace("/", "-")).strip("_-")[:100] or "_"
    return f"{stem}_" if re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", stem) else stem


def file_stems(students: Sequence[Person]) -> list[str]:
    """A distinct file name for each student, even where the file system ignores case."""
    stems, taken = [], set()
    for student in students:
        stem = file_stem(f"{student.name[:70]} {student.record_book[:25]}")
        while stem.casefold() in taken:
            stem += "_"
        taken.add(stem.casefold())
        stems.append(stem)
    return stems
