"""A variant's worked solution and drawings, to hold beside the student's own."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from assignments.access import own
from assignments.models import Variant
from assignments.solutions import solution_context
from grading import bundles
from grading.models import Job


def worked(variant: Variant, *, own_choices: bool) -> dict[str, Any]:
    assignment, values = variant.assignment, bundles.own_choices(variant) if own_choices else None
    return solution_context(assignment.method, variant.as_task(), assignment.title, values)


def solution(request: HttpRequest, pk: int) -> HttpResponse:
    """A PDF of it can take many seconds, so that is a job."""
    variant, follows = own(request, Variant, pk), "own" in request.GET
    if request.method == "POST":
        note = "note" in request.POST
        job = bundles.request_bundle(
            variant.assignment, Job.Kind.SOLUTION, variant=pk, own=follows, note=note
        )
        return redirect("job", job.pk)
    context = worked(variant, own_choices=follows) | {
        "assignment": variant.assignment,
        "variant": variant,
    }
    return render(request, "pages/solution.html", context)


def job(request: HttpRequest, pk: int) -> HttpResponse:
    found = own(request, Job, pk)
    return render(request, "pages/job.html", {"assignment": found.assignment, "job": found})
