"""These form fields take the further components of a run, or of a piece of equipment."""

from django.utils.translation import gettext_lazy as _

from calibrations.forms.table import TableField
from calibrations.further_components import DISTRIBUTIONS
from worksheets.named_columns import NamedColumn

LABEL = _("Further components of the uncertainty")
NAME = NamedColumn("name", _("Name"), is_text=True)
DISTRIBUTION = NamedColumn("distribution", _("Distribution"), choices=DISTRIBUTIONS)
KEPT_FOR = {"setup": _("This set-up, and its repeats"), "run": _("This run only")}


def equipment_components_field() -> TableField:
    columns = [NAME, NamedColumn("value_pct", _("Value"), "%"), DISTRIBUTION]
    hint = _("Each is a named row in the budget of every run that uses this equipment.")
    return TableField(columns, label=LABEL, required=False, help_text=hint)


def run_components_field() -> TableField:
    value = NamedColumn("value_pct", _("Value"), "%", per_step=True)
    kept_for = NamedColumn("kept_for", _("Holds for"), required=False, choices=KEPT_FOR)
    hint = _(
        "Each is a named row in the budget, beside the equipment’s. Give one value, or one for each step. "
        "A row goes with the set-up to later runs, unless it holds for this run only."
    )
    return TableField([NAME, value, DISTRIBUTION, kept_for], label=LABEL, required=False, help_text=hint)
