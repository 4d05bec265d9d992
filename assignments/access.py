"""Fetching an object for a request. What belongs to another instructor does not exist."""

from typing import TypeVar

from django.db.models import Model
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from assignments.models import Assignment, Course

M = TypeVar("M", bound=Model)


def own_course(request: HttpRequest, pk: int) -> Course:
    return get_object_or_404(Course, pk=pk, instructors=request.user)


def own_assignment(request: HttpRequest, pk: int) -> Assignment:
    return get_object_or_404(Assignment, pk=pk, course__instructors=request.user)


def own(request: HttpRequest, model: type[M], pk: int) -> M:
    """Anything that belongs to an assignment."""
    return get_object_or_404(model, pk=pk, assignment__course__instructors=request.user)
