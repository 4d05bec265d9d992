"""An assignment's report, from the database."""

from dataclasses import dataclass, field

from django.db.models import Max
from django.utils.translation import gettext as _

from assignments.models import Assignment
from grading.answer_files.hand_ins import HandIn
from grading.batch import failure_message
from grading.models import Job, Mark, Submission
from grading.report import Report, Result, choose_hand_ins, flag_shared_mistakes


@dataclass
class StoredHandIn(HandIn):
    submission_id: int | None = field(default=None, kw_only=True)


def hand_in_of(
    submission: Submission, owner: int | None = None, state: str = Job.State.DONE
) -> StoredHandIn:
    """`state` is that of its latest job. Until that is done, no earlier mark speaks for it."""
    problem = submission.problem
    if state == Job.State.FAILED:
        problem = failure_message()
    elif state != Job.State.DONE:
        problem = _("waiting to be marked")
    return StoredHandIn(
        submission.path,
        submission.row,
        owner,
        submission.sheet(),
        problem,
        submission.notes,
        submission.named_for,
        (submission.upload_id, *submission.order),
        submission_id=submission.pk,
    )


def report_for(assignment: Assignment) -> Report:
    variants = assignment.issued()
    owners: dict[int | None, int] = {variant.pk: index for index, variant in enumerate(variants)}
    results = [Result(variant.as_task(), assignment.max_points) for variant in variants]
    # Jobs are read after submissions and before marks, so a job that ends meanwhile leaves no hole.
    submissions = list(assignment.submissions.all())
    states = dict(assignment.jobs.filter(kind=Job.Kind.MARK).values_list("submission_id", "state"))
    hand_ins = []
    for submission in submissions:
        state = states.get(submission.pk, Job.State.DONE)
        if submission.is_read or state == Job.State.FAILED:
            hand_ins.append(hand_in_of(submission, owners.get(submission.variant_id), state))
    leftovers = choose_hand_ins(results, hand_ins)
    unopened = assignment.uploads.filter(submissions=None, jobs__state=Job.State.FAILED)
    leftovers += [(HandIn(upload.name), failure_message()) for upload in unopened.distinct()]

    latest = assignment.submissions.values("pk").annotate(last=Max("marks")).values("last")
    marks = {mark.submission_id: mark for mark in Mark.objects.filter(pk__in=latest)}
    for result in results:
        counted = result.hand_in
        if (
            isinstance(counted, StoredHandIn)
            and not counted.problem
            and counted.submission_id in marks
        ):
            result.mark = marks[counted.submission_id].as_sheet_mark()
    flag_shared_mistakes(assignment.method, results)
    return Report(assignment.title, assignment.method, results, leftovers)


def result_of(submission: Submission) -> Result | None:
    """One submission with its current mark, whether or not it is the one that counts."""
    job, mark = submission.jobs.last(), submission.marks.last()
    if submission.variant is None or mark is None or (job and job.state != Job.State.DONE):
        return None
    task, max_points = submission.variant.as_task(), submission.assignment.max_points
    return Result(task, max_points, hand_in_of(submission), mark.as_sheet_mark())
