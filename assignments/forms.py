from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from assignments.language import current_language
from assignments.models import Assignment, Course
from assignments.roster import MAX_TEXT
from calc import methods
from calc.schema import MAX_QUESTIONS


class CourseForm(forms.ModelForm):
    class Meta:
        model = Course
        fields = ("name",)


class RosterForm(forms.Form):
    file = forms.FileField(label=_("Roster file"), allow_empty_file=True)
    group = forms.CharField(
        label=_("Group, if the file names none"), max_length=MAX_TEXT, required=False
    )


class AssignmentForm(forms.ModelForm):
    method = forms.ChoiceField(label=_("Method"))
    questions = forms.IntegerField(
        label=_("Multiple-choice questions"),
        min_value=0,
        max_value=MAX_QUESTIONS,
        initial=0,
        required=False,
    )
    field_order = ("method",)

    class Meta:
        model = Assignment
        fields = ("title", "groups", "language", "max_points")
        widgets = {"groups": forms.CheckboxSelectMultiple}

    def __init__(self, course: Course, data: Any = None) -> None:
        groups = course.groups.all()
        super().__init__(data, instance=Assignment(course=course), initial={"groups": groups})
        fields: dict[str, Any] = self.fields
        fields["title"].required = False
        fields["groups"].queryset = groups
        fields["method"].choices = [
            (name, methods.load(name).title.get(current_language()))
            for name in methods.builtin_names()
        ]
