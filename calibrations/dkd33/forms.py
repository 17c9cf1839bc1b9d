"""The set-up of a DKD-R 3-3 run. Its fields for the method are named by their dotted path in the run."""

from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibrations.dkd33 import labels
from calibrations.dkd33.readings import blank, cells, moves, put, taken
from calibrations.models import Run
from forcemath.dkd33.sequences import SEQUENCES
from laboratory.fields import NumberInputField, NumberListField
from laboratory.forms import RecordForm

APRIORI = "method.apriori"
CONFORMITY = "method.conformity"
APRIORI_TITLES = {
    "reproducibility": _("A priori reproducibility"),
    "repeatability": _("A priori repeatability b′"),
    "hysteresis": _("A priori hysteresis ν"),
}


def _choice(
    label: StrOrPromise, choices: Mapping[str, Any], empty: Any = None, **options: Any
) -> forms.Field:
    listed = [*([] if empty is None else [("", empty)]), *choices.items()]
    return forms.ChoiceField(label=label, choices=listed, required=empty is None, **options)


def _number(label: StrOrPromise, help_text: StrOrPromise = "") -> forms.Field:
    return NumberInputField(label=label, required=False, help_text=help_text)


def _text(label: StrOrPromise, help_text: StrOrPromise = "") -> forms.Field:
    return forms.CharField(label=label, required=False, max_length=500, help_text=help_text)


def _method_fields() -> dict[str, forms.Field]:
    return {
        "method.sequence": _choice(_("Sequence"), labels.SEQUENCES),
        "method.model": _choice(_("Result"), labels.MODELS),
        "method.evaluation": _choice(_("Evaluation (Table 4)"), labels.EVALUATIONS, _("As recommended")),
        "method.degree": forms.TypedChoiceField(
            label=_("Degree of the regression"), choices=labels.DEGREES, coerce=int, required=False
        ),
    }


def _apriori_fields(name: str) -> dict[str, forms.Field]:
    fields = {
        "source": _choice(_("Source (Table 10)"), labels.SOURCES, _("From the laboratory’s records")),
        "value_pct": NumberListField(
            label=_("Value in %"),
            required=False,
            help_text=_("Without its factor. One, or one for each step."),
        ),
        "given_as": _choice(_("Given as"), labels.GIVEN_AS, "—"),
        "full_scale": _number(
            _("Of a full scale of"), _("The force it refers to, in the run’s unit. Empty: of the reading.")
        ),
        "reference": _text(_("Origin"), _("The data sheet, certificate or record. It is printed.")),
        "specimens": forms.IntegerField(label=_("Number of specimens"), required=False),
        "factor_included": forms.BooleanField(label=_("The value already contains t"), required=False),
        "factor": _number(_("Own factor"), _("Empty: that of Table 10.")),
        "factor_reference": _text(_("Procedure behind a smaller factor")),
    }
    if name != "reproducibility":
        del fields["given_as"]
    return {f"{APRIORI}.{name}.{key}": field for key, field in fields.items()}


def _conformity_fields() -> dict[str, forms.Field]:
    fields = {
        "rule": _choice(_("Decision rule (ILAC-G8)"), labels.RULES, _("No statement of conformity")),
        "limit_pct": _number(_("Tolerance limit in %")),
        "full_scale": _number(
            _("Of a full scale of"), _("The force it refers to, in the run’s unit. Empty: each step.")
        ),
        "guard_factor": _number(_("Guard band as a multiple of W"), _("Empty: 1. For simple acceptance, 0.")),
        "nominal_sensitivity": _number(
            _("Nominal sensitivity"),
            _("Signal per unit of force, such as (mV/V)/kN. Empty: the calibrated one."),
        ),
        "origin": _text(
            _("Origin of the limit"), _("The data sheet or the customer’s order. It is printed.")
        ),
    }
    return {f"{CONFORMITY}.{key}": field for key, field in fields.items()}


