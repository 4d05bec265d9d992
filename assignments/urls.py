from django.urls import path

from assignments import people_views, views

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
    path("assignments/<int:pk>/issue/", views.issue_to_newcomers, name="issue_to_newcomers"),
    path("variants/<int:pk>/task/", views.download_task_sheet, name="task_sheet"),
    path("variants/<int:pk>/workbook/", views.download_workbook, name="workbook"),
]
