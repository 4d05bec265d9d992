"""The one Celery task: do what a row of the job table says."""

from collections.abc import Callable

from config.celery import app
from grading import bundles, intake, jobs
from grading.models import Job

WORK: dict[str, Callable[[Job], None]] = {
    Job.Kind.UNPACK: intake.unpack,
    Job.Kind.MARK: intake.read_and_mark,
    Job.Kind.HANDOUTS: bundles.make_handouts,
    Job.Kind.FEEDBACK: bundles.make_feedback,
}


@app.task(name=jobs.TASK)
def run_job(job_id: int) -> None:
    jobs.run(job_id, lambda job: WORK[job.kind](job))
