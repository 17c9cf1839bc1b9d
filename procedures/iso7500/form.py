"""This module holds the set-up form of an ISO 7500-1 run."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calibrations.forms.run import RunForm
from calibrations.models import ForceStandard, Run
from calibrations.models.standard import with_certificates
from forcemath.schema import MAX_STANDARDS
from laboratory.form_fields import OneOrEachField
from laboratory.forms.documents import choice, number
from procedures.iso7500 import labels

STEPS = ["forces", "force_unit", "method.decreasing", "by_row", "discard"]
EVALUATION = ["method.resolutions", "method.range_top", "method.cmc_pct", "method.approximation_pct"]
STANDARDS = [(f"standard_{index}", f"up_to_{index}") for index in range(MAX_STANDARDS)]


class Iso7500RunForm(RunForm):
    sections = [
        (_("Run"), ["direction", "stage", "method.mode", "mounting_parts", *STEPS]),
        (_("Standards, by ascending force"), [name for pair in STANDARDS for name in pair]),
        (_("Readings and evaluation"), ["resolution", *EVALUATION]),
    ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("machine", "reading_unit", "mounting_position", "last_direction_known"):
            del self.fields[name]
        hint = _("Of the machine’s display at zero force, in the unit of force.")
        self.fields["resolution"].help_text = hint
        self.fields |= {
            "method.mode": choice(_("What is held at each step"), labels.MODES),
            "method.decreasing": forms.BooleanField(label=_("Add a decreasing series"), required=False),
            "method.resolutions": OneOrEachField(
                label=_("Resolution at each step"), required=False, help_text=_("Only if it changes.")
            ),
            "method.range_top": number(_("Top of the machine’s range"), _("Empty: the top step.")),
            "method.cmc_pct": OneOrEachField(
                label=_("CMC in %"), required=False, help_text=_("No smaller W is stated.")
            ),
            "method.approximation_pct": number(
                _("Approximation in %"), _("A standard uncertainty, if the standard’s equation is not used.")
            ),
        }
        self._add_standards(self.instance.method.get("standards", []))

    def _add_standards(self, used: list[dict[str, Any]]) -> None:
        current = Q(valid_until__gte=self.instance.calibration.calibrated_on)
        offered = ForceStandard.objects.filter(current | Q(pk__in=[each["standard"] for each in used]))
        keys = [str(key) for key in offered.values_list("pk", flat=True)]
        for index, (standard, up_to) in enumerate(STANDARDS):
            label = _("Next standard") if index else _("Standard")
            field: Any = forms.ModelChoiceField(with_certificates(offered), label=label, required=not index)
            field.label_from_instance = lambda each: each.description
            self.fields[standard] = field
            self.fields[up_to] = number(_("Its top step"), _("Only if another standard follows."))
            if index:
                self.show_when(standard, STANDARDS[index - 1][0], *keys)
                self.show_when(up_to, standard, *keys)
        if not keys:
            hint = _("None is valid. Add one under Equipment, Force standards.")
            self.fields["standard_0"].help_text = hint
        for (standard, up_to), each in zip(STANDARDS, used, strict=False):
            self.initial.update({standard: each["standard"], up_to: each.get("up_to")})

    def field_for(self, path: str) -> str | None:
        match path.split("."):
            case ["method", "standards", index, *rest]:
                return STANDARDS[int(index)][rest == ["up_to"]]
        return super().field_for(path)

    def method(self, run: Run) -> dict[str, Any]:
        method, given = super().method(run), self.cleaned_data
        run.reading_unit = given["standard_0"].reading_unit
        if isinstance(method.get("resolutions"), float):
            method["resolutions"] = [method["resolutions"]] * len(given["forces"])
        method["standards"] = [
            {"standard": given[standard].pk, "up_to": given[up_to]}
            for standard, up_to in STANDARDS
            if given[standard] and self.is_shown(standard)
        ]
        return method
