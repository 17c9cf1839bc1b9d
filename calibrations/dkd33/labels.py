"""The guideline's terms for the values of a document."""

from django.utils.translation import gettext_lazy as _

SEQUENCES = {
    "A": _("A: three mounting positions, six series"),
    "B": _("B: one position, twice up and down"),
    "C": _("C: one position, once up and down"),
    "D": _("D: one position, twice up"),
}
MODELS = {
    "coefficient": _("Transmission coefficient"),
    "indication": _("Error of indication"),
}
EVALUATIONS = {
    "standard": _("1: increasing values, full hysteresis (standard)"),
    "mean": _("2: mean of increasing and decreasing values, half the hysteresis"),
    "increasing_only": _("3: for increasing forces only, a third of the hysteresis"),
    "decreasing_only": _("4: for decreasing forces only, a third of the hysteresis"),
}
DEGREES = [("", _("None")), (1, _("1: straight line")), (2, _("2: quadratic")), (3, _("3: cubic"))]
FIT_IN_BUDGET = [
    ("", _("In W where the guideline asks for it")),
    ("True", _("Always in W")),
    ("False", _("Only in the deviation margin")),
]
CHARACTERISTICS = {
    "reproducibility": _("Reproducibility"),
    "repeatability": _("Repeatability"),
    "hysteresis": _("Hysteresis"),
}
SOURCES = {
    "type_sample": _("I: calibrations of the same type in this machine"),
    "previous_calibration": _("II: this item’s previous calibration, ISO 376 or sequence A"),
    "datasheet_2638": _("III: data sheet limit, defined as in VDI/VDE/DKD 2638"),
    "datasheet_limit": _("IV: other data sheet limit"),
    "datasheet_typical": _("V: typical value from a data sheet"),
}
GIVEN_AS = {
    "standard_uncertainty": _("Standard uncertainty"),
    "span": _("Span b"),
    "legacy_span": _("Span b, treated as in the 2007 edition"),
}
RULES = {
    "binary": _("Binary: pass or fail"),
    "non_binary": _("Non-binary: with conditional pass and conditional fail"),
}
