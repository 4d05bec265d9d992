from django.urls import path

from assignments import views

urlpatterns = [
    path("", views.courses, name="courses"),
    path("courses/<int:pk>/", views.course, name="course"),
    path("courses/<int:pk>/roster/", views.import_roster, name="import_roster"),
    path("courses/<int:pk>/assignments/new/", views.new_assignment, name="new_assignment"),
    path("assignments/<int:pk>/issue/", views.issue_to_newcomers, name="issue_to_newcomers"),
    path("variants/<int:pk>/task/", views.download_task_sheet, name="task_sheet"),
    path("variants/<int:pk>/workbook/", views.download_workbook, name="workbook"),
]
