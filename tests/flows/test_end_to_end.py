"""The main job over HTTP, against real processes on loopback with a real Celery worker."""

import os
import re
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
import requests

from tests.by_hand import work
from tests.files import fill_in, opened, pdf_text, records, unzipped, xlsx, zipped

ROOT = Path(__file__).parents[2]
CODES = [f"{7 * number % 100:02}" for number in range(1, 31)]


def until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.2)
    return found


class Processes:
    def __init__(self, folder):
        self.folder, self.running = folder, []
        self.env = os.environ | {
            "SHYFR_DATA": str(folder),
            "DJANGO_SETTINGS_MODULE": "config.settings",
        }

    def start(self, *command, ready):
        """Start a process, and return the match of `ready` in its output."""
        log = self.folder / f"{len(self.running)}.log"
        with log.open("w") as file:
            process = subprocess.Popen(command, cwd=ROOT, env=self.env, stdout=file, stderr=file)
        self.running.append(process)

        def started():
            text = log.read_text(errors="replace")
            assert process.poll() is None, text
            return re.search(ready, text, re.DOTALL)

        return until(started)

    def serve(self):
        ready = r"(http://\S+)/.*Password: (\S+).*Stop it"
        return self.start(sys.executable, "manage.py", "serve", "--port", "0", ready=ready).groups()


@pytest.fixture
def processes(tmp_path):
    started = Processes(tmp_path)
    yield started
    for process in reversed(started.running):
        process.kill()
        process.wait()


class Browser(requests.Session):
    def __init__(self, address, password):
        super().__init__()
        self.address, self.trust_env = address, False
        self.open("/login/")
        self.submit("/login/", username="instructor", password=password)

    def open(self, path):
        response = self.get(self.address + path, timeout=60)
        response.raise_for_status()
        return response

    def submit(self, path, files=None, **fields):
        fields["csrfmiddlewaretoken"] = self.cookies["csrftoken"]
        response = self.post(self.address + path, fields, files=files, timeout=60)
        response.raise_for_status()
        return response

    def idle_page(self):
        return until(
            lambda: "Jobs left" not in (text := self.open("/assignments/1/").text) and text
        )


def start_redis(processes, redis_server):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = str(probe.getsockname()[1])
    options = ("--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", str(processes.folder))
    processes.start(redis_server, *options, ready="Ready to accept")
    # The server does no jobs itself, so that marks prove that the messages went through Redis.
    processes.env |= {"REDIS_URL": f"redis://127.0.0.1:{port}/0", "SHYFR_WORKER": "off"}


@pytest.mark.parametrize("broker", ["embedded", "redis"])
def test_from_roster_to_gradebook(broker, processes, request, pango):
    if broker == "redis":
        start_redis(processes, request.getfixturevalue("redis_server"))
    browser = Browser(*processes.serve())
    browser.submit("/", name="Mechanics")
    roster = [["ПІБ", "Шифр"], *([f"Зразок {code}", f"ЕТ-25/0{code}"] for code in CODES)]
    browser.submit("/courses/1/roster/", files={"file": ("roster.xlsx", xlsx(roster))})
    browser.submit(
        "/courses/1/assignments/new/",
        method="switch-drive",
        groups=1,
        language="uk",
        max_points=100,
    )
    page = browser.submit("/assignments/1/handouts/").text
    if broker == "redis":
        assert "Jobs left: 1" in page
        worker = ("-m", "celery", "-A", "config", "worker", "--pool", "solo", "--loglevel", "info")
        processes.start(sys.executable, *worker, ready="Connected to redis")
    issued = unzipped(browser.open(re.search(r"/bundles/\d+/", browser.idle_page())[0]).content)
    assert len(issued) == 60

    sheets = [work(code, digits=3 + n % 2, spare=n % 2) for n, code in enumerate(CODES)]
    sheets[0] = work(CODES[0], 4, T3=lambda right: 1000 * right)
    sheets[1] = dict(list(sheets[1].items())[:31])
    # The files' names say nothing, so each is matched by its hidden mark.
    files = [
        (f"answers ({n}).xlsx", fill_in(issued[f"Зразок_{code}_ЕТ-25-0{code}.xlsx"], sheet))
        for n, (code, sheet) in enumerate(zip(CODES, sheets, strict=True))
    ]
    sent = [("cut.xlsx", files[0][1][:500]), *files[:15], ("rest.zip", zipped(dict(files[15:])))]
    browser.submit("/assignments/1/upload/", files=[("files", file) for file in sent])
    page = browser.idle_page()

    book = opened(browser.open("/assignments/1/gradebook/").content)
    summary = records(book["Підсумок"])
    assert [row["Варіант"] for row in summary] == CODES
    # (89 + 3·0.8) / 93 for the slip, and 31 / 93 for the unfinished sheet.
    assert [row["Бали"] for row in summary] == [98.28, 33.33, *[100] * 28]
    assert (summary[1]["ECTS"], summary[1]["Національна оцінка"]) == ("F", "незадовільно")
    assert [row["Файл"] for row in records(book["Незараховані файли"])] == ["cut.xlsx"]
    text = pdf_text(browser.open(re.search(r"/submissions/\d+/feedback/", page)[0]).content)
    for part in (
        "Зразок 07",
        "98,28",
        "Перший хибний крок Момент на валу фрикціона",
        "порядок числа",
        "ω",
    ):
        assert part in text


def test_jobs_left_from_before_a_start_are_done_and_the_password_is_shown_once(processes):
    subprocess.run([sys.executable, "manage.py", "demo"], cwd=ROOT, env=processes.env, check=True)
    _, password = processes.serve()
    processes.running[0].kill()
    address, again = processes.serve()
    assert again == "unchanged;"
    assert "Marked: 30 of 30." in Browser(address, password).idle_page()
