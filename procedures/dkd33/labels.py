"""This module holds the terms of DKD-R 3-3 for the choices in a document."""

from django.utils.translation import gettext_lazy as _

SEQUENCES = {
    "A": _("A: three mounting positions, six series"),
    "B": _("B: one position, twice up and down"),
    "C": _("C: one position, once up and down"),
    "D": _("D: one position, twice up"),
}
MODELS = {"coefficient": _("Transmission coefficient"), "indication": _("Error of indication")}
EVALUATIONS = {
    "standard": _("1: increasing values, full hysteresis (standard)"),
    "mean": _("2: mean of increasing and decreasing values, half the hysteresis"),
    "increasing_only": _("3: for increasing forces only, a third of the hysteresis"),
    "decreasing_only": _("4: for decreasing forces only, a third of the hysteresis"),
}
FIT_IN_BUDGET = [
    ("", _("In W where the guideline asks for it")),
    ("True", _("Always in W")),
    ("False", _("Only in the deviation margin")),
]
RULES = {
    "binary": _("Binary: pass or fail"),
    "non_binary": _("Non-binary: with conditional pass and conditional fail"),
}
