"""This module names the roles that the columns of a sinusoidal run's tables can have."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

ROLE_LABELS: dict[str, StrOrPromise] = {
    "frequency": _("Frequency"),
    "signal": _("Signal"),
    "accelerations": _("Acceleration of the load mass"),
    "table": _("Acceleration of the table"),
    "ratio": _("Ratio"),
    "mass": _("Mass"),
    "k_corr": "K_corr",
}
