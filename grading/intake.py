"""From an uploaded file to stored marks."""

from dataclasses import asdict
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.core.files.base import ContentFile
from django.db import transaction

from assignments.models import Assignment, Variant
from assignments.reading.archives import Entry, file_entries, is_archive
from calc.errors import InputError
from grading import jobs
from grading.answer_files.hand_ins import read_hand_ins
from grading.answer_files.owners import Owners
from grading.marking.marker import mark_sheets
from grading.marking.policy import Policy
from grading.models import Job, Mark, Submission, Upload


def policy_of(assignment: Assignment) -> Policy:
    return Policy(
        assignment.tolerance,
        assignment.carried_credit,
        assignment.step_tolerances,
        assignment.step_weights,
        assignment.section_weights,
    )


def accept(assignment: Assignment, file: "File[Any]", author: User | None) -> Upload:
    """Store a file before anything looks into it, and queue its job in the same transaction."""
    upload = Upload(assignment=assignment, name=file.name or "", author=author)
    upload.file.save("upload", file, save=False)
    with transaction.atomic():
        upload.save()
        jobs.enqueue([Job(assignment=assignment, kind=Job.Kind.UNPACK, upload=upload)])
    return upload


def unpack(job: Job) -> None:
    """A submission for each file in the upload, and a job for each, so that one fails alone."""
    upload, submissions = job.upload, []
    assert upload is not None
    with upload.file.open("rb") as file:
        zipped = is_archive(file)
        try:
            entries = file_entries(upload.name, file)
        except InputError as error:
            entries = iter([Entry(upload.name, problem=str(error))])
        for entry in entries:
            submission = Submission(
                assignment=job.assignment,
                upload=upload,
                path=entry.path,
                file=upload.file.name,
                order=list(entry.modified),
                problem=entry.problem,
            )
            if zipped and not entry.problem:
                submission.file.save("member", ContentFile(entry.data), save=False)
            submissions.append(submission)
            jobs.report_progress(job, done=len(submissions))
    with jobs.finishing(job):
        _queue_marking(Submission.objects.bulk_create(submissions))


def _queue_marking(submissions: list[Submission]) -> None:
    jobs.enqueue(
        Job(assignment_id=submission.assignment_id, kind=Job.Kind.MARK, submission=submission)
        for submission in submissions
    )


def read_and_mark(job: Job) -> None:
    first, assignment = job.submission, job.assignment
    assert first is not None
    was_read = first.is_read
    submissions = [first] if was_read else _read(first, assignment)
    ready = [
        (s, s.variant, sheet) for s in submissions if s.variant and (sheet := s.sheet()) is not None
    ]
    policy = policy_of(assignment)
    inputs, sheets = (
        [variant.as_task().marked_against for _, variant, _ in ready],
        [sheet for *_, sheet in ready],
    )
    marks = mark_sheets(assignment.method, policy, inputs, sheets)
    with jobs.finishing(job):
        for submission in [] if was_read else submissions:
            submission.save()
        Mark.objects.bulk_create(
            Mark(
                submission=submission,
                score=mark.score,
                steps=mark.steps_as_json(),
                flags=mark.flags,
                policy=asdict(policy),
            )
            for (submission, *_), mark in zip(ready, marks, strict=True)
        )
        # The settings were changed while this job ran, too late for it and too early for a regrade.
        if policy != policy_of(Assignment.objects.select_for_update().get(pk=assignment.pk)):
            _queue_marking([submission for submission, *_ in ready])


def _read(first: Submission, assignment: Assignment) -> list[Submission]:
    """The submission, read; and a new one for each further student in a table of many."""
    variants, data = assignment.issued(), b""
    if not first.problem:
        with first.file.open("rb") as file:
            data = file.read()
    entry = Entry(first.path, data, first.problem, tuple(first.order))
    owners = Owners([variant.as_task() for variant in variants])
    submissions: list[Submission] = []
    for hand_in in read_hand_ins(assignment.method, owners, entry):
        submission = first
        if submissions:
            submission = Submission(
                assignment=assignment,
                upload_id=first.upload_id,
                path=first.path,
                file=first.file.name,
            )
        submission.is_read, submission.row, submission.order = True, hand_in.row, hand_in.order
        submission.variant = None if hand_in.owner is None else variants[hand_in.owner]
        if hand_in.answers is not None:
            submission.answers = {name: a._asdict() for name, a in hand_in.answers.items()}
        submission.problem, submission.notes = hand_in.problem, hand_in.notes
        submission.named_for = hand_in.named_for
        submissions.append(submission)
    return submissions


@transaction.atomic
def give_to(submission: Submission, variant: Variant) -> None:
    """The instructor says whose a readable file is."""
    submission.variant, submission.problem, submission.named_for = variant, "", ""
    submission.save()
    _queue_marking([submission])


@transaction.atomic
def mark_again(assignment: Assignment) -> None:
    """Queue every matched submission, and what has failed. Earlier marks stay in the history."""
    failed = assignment.jobs.filter(state=Job.State.FAILED)
    ready = assignment.submissions.filter(variant__isnull=False, answers__isnull=False)
    stuck = assignment.submissions.filter(is_read=False, jobs__in=failed).exclude(
        jobs__state__in=Job.UNFINISHED
    )
    _queue_marking([*ready, *stuck.distinct()])
    unopened = assignment.uploads.filter(submissions=None, jobs__in=failed).exclude(
        jobs__state__in=Job.UNFINISHED
    )
    jobs.enqueue(
        Job(assignment=assignment, kind=Job.Kind.UNPACK, upload=u) for u in unopened.distinct()
    )
