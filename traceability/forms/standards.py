"""These forms enter a force standard, from one of our certificates or from an outside one."""

from typing import Any, get_args

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from calibrations.models import ForceStandard
from calibrations.models.standard import with_certificates
from forcemath.force_standard import StandardClass
from laboratory.form_fields import FloatListField
from laboratory.forms.base import RecordForm
from laboratory.forms.documents import nested, number
from laboratory.models.audit import flattened
from laboratory.wording import shown
from traceability.history import offered_certificates

COEFFICIENT = "calibration.temperature_coefficient_pct_per_k"
CLASSES = {f"class_{index}": name for index, name in enumerate(get_args(StandardClass))}
LINE = "calibration.uncertainty_line"


class OwnStandardForm(RecordForm):
    class Meta:
        model = ForceStandard
        fields = ["certificate", "direction", "name", "valid_until", "previous", "drift_pct"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        certificate: Any = self.fields["certificate"]
        certificate.required, self.fields["name"].required = True, bool(self.instance.pk)
        certificate.label_from_instance = lambda each: f"{each} · {each.calibration.instrument}"
        self.fields["name"].help_text = _("Empty: the instrument’s type and serial number.")
        _offer_previous(self)
        self.fields["previous"].help_text = _("Our own earlier certificates of it are found by themselves.")
        if self.instance.pk:
            certificate.queryset = certificate.queryset.filter(pk=self.instance.certificate_id)
            certificate.disabled = self.fields["direction"].disabled = True
        else:
            offered = offered_certificates().select_related("calibration__instrument__type")
            certificate.queryset = offered.defer("content")
            help_text = _("Only if the run has none.")
            self.fields[COEFFICIENT] = number(_("Temperature coefficient in %/K"), help_text)

    def _get_validation_exclusions(self) -> set[str]:
        return super()._get_validation_exclusions() | {"name"}  # type: ignore[misc]

    def record(self) -> ForceStandard:
        standard: ForceStandard = super().record()
        standard.calibration = standard.calibration or nested(self, "calibration")
        return standard


class OutsideStandardForm(RecordForm):
    sections = [
        (_("Force standard"), ["name", "serial", "direction", "traceability", "valid_from", "valid_until"]),
        (
            _("From its certificate"),
            [
                *("force_unit", "reading_unit", "calibration.lowest_force", "calibration.highest_force"),
                *("calibration.polynomial", "calibration.calibrated_at_temperature", COEFFICIENT),
            ],
        ),
        (
            _("Its expanded uncertainty, U = max(s · F + U₀, U₁)"),
            ["slope_pct", f"{LINE}.intercept", f"{LINE}.minimum"],
        ),
        (_("Its classes by ISO 376"), [*CLASSES, "calibration.for_decreasing"]),
        (_("Drift"), ["previous", "drift_pct"]),
    ]

    class Meta:
        model = ForceStandard
        fields = [
            *("name", "serial", "direction", "traceability", "valid_from", "valid_until"),
            *("force_unit", "reading_unit", "previous", "drift_pct"),
        ]
        labels = {"valid_from": _("Date of calibration")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._class_fields: list[str] = []
        in_force = _("In the unit of force.")
        self.fields["valid_from"].required, self.fields["direction"].disabled = True, bool(self.instance.pk)
        _offer_previous(self)
        self.fields |= {
            "calibration.lowest_force": number(_("Lowest force"), required=True),
            "calibration.highest_force": number(_("Highest force"), required=True),
            "calibration.polynomial": FloatListField(
                label=_("Equation"),
                help_text=_(
                    "Deflection from force, with the constant first, even if it is 0: a₀; a₁; a₂; a₃"
                ),
            ),
            "calibration.calibrated_at_temperature": number(_("Temperature in °C"), required=True),
            COEFFICIENT: number(_("Temperature coefficient in %/K"), required=True),
            "slope_pct": number(
                _("Slope s in %"), _("If it states only a relative W, enter that here."), True
            ),
            f"{LINE}.intercept": number(_("Constant U₀"), in_force, required=True),
            f"{LINE}.minimum": number(_("Least value U₁"), in_force),
            **{
                field: number(format_lazy(_("Class {name} from the force"), name=shown(name)))
                for field, name in CLASSES.items()
            },
            "calibration.for_decreasing": forms.BooleanField(
                label=_("Classified for decreasing forces too (case D)"), required=False
            ),
        }
        stated = self.instance.calibration
        lowest = {each["name"]: each["lowest_force"] for each in stated.get("classes", ())}
        self.initial.update(flattened("calibration", stated))
        self.initial.update({field: lowest.get(name) for field, name in CLASSES.items()})
        self.initial["slope_pct"] = 100 * stated["uncertainty_line"]["slope"] if stated else None

    def field_for(self, path: str) -> str | None:
        if path.startswith("calibration.classes."):
            return self._class_fields[int(path.split(".")[2])]
        return super().field_for(path) or ("slope_pct" if path.startswith(LINE) else None)

    def record(self) -> ForceStandard:
        standard: ForceStandard = super().record()
        given, stated = self.cleaned_data, nested(self, "calibration")
        floor = standard.calibration.get("uncertainty_line", {}).get("floor", [])
        stated["uncertainty_line"] |= {"slope": given["slope_pct"] / 100, "floor": floor}
        self._class_fields = [field for field in CLASSES if given[field] is not None]
        stated["classes"] = [
            {"name": CLASSES[each], "lowest_force": given[each]} for each in self._class_fields
        ]
        standard.calibration = stated
        return standard


def _offer_previous(form: RecordForm) -> None:
    previous: Any = form.fields["previous"]
    previous.queryset = with_certificates(previous.queryset.exclude(pk=form.instance.pk))
    previous.label_from_instance = lambda each: each.description
