"""Zips of a whole group's sheets. They take minutes for a large group, so each is a job."""

import tempfile
import zipfile
from collections.abc import Iterable

from django.core.files import File
from django.db import transaction

from assignments.handouts import Files, handouts
from assignments.models import Assignment
from grading import jobs
from grading.feedback import feedback_files
from grading.models import Job
from grading.stored_report import report_for

KINDS = (Job.Kind.HANDOUTS, Job.Kind.FEEDBACK)


@transaction.atomic
def request_bundle(assignment: Assignment, kind: str, site: str = "") -> Job:
    """A second click joins the job that is already waiting."""
    waiting = assignment.jobs.filter(kind=kind, state=Job.State.QUEUED).first()
    return (
        waiting or jobs.enqueue([Job(assignment=assignment, kind=kind, options={"site": site})])[0]
    )


def make_handouts(job: Job) -> None:
    assignment = job.assignment
    tasks = [variant.as_handout(job.options.get("site", "")) for variant in assignment.issued()]
    _store_zip(job, handouts(assignment.method, tasks, assignment.title), len(tasks))


def make_feedback(job: Job) -> None:
    report = report_for(job.assignment)
    _store_zip(job, feedback_files(report), len(report.results))


def _store_zip(job: Job, students: Iterable[Files], total: int) -> None:
    with tempfile.TemporaryFile() as file:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for done, files in enumerate(students, 1):
                for name, content in files.items():
                    archive.writestr(name, content)
                jobs.report_progress(job, done=done, total=total)
        job.result.save("bundle", File(file), save=False)
    jobs.finish(job, result=job.result.name)
