"""This module describes the tables of a machine study's input. A file needs the same headings."""

from django.utils.translation import gettext_lazy as _

from worksheets.named_columns import FORCE, NamedColumn

EFFECTS = {
    "parasitic": _("Magnetic, electrostatic and aerodynamic forces"),
    "friction": _("Friction, hysteresis and unbalance"),
    "alignment": _("Alignment"),
    "pressure_difference": _("Pressure differences from flow and height"),
    "temperature": _("Temperature"),
    "distortion": _("Elastic distortion"),
    "control": _("Control system and data acquisition"),
    "zero_setting": _("Setting of zero force"),
    "position": _("Position of moving parts"),
    "knife_edges": _("Wear of the knife edges"),
    "other": _("Other"),
}
DISTRIBUTIONS = {
    "standard": _("Standard uncertainty"),
    "expanded": _("Expanded, k = 2"),
    "rectangular": _("Half-width, rectangular"),
    "triangular": _("Half-width, triangular"),
}
_FORCE = NamedColumn("force", _("Force"), FORCE)

# The columns of each table, keyed by its field in the document.
TABLES = {
    "weights": (
        NamedColumn("nominal_force", _("Nominal force"), FORCE),
        NamedColumn("mass", _("Mass"), "kg"),
        NamedColumn("mass_u", _("u of the mass"), "kg"),
        NamedColumn("density", _("Density"), "kg/m³"),
        NamedColumn("density_u", _("u of the density"), "kg/m³"),
    ),
    "transducers": (
        _FORCE,
        NamedColumn("name", _("Transducer"), required=False, is_text=True),
        NamedColumn("capacity", _("Nominal force"), FORCE, required=False),
        NamedColumn("calibration_expanded_pct", _("W of its calibration"), "%"),
        NamedColumn("use_standard_pct", _("w of its use"), "%"),
    ),
    "contributions": (
        NamedColumn("effect", _("Effect"), choices=EFFECTS),
        NamedColumn("distribution", _("Given as"), choices=DISTRIBUTIONS),
        NamedColumn("relative_pct", _("Relative part"), "%", required=False),
        NamedColumn("absolute", _("Absolute part"), FORCE, required=False),
        NamedColumn("correction_pct", _("Correction"), "%", required=False),
        NamedColumn("note", _("Origin"), required=False, is_text=True),
    ),
    "readings": (
        NamedColumn("standard", _("Transfer standard"), is_text=True),
        _FORCE,
        NamedColumn("position", _("Position"), "°"),
        NamedColumn("reference", _("Reference")),
        NamedColumn("machine", _("Machine")),
        NamedColumn("reference_after", _("Reference again"), required=False),
        NamedColumn("reference_down", _("Reference, decreasing"), required=False),
        NamedColumn("machine_down", _("Machine, decreasing"), required=False),
        NamedColumn("machine_after", _("Machine again"), required=False),
        NamedColumn("reference_expanded_pct", _("W of the reference"), "%", required=False),
    ),
    "values": (
        _FORCE,
        NamedColumn("machine", _("Machine")),
        NamedColumn("machine_expanded_pct", _("W in the machine"), "%"),
        NamedColumn("reference", _("Reference")),
        NamedColumn("reference_expanded_pct", _("W of the reference"), "%"),
    ),
}
TITLES = {
    "weights": _("Weights"),
    "transducers": _("Reference transducers"),
    "contributions": _("Further contributions"),
    "readings": _("Deflections of the transfer standards"),
    "values": _("Mean deflections in both machines"),
}
