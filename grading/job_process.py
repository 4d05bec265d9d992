"""A child process for the jobs of a server that has no separate workers.

Pages keep the server's own core, and a file that kills its job or never ends costs only the child.
The child imports this module before Django is set up, so models are imported late.
"""

import multiprocessing
import os
import signal
import threading
from multiprocessing.process import BaseProcess
from typing import Any

import django


class JobProcess:
    """Does one job at a time, for one thread. It is started when needed, and after a death."""

    def __init__(self) -> None:
        self._child: BaseProcess | None = None

    def start(self) -> BaseProcess:
        if self._child is None or not self._child.is_alive():
            context = multiprocessing.get_context("spawn")  # A fork would copy threads' locks.
            self._pipe, other_end = context.Pipe()
            self._child = context.Process(target=_serve, args=[other_end], daemon=True)
            self._child.start()
            other_end.close()
        return self._child

    def run(self, job_id: int, time_limit: float | None = None) -> None:
        from grading import jobs

        child = self.start()
        try:
            self._pipe.send(job_id)
            if not self._pipe.poll(time_limit):
                raise TimeoutError
            to_send = self._pipe.recv()
        except (EOFError, OSError):
            child.kill()
            child.join()
            jobs.interrupted(job_id)
        else:
            jobs.send(to_send)


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which ends this.
    threading.Thread(target=_end_with_server, daemon=True).start()
    django.setup()
    from django.db import close_old_connections

    from grading import jobs, tasks

    while True:
        try:
            job_id = pipe.recv()
        except EOFError:
            return
        jobs.outbox = []
        close_old_connections()
        tasks.do(job_id)
        pipe.send(jobs.outbox)


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
