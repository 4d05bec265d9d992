from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from assignments import issuing
from assignments.access import own, own_assignment, own_course
from assignments.downloads import sheet_response, workbook_response
from assignments.enrolment import enrol
from assignments.forms import AssignmentForm, CourseForm, RosterForm
from assignments.handouts import task_sheet
from assignments.models import Course, Variant
from assignments.reading.tables import MAX_BYTES
from assignments.roster import read_roster
from assignments.variants import file_stems
from assignments.workbook import answer_workbook
from calc.errors import InputError


def courses(request: HttpRequest) -> HttpResponse:
    form = CourseForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with transaction.atomic():
            created = form.save()
            created.instructors.add(request.user)
        return redirect("course", created.pk)
    mine = Course.objects.filter(instructors=request.user.pk).prefetch_related("assignments")
    return render(request, "pages/courses.html", {"courses": mine, "form": form})


@require_GET
def course(request: HttpRequest, pk: int) -> HttpResponse:
    return _course_page(request, own_course(request, pk), RosterForm())


def _course_page(request: HttpRequest, course: Course, form: RosterForm) -> HttpResponse:
    groups = course.groups.prefetch_related("students")
    return render(request, "pages/course.html", {"course": course, "groups": groups, "form": form})


@require_POST
def import_roster(request: HttpRequest, pk: int) -> HttpResponse:
    course, form = own_course(request, pk), RosterForm(request.POST, request.FILES)
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            people = read_roster(file.read(MAX_BYTES + 1))
            added = enrol(course, people, form.cleaned_data["group"])
        except InputError as error:
            form.add_error("file", f"{file.name}: {error}")
        else:
            counts = {"read": len(people), "added": added}
            messages.success(request, _("Students in the file: %(read)s. New: %(added)s.") % counts)
            return redirect("course", pk)
    return _course_page(request, course, form)


def new_assignment(request: HttpRequest, pk: int) -> HttpResponse:
    course = own_course(request, pk)
    form = AssignmentForm(course, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            issuing.issue(
                form.instance,
                form.cleaned_data["method"],
                form.cleaned_data["groups"],
                questions=form.cleaned_data["questions"] or 0,
            )
        except InputError as error:
            form.add_error(None, str(error))
        else:
            return redirect("assignment", form.instance.pk)
    return render(request, "pages/new_assignment.html", {"course": course, "form": form})


@require_POST
def issue_to_newcomers(request: HttpRequest, pk: int) -> HttpResponse:
    try:
        count = issuing.issue_to_newcomers(own_assignment(request, pk))
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, _("New variants issued: %(n)s.") % {"n": count})
    return redirect("assignment", pk)


@require_GET
def download_task_sheet(request: HttpRequest, pk: int) -> FileResponse:
    variant = own(request, Variant, pk)
    assignment, task = variant.assignment, variant.as_task()
    with translation.override(assignment.language):
        sheet = task_sheet(assignment.method, task, assignment.title)
    return sheet_response(file_stems([task.student])[0], sheet)


@require_GET
def download_workbook(request: HttpRequest, pk: int) -> FileResponse:
    variant = own(request, Variant, pk)
    assignment, task = variant.assignment, variant.as_task()
    with translation.override(assignment.language):
        content = answer_workbook(assignment.method, task, assignment.title)
    return workbook_response(file_stems([task.student])[0], content)
