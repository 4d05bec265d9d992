from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.models import User
from django.db import transaction
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from assignments.access import own, own_assignment
from assignments.downloads import sheet_response, workbook_response
from assignments.models import Student
from assignments.printing import can_make_pdf
from assignments.reading.archives import MAX_ZIP_BYTES
from assignments.reading.refusals import too_large
from assignments.variants import file_stem, file_stems
from grading import bundles, intake, wording
from grading.feedback import feedback_context, feedback_sheet
from grading.forms import OwnerForm, SettingsForm
from grading.gradebook import gradebook
from grading.models import Job, Submission
from grading.stored_report import report_for, result_of


@require_GET
def assignment(request: HttpRequest, pk: int) -> HttpResponse:
    found = own_assignment(request, pk)
    # Counted first, so that the page never stops refreshing on results that are out of date.
    busy = found.jobs.filter(state__in=Job.UNFINISHED).count()
    report, variants = report_for(found), found.issued()
    context = {
        "assignment": found,
        "busy": busy,
        "rows": [
            (v, r, wording.remarks(r)) for v, r in zip(variants, report.results, strict=False)
        ],
        "leftovers": report.leftovers,
        "marked": sum(result.mark is not None for result in report.results),
        "bundles": {kind.value: found.jobs.filter(kind=kind).last() for kind in bundles.KINDS},
        "newcomers": Student.objects.filter(group__assignments=found)
        .exclude(variants__assignment=found)
        .count(),
        "can_make_pdf": can_make_pdf(),
    }
    return render(request, "pages/assignment.html", context)


@require_POST
def upload(request: HttpRequest, pk: int) -> HttpResponse:
    found, files, stored = own_assignment(request, pk), request.FILES.getlist("files"), 0
    for file in files:
        if (file.size or 0) > MAX_ZIP_BYTES:
            messages.error(request, f"{file.name}: {too_large(MAX_ZIP_BYTES)}")
        else:
            intake.accept(found, file, cast(User, request.user))
            stored += 1
    if stored:
        messages.success(request, _("Files stored: %(n)s.") % {"n": stored})
    elif not files:
        messages.error(request, _("Choose at least one file."))
    return redirect("assignment", pk)


def settings(request: HttpRequest, pk: int) -> HttpResponse:
    found = own_assignment(request, pk)
    form = SettingsForm(found, request.POST if request.method == "POST" else None)
    if form.is_valid():
        with transaction.atomic():
            intake.mark_again(form.save())
        return redirect("assignment", pk)
    return render(request, "pages/settings.html", {"assignment": found, "form": form})


@require_GET
def download_gradebook(request: HttpRequest, pk: int) -> FileResponse:
    found = own_assignment(request, pk)
    with translation.override(found.language):
        stem = file_stem(_("Gradebook") + " " + found.title)
        return workbook_response(stem, gradebook(report_for(found)))


@require_POST
def request_bundle(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    bundles.request_bundle(own_assignment(request, pk), kind)
    return redirect("assignment", pk)


@require_GET
def download_bundle(request: HttpRequest, pk: int) -> FileResponse:
    job = own(request, Job, pk)
    if not job.result:
        raise Http404
    name = file_stem(f"{job.kind} {job.assignment.title}") + ".zip"
    return FileResponse(job.result.open("rb"), as_attachment=True, filename=name)


def submission(request: HttpRequest, pk: int) -> HttpResponse:
    found = own(request, Submission, pk)
    form = OwnerForm(found.assignment, request.POST if request.method == "POST" else None)
    if found.answers is not None and form.is_valid():
        intake.give_to(found, form.cleaned_data["variant"])
        return redirect("assignment", found.assignment_id)
    context: dict[str, Any] = {"submission": found, "assignment": found.assignment, "form": form}
    if result := result_of(found):
        context |= feedback_context(found.assignment.title, found.assignment.method, result)
        context["defence"] = result.for_defence(found.assignment.method)
        context["remarks"] = wording.remarks(result)
    return render(request, "pages/submission.html", context)


@require_GET
def download_original(request: HttpRequest, pk: int) -> FileResponse:
    found = own(request, Submission, pk)
    # A zip's member that could not be taken out comes back inside its zip.
    name = found.upload.name if found.file.name == found.upload.file.name else found.path
    return FileResponse(
        found.file.open("rb"),
        as_attachment=True,
        filename=name.rpartition("/")[2],
        content_type="application/octet-stream",
    )


@require_GET
def download_feedback(request: HttpRequest, pk: int) -> FileResponse:
    found = own(request, Submission, pk)
    with translation.override(found.assignment.language):
        result = result_of(found)
        if result is None:
            raise Http404
        sheet = feedback_sheet(found.assignment.title, found.assignment.method, result)
    return sheet_response(file_stems([result.task.student])[0], sheet)
