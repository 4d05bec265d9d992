from django.urls import path

from assignments import people_views, views
from assignments.editor import views as editor

urlpatterns = [
    path("", views.courses, name="courses"),
    path("courses/<int:pk>/", views.course, name="course"),
    path("courses/<int:pk>/settings/", people_views.course_settings, name="course_settings"),
    path(
        "courses/<int:pk>/instructors/remove/",
        people_views.remove_instructor,
        name="remove_instructor",
    ),
    path("courses/<int:pk>/roster/", people_views.import_roster, name="import_roster"),
    path("courses/<int:pk>/students/", people_views.students, name="students"),
    path("courses/<int:pk>/students/new/", people_views.new_student, name="new_student"),
    path("students/<int:pk>/", people_views.student, name="edit_student"),
    path("students/<int:pk>/remove/", people_views.remove_student, name="remove_student"),
    path("courses/<int:pk>/assignments/new/", views.new_assignment, name="new_assignment"),
    path("courses/<int:pk>/methods/", editor.own_methods, name="own_methods"),
    path("courses/<int:pk>/methods/template/", editor.download_template, name="method_template"),
    path("methods/<int:pk>/", editor.method, name="method"),
    path("methods/<int:pk>/edit/", editor.edit, name="edit_method"),
    path("methods/<int:pk>/preview/", editor.preview, {"whole": False}, name="method_preview"),
    path("methods/<int:pk>/audit/", editor.preview, {"whole": True}, name="method_audit"),
    path("methods/<int:pk>/export/", editor.export, name="export_method"),
    path("methods/<int:pk>/variants/", editor.print_variants, name="method_variants"),
    path("assignments/<int:pk>/issue/", views.issue_to_newcomers, name="issue_to_newcomers"),
    path("variants/<int:pk>/task/", views.download_task_sheet, name="task_sheet"),
    path("variants/<int:pk>/workbook/", views.download_workbook, name="workbook"),
]
