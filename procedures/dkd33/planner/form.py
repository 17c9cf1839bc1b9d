from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calibrations.models import FORCE_UNITS, Amplifier, Direction, Instrument, Machine
from forcemath.planner.timing import Timing
from laboratory.form_fields import FloatListField, NumberInputField
from laboratory.forms.base import Sectioned
from procedures.cycles.labels import DEGREES
from procedures.dkd33 import labels
from procedures.dkd33.planner.plans import Question

EXPECTED = {
    "expected.sensitivity": _("Signal per unit of force"),
    "expected.zero_error_pct": _("Zero error f₀ in %"),
    "expected.repeatability_pct": _("Repeatability b′ in %"),
    "expected.rotation_pct": _("Reproducibility as the standard uncertainty of equation 17, in %"),
    "expected.hysteresis_pct": _("Hysteresis ν in %"),
    "expected.fit_pct": _("Regression deviation in %"),
}
TIMING = {
    "timing.mounting_seconds": _("Mounting and taking out in s"),
    "timing.rotation_seconds": _("Turning to the next position in s"),
    "timing.preload_seconds": _("Time of a preload in s"),
    "timing.dwell_seconds": _("Wait before a reading in s"),
    "timing.zero_wait_seconds": _("Wait before the zero in s"),
}


class PlannerForm(Sectioned, forms.Form):
    target_pct = NumberInputField(label=_("Target W in %, at every step"))
    machine = forms.ModelChoiceField(
        Machine.objects.exclude(kind=Machine.Kind.EXCITER), label=_("Force machine")
    )
    direction = forms.ChoiceField(label=_("Direction of force"), choices=Direction.choices)
    forces = FloatListField(label=_("Force steps"))
    force_unit = forms.ChoiceField(label=_("Unit of force"), choices=FORCE_UNITS)
    reading_unit = forms.CharField(label=_("Unit of the readings"), max_length=20)
    resolution = NumberInputField(label=_("Resolution"))
    amplifier = forms.ModelChoiceField(
        Amplifier.objects.all(),
        label=_("Amplifier"),
        required=False,
        empty_label=_("None: the customer’s own"),
    )
    model = forms.ChoiceField(label=_("Result"), choices=list(labels.MODELS.items()))
    degree = forms.TypedChoiceField(
        label=_("Degree of the regression"), choices=DEGREES, coerce=int, empty_value=None, required=False
    )
    evaluation = forms.TypedChoiceField(
        label=_("Evaluation (Table 4)"),
        choices=[("", _("As recommended")), *labels.EVALUATIONS.items()],
        empty_value=None,
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.main = [self[name] for name in self.fields]
        for name, label in (EXPECTED | TIMING).items():
            self.fields[name] = NumberInputField(label=label, required=False)
        self.initial.update({f"timing.{name}": value for name, value in Timing()})
        self.expected, self.timing = ([self[name] for name in names] for names in (EXPECTED, TIMING))

    def question(self, instrument: Instrument) -> Question:
        given = self.cleaned_data
        groups: dict[str, Any] = {
            group: {name.partition(".")[2]: given[name] for name in names if given[name] is not None}
            for group, names in (("expected", EXPECTED), ("timing", TIMING))
        }
        return Question(instrument, **{field.name: given[field.name] for field in self.main}, **groups)
