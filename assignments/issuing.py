"""Issuing an assignment to a course's groups."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from django.db import transaction

from assignments.models import Assignment, Group, Student, Variant
from assignments.variants import assign_variants
from calc import methods


@transaction.atomic
def issue(assignment: Assignment, method_name: str, groups: Iterable[Group], **setup: Any) -> None:
    """Save a new assignment with a snapshot of its method, and give each student a variant."""
    assignment.snapshot = methods.set_up(methods.read_snapshot(method_name), **setup)
    assignment.title = assignment.title or assignment.method.title.get(assignment.language)
    assignment.save()
    assignment.groups.set(groups)
    issue_to_newcomers(assignment)


@transaction.atomic
def issue_to_newcomers(assignment: Assignment) -> int:
    """Give a variant to each student of its groups who has none. The others keep theirs."""
    students = list(Student.objects.filter(group__assignments=assignment).select_related("group"))
    tasks = assign_variants(assignment.method, [student.as_person() for student in students])
    served = set(assignment.variants.values_list("student_id", flat=True))
    new = [
        Variant(
            assignment=assignment,
            student=student,
            code=task.code,
            inputs=task.inputs,
            questions=[asdict(q) for q in task.questions],
        )
        for student, task in zip(students, tasks, strict=True)
        if student.pk not in served
    ]
    return len(Variant.objects.bulk_create(new))
