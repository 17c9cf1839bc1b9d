"""This module holds the terms of ISO 376 for the choices in a document."""

from django.utils.translation import gettext_lazy as _

CASES = {
    "A": _("A (specific forces, increasing only)"),
    "B": _("B (specific forces, increasing and decreasing)"),
    "C": _("C (interpolation, increasing only)"),
    "D": _("D (interpolation, increasing and decreasing)"),
}
FIT_UNCERTAINTIES = {
    "deviation": _("Deviation method (cg-4, equation 25)"),
    "residual": _("Residual method (cg-4, equation 24)"),
}
