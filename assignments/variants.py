"""Giving each student of a roster a variant."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from assignments.language import current_language
from assignments.roster import Person, without_leading_zeros
from calc import audit, questions
from calc.codes import Inputs
from calc.errors import InputError, MethodError
from calc.method import Method, Step
from calc.questions import Question


@dataclass(frozen=True)
class Task:
    """What one student has been asked to do."""

    student: Person
    code: str
    inputs: Inputs
    token: str = ""  # Names the stored variant; tasks issued from the command line have none.
    questions: tuple[Question, ...] = ()
    link: str = ""  # The student's personal page, where there is a server.
    deadline: datetime | None = None  # In the course's time zone.

    @property
    def marked_against(self) -> Inputs:
        """The inputs, and the key of each question."""
        keys = {f"question{n}_key": float(q.right) for n, q in enumerate(self.questions, 1)}
        return self.inputs | keys

    def question_for(self, step: Step) -> Question | None:
        return (
            self.questions[int(step.id.removeprefix("question")) - 1] if step.is_question else None
        )


def assign_variants(method: Method, students: Sequence[Person]) -> list[Task]:
    """A task for each student. If the audit finds an error in any of them, none is issued."""
    return tasks_for(method, students, codes_for(method, students))


def codes_for(method: Method, students: Sequence[Person]) -> list[str]:
    rule, codes = method.code_rule, []
    list_numbers: Counter[str] = Counter()
    for student in students:
        list_numbers[student.group] += 1
        try:
            if student.variant:
                codes.append(rule.normalise(student.variant))
            else:
                number = list_numbers[student.group]
                codes.append(rule.code_for(student.record_book, number, student.name))
        except InputError as error:
            raise InputError(f"{student.name}: {error}") from error
    return codes


def tasks_for(method: Method, students: Sequence[Person], codes: Sequence[str]) -> list[Task]:
    if found := audit.errors(method, sorted(set(codes))):
        message = found[0].message.get(current_language())
        raise MethodError(f"{method.name}, variant {found[0].code}, {message}")
    return [
        Task(
            student,
            code,
            method.pinned(method.code_rule.inputs(code)),
            # By the student and not by the variant, which several students may share.
            questions=questions.draw(method, f"{method.name} {without_leading_zeros(student.key)}"),
        )
        for student, code in zip(students, codes, strict=True)
    ]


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
