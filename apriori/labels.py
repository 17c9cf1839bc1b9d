"""These labels are the terms of DKD-R 3-3 for a priori values (Table 10)."""

from django.utils.translation import gettext_lazy as _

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
