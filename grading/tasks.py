"""The Celery tasks: do what a row of the job table says."""

from collections.abc import Callable
from queue import SimpleQueue

from config.celery import app
from grading import bundles, intake, jobs
from grading.job_process import JobProcess
from grading.models import Job

WORK: dict[str, Callable[[Job], None]] = {
    Job.Kind.UNPACK: intake.unpack,
    Job.Kind.MARK: intake.read_and_mark,
    Job.Kind.HANDOUTS: bundles.make_handouts,
    Job.Kind.FEEDBACK: bundles.make_feedback,
    Job.Kind.SHEETS: bundles.make_sheets,
    Job.Kind.KEY: bundles.make_key,
    Job.Kind.SOLUTIONS: bundles.make_solutions,
    Job.Kind.SOLUTION: bundles.make_solution,
}


# Set in a server that does its own jobs, whose one worker only passes them on.
marker: JobProcess | None = None
printer: SimpleQueue[int] | None = None


def do(job_id: int) -> None:
    jobs.run(job_id, lambda job: WORK[job.kind](job))


@app.task(name=jobs.TASK)
def run_job(job_id: int) -> None:
    if marker is None:
        do(job_id)
    elif Job.objects.filter(pk=job_id, kind=Job.Kind.MARK).exists():
        marker.run(job_id, jobs.TIME_LIMIT)
    else:
        marker.run(job_id)


@app.task(name=jobs.PRINT_TASK)
def print_job(job_id: int) -> None:
    (printer.put if printer else do)(job_id)
