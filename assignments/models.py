import json
import secrets
from functools import lru_cache

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from assignments.roster import MAX_TEXT, Person
from assignments.variants import Task
from calc.building import build
from calc.method import Method
from calc.questions import Question


class Course(models.Model):
    name = models.CharField(_("Name of the course"), max_length=MAX_TEXT)
    instructors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="courses")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("-id",)

    def __str__(self) -> str:
        return self.name


class Group(models.Model):
    course = models.ForeignKey(Course, models.PROTECT, related_name="groups")
    name = models.CharField(max_length=MAX_TEXT, blank=True)

    class Meta:
        ordering = ("name",)
        constraints = (models.UniqueConstraint(fields=("course", "name"), name="one_group_a_name"),)

    def __str__(self) -> str:
        return self.name or str(_("No group"))


class Student(models.Model):
    group = models.ForeignKey(Group, models.PROTECT, related_name="students")
    name = models.TextField()
    record_book = models.CharField(max_length=MAX_TEXT, blank=True)
    email = models.CharField(max_length=MAX_TEXT, blank=True)
    picked_variant = models.CharField(max_length=MAX_TEXT, blank=True)

    class Meta:
        ordering = ("id",)  # The roster's order, which gives the list number.

    def __str__(self) -> str:
        return self.name

    def as_person(self) -> Person:
        return Person(self.name, self.record_book, self.group.name, self.email, self.picked_variant)


@lru_cache(maxsize=32)
def _built(snapshot: str) -> Method:
    return build(json.loads(snapshot))


class Assignment(models.Model):
    course = models.ForeignKey(Course, models.PROTECT, related_name="assignments")
    groups = models.ManyToManyField(Group, verbose_name=_("Groups"), related_name="assignments")
    title = models.CharField(_("Title"), max_length=MAX_TEXT)
    # The method and its tables as issued, so that no upgrade changes a task already handed out.
    snapshot = models.JSONField()
    language = models.CharField(
        _("Language of the sheets"), max_length=8, choices=settings.LANGUAGES, default="uk"
    )
    max_points = models.FloatField(
        _("Points for the whole work"),
        default=100,
        validators=[MinValueValidator(0.01), MaxValueValidator(10_000)],
    )
    tolerance = models.FloatField(
        _("Tolerance, per cent"),
        default=1,
        validators=[MinValueValidator(0), MaxValueValidator(100)],
    )
    carried_credit = models.FloatField(
        _("Credit for a carried step, 0 to 1"),
        default=0.8,
        validators=[MinValueValidator(0), MaxValueValidator(1)],
    )
    # By id, only where they differ from the method's own.
    section_weights = models.JSONField(default=dict)
    step_weights = models.JSONField(default=dict)
    step_tolerances = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("-id",)

    def __str__(self) -> str:
        return self.title

    @property
    def method(self) -> Method:
        return _built(json.dumps(self.snapshot))

    def issued(self) -> list["Variant"]:
        return list(self.variants.select_related("student__group"))


def new_token() -> str:
    return secrets.token_hex(12)


class Variant(models.Model):
    """One student's task, with the inputs as they were issued."""

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="variants")
    student = models.ForeignKey(Student, models.PROTECT, related_name="variants")
    code = models.CharField(max_length=30)
    inputs = models.JSONField()
    questions = models.JSONField(default=list)
    # Written into the workbook, to find the student after a change of name or record book.
    token = models.CharField(max_length=32, unique=True, default=new_token)

    class Meta:
        ordering = ("student_id",)
        constraints = (
            models.UniqueConstraint(fields=("assignment", "student"), name="one_variant_a_student"),
        )

    def __str__(self) -> str:
        return f"{self.student.name} ({self.student.record_book or self.code})"

    def as_task(self) -> Task:
        questions = tuple(map(Question.from_json, self.questions))
        return Task(self.student.as_person(), self.code, self.inputs, self.token, questions)