def _flat(part: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in part.items():
        yield from (
            _flat(value, f"{prefix}.{name}") if isinstance(value, dict) else [(f"{prefix}.{name}", value)]
        )


class RunForm(RecordForm):
    forces = NumberListField(
        label=_("Force steps"), help_text=_("Ascending, without zero: 10; 20; 30; 40; 50")
    )
    discard = forms.BooleanField(label=_("Discard the readings that have no place"), required=False)
    by_row = forms.BooleanField(
        label=_("The steps were mistyped: keep each reading in its row"), required=False
    )

    sections = [
        (
            _("Run"),
            ["direction", "stage", "machine", "method.sequence", "forces", "force_unit", "by_row", "discard"],
        ),
        (_("Mounting"), ["mounting_parts", "mounting_position", "last_direction_known"]),
        (_("Readings and evaluation"), ["reading_unit", "resolution", *list(_method_fields())[1:]]),
        *((title, list(_apriori_fields(name))) for name, title in APRIORI_TITLES.items()),
        (_("Conformity"), list(_conformity_fields())),
    ]

    class Meta:
        model = Run
        fields = [
            "direction",
            "stage",
            "machine",
            "force_unit",
            "reading_unit",
            "resolution",
            "mounting_parts",
            "mounting_position",
            "last_direction_known",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update(_method_fields() | _conformity_fields())
        for name in list(_conformity_fields())[1:]:
            self.show_when(name, f"{CONFORMITY}.rule", *labels.RULES)
        self.show_when(f"{CONFORMITY}.nominal_sensitivity", "method.model", "coefficient")
        for name in APRIORI_TITLES:
            self._add_apriori(name)
        method = self.instance.method
        self.cited = {name: value for name, value in method.get("apriori", {}).items() if "record" in value}
        typed = {name: value for name, value in method.get("apriori", {}).items() if name not in self.cited}
        self.initial.update(
            _flat(method | {"apriori": typed}, "method"), forces=self.instance.readings.get("forces")
        )
        for name in APRIORI_TITLES:
            source = self.fields[f"{APRIORI}.{name}.source"]
            source.help_text = _("The next page lists what applies. Choose a case to type a value in.")
            if name in self.cited:
                source.help_text = self.cited[name].get("reference", "")
        if not taken(self.instance.readings):
            del self.fields["discard"], self.fields["by_row"]

    def _add_apriori(self, name: str) -> None:
        source = f"{APRIORI}.{name}.source"
        for path, field in _apriori_fields(name).items():
            self.fields[path] = field
            self.show_when(
                path, "method.sequence", *(key for key, s in SEQUENCES.items() if name in s.apriori)
            )
            if path.endswith(("specimens", "factor_included")):
                self.show_when(path, source, "type_sample")
            elif path != source:
                self.show_when(path, source, *labels.SOURCES)

    def field_for(self, path: str) -> str | None:
        if path.startswith("readings"):
            return "forces"
        return super().field_for(path) or super().field_for(f"{path}.source")

    def record(self) -> Run:
        run: Run = super().record()
        run.method = self._method()
        self._keep_cited(run)
        self._reshape(run)
        return run

    def _method(self) -> dict[str, Any]:
        method: dict[str, Any] = {}
        for path, value in self.cleaned_data.items():
            if path.startswith("method.") and self.is_shown(path) and value not in (None, "", []):
                *parents, name = path.split(".")[1:]
                part = method
                for parent in parents:
                    part = part.setdefault(parent, {})
                if name == "value_pct":
                    value = float(value[0]) if len(value) == 1 else [float(each) for each in value]
                part[name] = value
        return method

    def _keep_cited(self, run: Run) -> None:
        """A value from a record stays, unless another was typed or it is one for each of other steps."""
        same_steps = len(run.readings.get("forces", ())) == len(self.cleaned_data["forces"])
        for name in SEQUENCES[run.method["sequence"]].apriori:
            if name in self.cited and (same_steps or not isinstance(self.cited[name]["value_pct"], list)):
                run.method.setdefault("apriori", {}).setdefault(name, self.cited[name])

    def _reshape(self, run: Run) -> None:
        """Carry the readings over to the new sequence and steps, and lose none unasked."""
        old, new = run.readings, blank(run.method["sequence"], self.cleaned_data["forces"])
        moved = moves(old, new, self.cleaned_data.get("by_row", False)) if old else {}
        lost = [field for field in taken(old) if field not in moved]
        if lost and not self.cleaned_data.get("discard"):
            message = _("Readings that have no place in this sequence or at these steps: %(count)s.")
            raise ValidationError({"discard": message % {"count": len(lost)}})
        for field, value in cells(old).items():
            if field in moved:
                put(new, moved[field], value)
        renamed = {f"readings.{field}": f"readings.{target}" for field, target in moved.items()}
        run.unread = {
            renamed.get(field, field): text
            for field, text in run.unread.items()
            if field in renamed or not field.startswith("readings.")
        }
        run.readings = new
