import uuid
from typing import Any, NoReturn

from django.conf import settings
from django.db import models
from django.utils import timezone

from assignments.models import Assignment, Variant
from grading.marking.marks import Answer, SheetMark


def stored_name(instance: models.Model, filename: str) -> str:
    """Users' file names are kept in the database, and never reach the file system."""
    name = uuid.uuid4().hex
    return f"{name[:2]}/{name}"


class Upload(models.Model):
    """A file exactly as it arrived: one student's answers, a table of many, or a zip."""

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="uploads")
    name = models.TextField()
    file = models.FileField(upload_to=stored_name)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Submission(models.Model):
    """One student's answers out of an upload, or a file in which none could be found."""

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="submissions")
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="submissions")
    variant = models.ForeignKey(Variant, models.PROTECT, null=True, related_name="submissions")
    path = models.TextField()
    file = models.FileField(upload_to=stored_name)
    row = models.PositiveIntegerField(null=True)
    order = models.JSONField(default=list)  # Within its upload, a later file sorts higher.
    is_read = models.BooleanField(default=False)
    answers = models.JSONField(null=True)
    problem = models.TextField(blank=True)
    notes = models.JSONField(default=list)
    named_for = models.TextField(blank=True)

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return self.path

    def sheet(self) -> dict[str, Answer] | None:
        if self.answers is None:
            return None
        return {name: Answer(**answer) for name, answer in self.answers.items()}


class AppendOnlyError(Exception):
    def __init__(self) -> None:
        super().__init__("a mark is never changed or deleted: add a new one")


class MarkQuerySet(models.QuerySet["Mark"]):
    def update(self, **fields: Any) -> NoReturn:
        raise AppendOnlyError

    def delete(self) -> NoReturn:
        raise AppendOnlyError


class Mark(models.Model):
    """Marks are a history. A submission's latest one is its current mark."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="marks")
    score = models.FloatField()
    steps = models.JSONField()
    flags = models.JSONField()
    policy = models.JSONField()  # The settings that it was made with.
    created_at = models.DateTimeField(auto_now_add=True)

    objects = MarkQuerySet.as_manager()

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return f"{self.score:g}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk is not None:
            raise AppendOnlyError
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise AppendOnlyError

    def as_sheet_mark(self) -> SheetMark:
        return SheetMark.from_json(self.score, self.steps, self.flags)


class Job(models.Model):
    """Work to be done. This table is the truth; a message in the broker only points at a row."""

    class Kind(models.TextChoices):
        UNPACK = "unpack"
        MARK = "mark"
        HANDOUTS = "handouts"
        FEEDBACK = "feedback"

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    UNFINISHED = (State.QUEUED, State.RUNNING)

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="jobs")
    kind = models.CharField(max_length=20, choices=Kind)
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="jobs")
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="jobs")
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    # When it was last sent to the broker, taken by a worker, or heard from.
    touched_at = models.DateTimeField(default=timezone.now)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    result = models.FileField(upload_to=stored_name, blank=True)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"
