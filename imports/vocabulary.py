"""This module lists what an old workbook may state, with the English and German words that label it."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Fact:
    """A fact holds for a whole file. `words` matches the whole of its label."""

    label: StrOrPromise
    words: str

    def is_label(self, text: str) -> bool:
        bare = re.sub(r"\s*(?:[(\[].*[)\]]|\bin \S+|°C)$", "", text)
        return bool(re.fullmatch(self.words, re.sub(r"[\s.,/#_-]+", " ", bare).strip(), re.I))


@dataclass(frozen=True)
class Quantity:
    """A quantity has a figure at each step. `words` matches a part of its heading, `symbols` all of it."""

    label: StrOrPromise
    words: str
    symbols: tuple[str, ...]
    unit: str = "%"
    """It is "%", or else the field of the result that names the unit."""
    is_signed: bool = False
    is_uncertainty: bool = False
    most_digits: int = 3
    """So many significant digits of an unrounded figure count, if its number format is not known."""
    coarsest: float | None = None
    """A last digit above this share of the largest figure is too coarse for a comparison."""

    def is_heading(self, text: str) -> bool:
        symbol = re.sub(r"\s*(?:[(\[/%]|\bin |\bk ?=).*", "", text).replace("'", "′").replace("’", "′")
        return symbol in self.symbols or bool(re.search(self.words, text, re.I))


_NUMBER = r" ?(?:no|nr|number|nummer)"
_TEMPERATURE = r"(?:(?:room|ambient|raum|umgebungs) ?)?temp(?:eratur|erature)?"
_START, _END = (
    r"(?:start|begin|before|min|lowest|anfangs?|beginn|vorher)",
    r"(?:end|ende|after|max|highest|nachher)",
)
_AT = r" (?:at |am |zu )?(?:the )?"

# The keys of the facts that an `ImportedFile` keeps are the names of its fields.
FACTS = {
    "serial": Fact(
        _("Serial number"), rf"serial(?:{_NUMBER})?|s ?n|(?:serien|ser|fabrik|fabr|werk){_NUMBER}"
    ),
    "calibrated_on": Fact(
        _("Date of calibration"),
        r"(?:calibration |cal |test )?date|date of calibration|calibrated(?: on)?|(?:kalibrier|prüf)?datum"
        r"|datum der kalibrierung|kalibriert am",
    ),
    "certificate_number": Fact(
        _("Old certificate number"),
        rf"(?:(?:calibration )?certificate|cert|kalibrierschein|zertifikats?)(?:{_NUMBER})?|kalibrierzeichen",
    ),
    "direction": Fact(
        _("Direction of force"),
        r"(?:(?:force|load|loading|test) )?direction(?: of (?:force|load|loading))?"
        r"|(?:kraft|last|belastungs|prüf)?richtung|beanspruchung(?:sart)?",
    ),
    "temperature": Fact(
        _("Temperature"), rf"(?:{_START} ?)?{_TEMPERATURE}|(?:{_TEMPERATURE}|t){_AT}{_START}"
    ),
    "second_temperature": Fact(
        _("Temperature at the end"), rf"{_END} ?{_TEMPERATURE}|(?:{_TEMPERATURE}|t){_AT}{_END}"
    ),
    "customer": Fact(_("Customer"), r"customer|client|owner|kunde|auftraggeber"),
    "designation": Fact(_("Type designation"), r"type(?: designation)?|model|typ(?:bezeichnung)?|modell"),
    "nominal_force": Fact(
        _("Nominal force"), r"(?:nominal|rated) (?:force|load)|capacity|nenn(?:kraft|last)|f ?nom"
    ),
    "resolution": Fact(_("Resolution"), r"resolution(?: r)?|auflösung(?: r)?"),
}
REQUIRED = ("serial", "calibrated_on")

_ERROR = r"\berror\b|\bdeviation\b|abweichung|fehler"
_UNCERTAINTY = r"^(?!.*(?:standard|combined|kombiniert)).*(?:uncertainty|unsicherheit)"

# The keys are those of a result's steps, in any procedure that has the quantity. A heading is proposed for
# the first one that it fits, so the general words come last.
FIGURES = {
    "repeatability_pct": Quantity(_("Repeatability"), r"repeatab|wiederhol", ("b′",)),
    "reproducibility_pct": Quantity(_("Reproducibility"), r"reproducib|vergleichs?pr|reproduzier", ("b",)),
    "hysteresis_pct": Quantity(_("Hysteresis"), r"hysteres|reversib|umkehrspanne", ("v", "ν")),
    "fit_deviation_pct": Quantity(
        _("Interpolation error"),
        r"(?:interpolation|regression|fit)s?\W?(?:error|deviation|abweichung|fehler)",
        ("fc", "f_c"),
        is_signed=True,
    ),
    "expanded_pct": Quantity(
        _("Relative uncertainty W"), _UNCERTAINTY, ("W", "U", "Urel"), is_uncertainty=True, coarsest=1
    ),
    "expanded": Quantity(
        _("Expanded uncertainty U"), _UNCERTAINTY, ("U",), "force_unit", is_uncertainty=True, coarsest=1
    ),
    "error_pct": Quantity(_("Relative error"), _ERROR, ("q",), is_signed=True),
    "error": Quantity(_("Error of indication"), _ERROR, ("ΔF",), "force_unit", is_signed=True),
    "mean": Quantity(
        _("Mean value"),
        r"\bmean\b|average|\bmittel",
        ("Xr", "X_r", "X̄", "X̄r"),
        "reading_unit",
        most_digits=6,
        coarsest=0.005,
    ),
}
# No result has these, and their headings share words with those above.
OTHER_QUANTITY = re.compile(r"zero|null|standard ?(?:dev|abw)|creep|kriech|without rotation|ohne dreh", re.I)
# This is the order in which pages and exports show the figures.
SHOWN = ("mean", "error", "error_pct", *list(FIGURES)[:4], "expanded", "expanded_pct")
LABELS = {key: each.label for key, each in FACTS.items()} | {key: FIGURES[key].label for key in SHOWN}
