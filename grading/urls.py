from django.urls import path

from grading import views

urlpatterns = [
    path("assignments/<int:pk>/", views.assignment, name="assignment"),
    path("assignments/<int:pk>/upload/", views.upload, name="upload"),
    path("assignments/<int:pk>/settings/", views.settings, name="settings"),
    path("assignments/<int:pk>/gradebook/", views.download_gradebook, name="gradebook"),
    path(
        "assignments/<int:pk>/handouts/",
        views.request_bundle,
        {"kind": "handouts"},
        name="make_handouts",
    ),
    path(
        "assignments/<int:pk>/feedback/",
        views.request_bundle,
        {"kind": "feedback"},
        name="make_feedback",
    ),
    path("bundles/<int:pk>/", views.download_bundle, name="bundle"),
    path("submissions/<int:pk>/", views.submission, name="submission"),
    path("submissions/<int:pk>/original/", views.download_original, name="original"),
    path("submissions/<int:pk>/feedback/", views.download_feedback, name="feedback"),
]
