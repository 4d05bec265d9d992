import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assignments.models import Assignment, Course
from grading.models import Job
from grading.tasks import run_job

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


@pytest.fixture
def assignment(client, django_user_model):
    """The switch drive, issued to two students by the instructor whom `client` is logged in as."""
    client.force_login(django_user_model.objects.create_user("teacher"))
    client.post("/", {"name": "Mechanics"})
    course = Course.objects.get()
    load_roster(client, course)
    form = {
        "method": "switch-drive",
        "language": "en",
        "max_points": 60,
        "groups": course.groups.get().pk,
    }
    client.post(f"/courses/{course.pk}/assignments/new/", form)
    return Assignment.objects.get()
