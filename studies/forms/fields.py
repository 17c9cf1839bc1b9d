"""These functions make a study's form fields. Each field is named by its path in the document."""

from typing import Any

from django import forms
from django.core.validators import MinValueValidator
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibrations.models.choices import FORCE_UNITS
from certificates.forms import text_area
from forcemath.in_use.effects import CONDITIONS, EFFECTS, effects_of
from laboratory.form_fields import FloatListField, NumberInputField
from studies import labels

Fields = dict[str, forms.Field]

SPREADS = [("half_width", _("limit")), ("standard", _("standard uncertainty"))]


def number(label: StrOrPromise, unit: str = "", least: float | None = None, **options: Any) -> forms.Field:
    validators = [] if least is None else [MinValueValidator(least)]
    label = f"{capfirst(label)} in {unit}" if unit else str(capfirst(label))
    return NumberInputField(label=label, validators=validators, **{"required": False} | options)


def choice(label: StrOrPromise, choices: Any) -> forms.Field:
    return forms.ChoiceField(label=capfirst(label), choices=list(choices), required=False)


def checkbox(label: StrOrPromise) -> forms.Field:
    return forms.BooleanField(label=label, required=False)


def typed_calibration() -> Fields:
    limit = _("Specification limit")
    restrictions = [("", _("Both")), *list(labels.LOADINGS.items())[:2]]
    included = [("none", _("Not at all")), ("third", _("A third of it")), ("all", _("In full"))]
    return {
        "calibration.reference": forms.CharField(label=_("Certificate"), required=False, max_length=2000),
        "force_unit": forms.ChoiceField(label=capfirst(_("unit of force")), choices=FORCE_UNITS),
        "reading_unit": forms.CharField(label=capfirst(_("unit of the readings")), max_length=20),
        "nominal_force": number(_("Nominal force"), help_text=_("If empty, the top step.")),
        "steps.force": FloatListField(
            label=_("Calibrated forces"), help_text=_("Separate the numbers by spaces or semicolons.")
        ),
        "steps.deflection": FloatListField(label=_("Their deflections"), help_text=_("One for each force.")),
        "steps.expanded_pct": FloatListField(
            label=_("Expanded uncertainty") + " W in %", help_text=_("One for all forces, or one for each.")
        ),
        "steps.hysteresis_pct": FloatListField(
            label=_("Hysteresis") + " ν in %",
            required=False,
            help_text=_("One for all forces, or one for each. The top step may be left out."),
        ),
        "calibration.restricted_to": choice(_("The certificate holds for"), restrictions),
        "calibration.hysteresis_included": choice(_("W contains the hysteresis"), included),
        "calibration.polynomial": FloatListField(
            label=_("Equation, deflection from force"),
            required=False,
            help_text=_("Its coefficients, the constant term first. Only if W covers the fit."),
        ),
        "calibration.sensitivity": number(
            _("Single-figure indication"),
            help_text=_("Deflection per unit of force. If empty, it is fitted."),
        ),
        "calibration.limit_of_reading_pct": number(f"{limit}, % {labels.BASES['reading']}"),
        "calibration.limit_of_full_scale_pct": number(f"{limit}, % {labels.BASES['full_scale']}"),
    }


def measurement(unit: str, equations: list[str]) -> Fields:
    return {
        "reading": number(_("Reading"), unit, required=True),
        "zero": number(
            _("Reading without force"), unit, help_text=_("Leave it empty if the display was tared.")
        ),
        "loading": choice(_("Loading"), labels.LOADINGS.items()),
        "equation": choice(_("Force from"), ((name, labels.EQUATIONS[name]) for name in equations)),
        "note": text_area(_("Remarks"), required=False),
        "switch.resolution": checkbox(_("Resolution")),
        "resolution": number(
            _("resolution r"), unit, help_text=_("If the display flickers, half its range.")
        ),
    }


def moments_of(condition: str) -> list[str]:
    on_zero = any(EFFECTS[name].on_zero for name in effects_of(condition))
    return ["calibration", "use", *(["tare"] if on_zero else [])]


def condition(name: str) -> Fields:
    fields: Fields = {}
    for moment in moments_of(name):
        path = f"conditions.{name}.{moment}"
        fields[f"{path}.value"] = number(_("Value"), CONDITIONS[name].unit)
        fields[f"{path}.spread"] = number(_("Uncertainty"), least=0)
        fields[f"{path}.kind"] = choice(_("given as"), SPREADS)
        for part in ("value", "spread", "kind"):
            field = fields[f"{path}.{part}"]
            field.widget.attrs["aria-label"] = f"{labels.of_field(path)}: {field.label}"
    if (usual := CONDITIONS[name].at_calibration) is not None:
        fields[f"conditions.{name}.calibration.value"].widget.attrs["placeholder"] = usual
    return fields


def term(path: str) -> Fields:
    return {
        path: checkbox(labels.of_field(path)),
        f"{path}.value_pct": number(_("known value in %")),
        f"{path}.standard_pct": number(_("its standard uncertainty in %")),
        f"{path}.limit_pct": number(_("or a limit, ± %")),
        f"{path}.source": forms.CharField(label=capfirst(_("source")), required=False, max_length=2000),
        f"{path}.uncorrected": checkbox(_("Do not correct for the known value")),
    }


def effect(name: str) -> Fields:
    """Return an effect's fields. Of several units none is preselected, as a wrong one can be off tenfold."""
    path, unit = f"effects.{name}", CONDITIONS[EFFECTS[name].condition].unit
    bases = [each for each in labels.BASES.items() if each[0] == "full_scale" or not EFFECTS[name].on_zero]
    return term(path) | {
        f"{path}.of": choice(_("per cent"), _with_blank(bases)),
        f"{path}.per": choice(_("for a change"), _with_blank(labels.units_of(name))),
        f"{path}.valid_from": number(_("holds from"), unit),
        f"{path}.valid_to": number(_("holds up to"), unit),
    }


def _with_blank(choices: list[Any]) -> list[Any]:
    return [("", "–"), *choices] if len(choices) > 1 else choices
