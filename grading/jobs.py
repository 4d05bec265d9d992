"""The life of a job: queued, taken by one worker, finished once, and never forgotten."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone, translation
from kombu.exceptions import OperationalError

from config.celery import app
from grading.models import Job

log = logging.getLogger(__name__)

TASK = "grading.run_job"
MAX_ATTEMPTS = 3
# A job not heard from for this long has lost its message or its worker.
LEASE = timedelta(minutes=2)


class TakenOverError(Exception):
    """The job's lease ran out, and another attempt has begun."""


def enqueue(jobs: Iterable[Job]) -> list[Job]:
    """Store the jobs, and wake a worker once the transaction is committed."""
    stored = Job.objects.bulk_create(jobs)
    transaction.on_commit(lambda: _send([job.pk for job in stored]))
    return stored


def _send(ids: Iterable[int]) -> None:
    try:
        for job_id in ids:
            app.send_task(TASK, (job_id,))
    except OperationalError as error:
        log.warning("The broker is down, so jobs wait in the table: %s", error)


def run(job_id: int, work: Callable[[Job], None]) -> None:
    """Do the job if nobody else has. A repeated message finds nothing to take."""
    with transaction.atomic():
        taken = Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(
            state=Job.State.RUNNING, attempts=F("attempts") + 1, touched_at=timezone.now()
        )
        if not taken:
            return
        job = Job.objects.select_related("assignment").get(pk=job_id)
    try:
        with translation.override(job.assignment.language):
            work(job)
    except TakenOverError:
        log.warning("Job %s was taken over", job)
    except Exception as error:
        log.exception("Job %s failed", job)
        _release(_mine(job), f"{type(error).__name__}: {error}")
        _send([job.pk])


def _mine(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)


def report_progress(job: Job, **fields: Any) -> None:
    """Also renews the lease."""
    if not _mine(job).update(touched_at=timezone.now(), **fields):
        raise TakenOverError


def finish(job: Job, **fields: Any) -> None:
    report_progress(job, state=Job.State.DONE, error="", **fields)


@contextmanager
def finishing(job: Job) -> Iterator[None]:
    """What is written inside is stored together with the job's end, or not at all."""
    with transaction.atomic():
        finish(job)
        yield


def _release(running: QuerySet[Job], error: str) -> None:
    running.filter(attempts__gte=MAX_ATTEMPTS).update(state=Job.State.FAILED, error=error)
    running.update(state=Job.State.QUEUED, error=error)


def requeue(older_than: timedelta = LEASE) -> None:
    """Send again every unfinished job that has been silent for so long."""
    silent = Job.objects.filter(touched_at__lte=timezone.now() - older_than)
    _release(silent.filter(state=Job.State.RUNNING), "its worker stopped")
    waiting = silent.filter(state=Job.State.QUEUED)
    ids = list(waiting.values_list("pk", flat=True))
    waiting.update(touched_at=timezone.now())
    _send(ids)
