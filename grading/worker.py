"""The threads that let one server process do its own jobs."""

import logging
import threading
import time
from datetime import timedelta

from django.conf import settings
from django.db import connection

from config.celery import app
from grading import jobs

log = logging.getLogger(__name__)

SWEEP_SECONDS = 15


def start_background_work() -> None:
    # With no Redis there is no other worker, so whatever is unfinished now has been orphaned.
    jobs.requeue(jobs.LEASE if settings.REDIS_URL else timedelta(0))
    if settings.SERVER_WORKS_JOBS:
        threading.Thread(target=_work, name="worker", daemon=True).start()
    threading.Thread(target=_sweep, name="sweeper", daemon=True).start()


def _work() -> None:
    # No limit on prefetch: a worker that polls stalls for seconds whenever it reaches one.
    prefetch = 1 if settings.REDIS_URL else 0
    worker = app.WorkController(
        pool="solo",
        concurrency=1,
        prefetch_multiplier=prefetch,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()


def _sweep() -> None:
    while True:
        time.sleep(SWEEP_SECONDS)
        try:
            jobs.requeue()
        except Exception:
            log.exception("Looking for stalled jobs failed")
        finally:
            connection.close()
