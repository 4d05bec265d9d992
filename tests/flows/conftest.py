import uuid

import psycopg
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from assignments.models import Assignment, Course
from grading.models import Job
from grading.tasks import run_job
from tests.conftest import need
from tests.flows import postgres
from tests.flows.servers import Processes

ROSTER = "ПІБ;Шифр\n<i>Зразок</i> Перший;20047\nПриклад Другий;20012".encode()


def do_jobs():
    """In place of a worker. tests/flows/test_end_to_end.py has real ones."""
    while job := Job.objects.filter(state=Job.State.QUEUED).first():
        run_job(job.pk)


def upload(client, assignment, files):
    sent = [SimpleUploadedFile(name, data) for name, data in files.items()]
    return client.post(f"/assignments/{assignment.pk}/upload/", {"files": sent})


def load_roster(client, course, data=ROSTER):
    file = SimpleUploadedFile("roster.csv", data)
    return client.post(f"/courses/{course.pk}/roster/", {"file": file}, follow=True)


def download(client, url):
    return b"".join(client.get(url).streaming_content)


def issue(client, course, **terms):
    groups = [group.pk for group in course.groups.all()]
    form = {"method": "switch-drive", "language": "en", "max_points": 60, "groups": groups}
    response = client.post(f"/courses/{course.pk}/assignments/new/", form | terms)
    assert response.status_code == 302, response.context["form"].errors
    return Assignment.objects.first()


def send(variant, data, name="answers.csv"):
    """A student's upload, read and waiting to be confirmed. Gives the address of its page."""
    response = Client().post(f"/s/{variant.link}/upload/", {"file": SimpleUploadedFile(name, data)})
    do_jobs()
    return response.url


def hand_in(variant, data):
    url = send(variant, data)
    assert Client().post(url).status_code == 302
    return url


@pytest.fixture
def course(client, django_user_model):
    """With two students, and the instructor whom `client` is logged in as."""
    client.force_login(django_user_model.objects.create_user("teacher"))
    client.post("/", {"name": "Mechanics"})
    load_roster(client, Course.objects.get())
    return Course.objects.get()


@pytest.fixture
def assignment(client, course):
    return issue(client, course)


@pytest.fixture
def processes(tmp_path):
    started = Processes(tmp_path)
    yield started
    started.stop()


@pytest.fixture(scope="session")
def postgres_server():
    need(postgres.programs(), "PostgreSQL")
    with postgres.running() as url:
        yield url


@pytest.fixture
def postgres_url(postgres_server):
    name = f"db{uuid.uuid4().hex}"
    with psycopg.connect(postgres_server + "postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return postgres_server + name
