"""Deadline night on loopback: 300 students send a workbook within a minute, and confirm it.

It runs embedded, then on PostgreSQL with Redis, both of which it starts itself. Times are by the
clock, so run it on a quiet machine. It borrows the tests' servers.
"""

import re
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import requests

from benchmarks.group import worked_sheets
from benchmarks.timing import show_hardware, show_target
from calc import methods
from tests.files import fill_in, opened, zipped
from tests.flows import postgres
from tests.flows.servers import Browser, Processes, until

STUDENTS, SECONDS = 300, 60
POLL = 0.7  # As the student's page does.
BACKLOG = 600


def issue(servers: Any) -> tuple[Any, list[str], list[bytes]]:
    browser = Browser(*servers.serve())
    browser.submit("/", name="Benchmark")
    roster = "\n".join(f"Sample {20000 + number}" for number in range(STUDENTS))
    browser.submit("/courses/1/roster/", text=roster)
    browser.submit("/courses/1/assignments/new/", method="switch-drive", groups=1, language="en")
    links = [row[4] for row in opened(browser.open("/assignments/1/links/").content).active.values]
    method = methods.load("switch-drive")
    variants = [method.code_rule.inputs(str(number)) for number in range(STUDENTS)]
    sheets = worked_sheets(method, variants, np.random.default_rng(1))
    blanks = (browser.open(f"/variants/{pk}/workbook/").content for pk in range(1, STUDENTS + 1))
    return browser, links[1:], [fill_in(*pair) for pair in zip(blanks, sheets, strict=True)]


def student(link: str, workbook: bytes, at: float) -> tuple[float, float] | None:
    """Seconds from the start of the upload until a page shows that the file has been read and
    marked, and until its feedback is on the screen. None if a request failed."""
    time.sleep(max(0, at - time.monotonic()))
    start = time.monotonic()
    with requests.Session() as phone:
        phone.trust_env = False
        phone.hooks["response"].append(lambda response, **_: response.raise_for_status())
        try:
            page = phone.post(link + "upload/", files={"file": ("a.xlsx", workbook)}, timeout=60)
            while "is being read" in page.text:
                time.sleep(POLL)
                page = phone.get(page.url, timeout=60)
            marked = time.monotonic() - start  # One job stores the reading and the mark together.
            page = phone.post(page.url, timeout=60)
        except requests.RequestException:
            return None
    return (marked, time.monotonic() - start) if "Points:" in page.text else None


def rush(name: str, links: list[str], workbooks: list[bytes]) -> None:
    arrivals = time.monotonic() + 1 + np.random.default_rng(2).uniform(0, SECONDS, STUDENTS)
    with ThreadPoolExecutor(STUDENTS) as phones:
        waits = list(phones.map(student, links, workbooks, arrivals))
    done = [wait for wait in waits if wait is not None]
    (median, _), (marked, shown) = np.percentile(done, [50, 95], axis=0)
    print(f"{name}: median from upload to mark {median:.2f} s")
    show_target("  students with a failed request", len(waits) - len(done), most=0)
    show_target("  95th percentile, s", marked, most=2)
    print(f"  95th percentile until the feedback is shown: {shown:.2f} s")


def throughput(browser: Any, workbooks: list[bytes]) -> float:
    """Files a second, over the middle of a long queue."""
    members = {f"{n}.xlsx": workbooks[n % STUDENTS] for n in range(BACKLOG)}
    browser.submit("/assignments/1/upload/", files={"files": ("all.zip", zipped(members))})

    def left() -> int:
        time.sleep(0.3)
        found = re.search(r"Jobs left: (\d+)", browser.open("/assignments/1/progress/").text)
        return int(found[1]) if found else 0

    until(lambda: 1 < left() < 0.9 * BACKLOG, 600)
    first, start = left(), time.monotonic()
    until(lambda: left() < 0.2 * BACKLOG, 600)
    rate = (first - left()) / (time.monotonic() - start)
    until(lambda: not left())
    return rate


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, postgres.running() as url:
        laptop, faculty = Processes(Path(folder) / "a"), Processes(Path(folder) / "b")
        try:
            rush("Embedded", *issue(laptop)[1:])
            laptop.stop()
            faculty.env["DATABASE_URL"] = url + "postgres"
            faculty.redis("redis-server")
            browser, links, workbooks = issue(faculty)
            faculty.worker()
            rush("PostgreSQL, Redis and one worker", links, workbooks)
            one = throughput(browser, workbooks)
            faculty.worker()
            two = throughput(browser, workbooks)
            print(
                f"Files a second: {one:.1f} with one worker, {two:.1f} with two (×{two / one:.2f})"
            )
        finally:
            laptop.stop()
            faculty.stop()
    show_hardware()


if __name__ == "__main__":
    main()
