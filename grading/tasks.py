"""The Celery tasks: do what a row of the job table says."""

from collections.abc import Callable
from queue import SimpleQueue

from config.celery import app
from grading import bundles, intake, jobs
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


# Set in a server that does its own jobs. Its one worker passes printing on, and goes on marking.
printer: SimpleQueue[int] | None = None


@app.task(name=jobs.TASK)
def run_job(job_id: int) -> None:
    jobs.run(job_id, lambda job: WORK[job.kind](job))


@app.task(name=jobs.PRINT_TASK)
def print_job(job_id: int) -> None:
    (printer.put if printer else run_job)(job_id)
