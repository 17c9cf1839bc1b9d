"""This module labels a study's fields. Effects and conditions take their words from the engine's table."""

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from forcemath.in_use import effects

CONDITIONS = {name: _(str(each.label)) for name, each in effects.CONDITIONS.items()}
EFFECTS = {name: _(str(each.label)) for name, each in effects.EFFECTS.items()}
TERMS = {name: _(str(label)) for name, label in effects.TERMS.items()}
MOMENTS = {"calibration": _("at calibration"), "use": _("in use"), "tare": _("at the last tare")}
BASES = {"reading": _("of the reading"), "full_scale": _("of full scale")}
LOADINGS = {"increasing": _("Increasing forces"), "decreasing": _("Decreasing forces"), "both": _("Both")}
EQUATIONS = {
    "certificate": _("The certificate’s equation, or else its steps"),
    "steps": _("Straight lines between the steps"),
    "line": _("One straight line"),
    "limit_of_reading": _("Single figure, with the limit of reading"),
    "limit_of_full_scale": _("Single figure, with the limit of full scale"),
}
DISTRIBUTIONS = {"normal": _("normal"), "rectangular": _("rectangular"), "triangular": _("triangular")}
_UNITS = {
    effects.TENTH_OF_NOMINAL: _("tenth of the nominal force"),
    effects.RANGE: _("whole range of validity"),
    "day": _("day"),
    "30 days": _("30 days"),
    "year": _("year"),
    "% RH": _("point of humidity"),
    "10 % RH": _("10 points of humidity"),
}


def per(unit: str) -> StrOrPromise:
    symbol = unit.replace("N m", "N·m").replace(" ", "\N{NO-BREAK SPACE}")
    return format_lazy(_("per {unit}"), unit=_UNITS.get(unit, symbol))


def units_of(effect: str) -> list[tuple[str, StrOrPromise]]:
    return [(unit, per(unit)) for unit in effects.CONDITIONS[effects.EFFECTS[effect].condition].per]


def of_field(field: str) -> StrOrPromise:
    """Return the label of an input quantity from its dotted field, or "" for any other field."""
    match field.split("."):
        case ["effects", name, *_rest]:
            return EFFECTS[name]
        case ["terms", name, *_rest]:
            return TERMS[name]
        case ["conditions", name]:
            return CONDITIONS[name]
        case ["conditions", name, moment, *_rest]:
            return f"{CONDITIONS[name]} {MOMENTS[moment]}"
    return {"calibration": _("Calibration"), "resolution": _("Resolution")}.get(field, "")
