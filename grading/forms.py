from typing import Any

from django import forms
from django.utils.translation import gettext as _

from assignments.models import Assignment, Variant
from grading.intake import policy_of

# The assignment's setting, and the prefix of its fields.
_BY_ID = {"section_weights": "section", "step_weights": "weight", "step_tolerances": "tolerance"}


class SettingsForm(forms.ModelForm):
    """An empty weight or tolerance means the method's own."""

    class Meta:
        model = Assignment
        fields = ("max_points", "tolerance", "carried_credit")

    def __init__(self, assignment: Assignment, data: Any = None) -> None:
        super().__init__(data, instance=assignment)
        method = assignment.method
        for section in method.sections:
            self._add("section_weights", section.id, section.weight, 1000)
        for step in method.steps:
            self._add("step_weights", step.id, step.weight, 1000)
            if step.kind == "formula":
                self._add("step_tolerances", step.id, step.tolerance, 100)

    def _add(self, setting: str, name: str, own: float | None, most: float) -> None:
        key = f"{_BY_ID[setting]}-{name}"
        attrs = {"placeholder": "" if own is None else f"{own:g}", "aria-label": key}
        self.fields[key] = forms.FloatField(
            required=False,
            min_value=0,
            max_value=most,
            initial=getattr(self.instance, setting).get(name),
            widget=forms.NumberInput(attrs),
        )

    def general(self) -> list[forms.BoundField]:
        return [self[name] for name in self.Meta.fields]

    def sections(self) -> list[tuple[Any, ...]]:
        def field(name: str) -> forms.BoundField | str:
            return self[name] if name in self.fields else ""

        return [
            (
                section,
                field(f"section-{section.id}"),
                [(s, field(f"weight-{s.id}"), field(f"tolerance-{s.id}")) for s in steps],
            )
            for section, steps in self.instance.method.by_section()
        ]

    def clean(self) -> dict[str, Any]:
        data = super().clean() or {}
        for setting, prefix in _BY_ID.items():
            pairs = ((*key.partition("-")[::2], value) for key, value in data.items())
            setattr(
                self.instance,
                setting,
                {name: v for kind, name, v in pairs if kind == prefix and name and v is not None},
            )
        if not sum(policy_of(self.instance).weights(self.instance.method)):
            raise forms.ValidationError(_("At least one step must have a weight."))
        return data


class OwnerForm(forms.Form):
    variant = forms.ModelChoiceField(Variant.objects.none())

    def __init__(self, assignment: Assignment, data: Any = None) -> None:
        super().__init__(data)
        field: Any = self.fields["variant"]
        field.label, field.queryset = _("Student"), assignment.variants.select_related("student")
