from django.urls import include, path

from grading import (
    bundles,
    course_views,
    download_views,
    record_views,
    solution_views,
    student_views,
    submission_views,
    views,
)
from grading.lms import views as lms_views

course = [
    path("gradebook/", course_views.gradebook, name="course_gradebook"),
    path("gradebook.xlsx", course_views.download_gradebook, name="course_workbook"),
    path("list.xlsx", course_views.download_official_list, {"pdf": False}, name="official_xlsx"),
    path("list.pdf", course_views.download_official_list, {"pdf": True}, name="official_pdf"),
]
assignment = [
    path("", views.assignment, name="assignment"),
    path("progress/", views.progress, name="progress"),
    path("steps/", views.steps, name="heat_map"),
    path("plots/", views.plots, name="plots"),
    path("upload/", views.upload, name="upload"),
    path("settings/", views.settings, name="settings"),
    path("release/", views.switch, {"flag": "released"}, name="release"),
    path("archive/", views.switch, {"flag": "archived"}, name="archive"),
    path("gradebook/", download_views.download_gradebook, name="gradebook"),
    path("lms/", lms_views.learning_systems, name="learning_systems"),
    path("cloze/", lms_views.download_cloze, name="cloze"),
    path("variants/", download_views.print_variants, name="assignment_variants"),
    path("links/", download_views.download_links, name="links"),
    *(
        path(f"{kind}/", download_views.request_bundle, {"kind": kind.value}, name=f"make_{kind}")
        for kind in bundles.KINDS
    ),
]
submission = [
    path("", submission_views.submission, name="submission"),
    path("cells/", submission_views.original_cells, name="original_cells"),
    path("flag/", submission_views.decide_flag, name="decide_flag"),
    path("steps/<slug:step>/", submission_views.override_step, name="override_step"),
    path("original/", download_views.download_original, name="original"),
    path("feedback/", download_views.download_feedback, name="feedback"),
]
student = [
    path("", student_views.home, name="student"),
    path("task/", student_views.task_sheet, name="student_task_sheet"),
    path("workbook/", student_views.workbook, name="student_workbook"),
    path("upload/", student_views.upload, name="student_upload"),
    path("form/", student_views.form, name="student_form"),
    path("solution/", student_views.solution, name="student_solution"),
    path("draft/", student_views.draft, name="student_draft"),
    path("attempts/<int:pk>/", student_views.attempt, name="student_attempt"),
    path("attempts/<int:pk>/feedback/", student_views.feedback, name="student_feedback"),
    path("attempts/<int:pk>/original/", student_views.original, name="student_original"),
]

urlpatterns = [
    path("courses/<int:pk>/", include(course)),
    path("assignments/<int:pk>/", include(assignment)),
    path("bundles/<int:pk>/", download_views.download_bundle, name="bundle"),
    path("variants/<int:pk>/", record_views.student_record, name="record"),
    path("bundles/<int:pk>/progress/", solution_views.job, name="job"),
    path("variants/<int:pk>/solution/", solution_views.solution, name="solution"),
    path(
        "variants/<int:pk>/drawings/<slug:part>.<slug:suffix>",
        solution_views.drawing,
        name="drawing",
    ),
    path("variants/<int:pk>/revoke/", record_views.revoke_link, name="revoke_link"),
    path("submissions/<int:pk>/", include(submission)),
    path("s/<slug:link>/", include(student)),
]
