"""This form says where a file's table is, and which saved mapping it is read by."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calibrations.mapping_editor.edits import Values
from laboratory.form_fields import NumberInputField
from laboratory.forms.base import Sectioned
from laboratory.models.record import finite, positive
from worksheets.limits import MAX_ROWS

GUESS = "-"


def _row(label: Any) -> forms.Field:
    return forms.IntegerField(label=label, required=False, min_value=1, max_value=MAX_ROWS)


class TableForm(Sectioned, forms.Form):
    saved = forms.ChoiceField(label=_("Mapping"), required=False)
    table = forms.ChoiceField(label=_("Table"), required=False)
    transposed = forms.ChoiceField(
        label=_("The steps run"),
        required=False,
        choices={"no": _("Down the rows"), "yes": _("Across the columns")},
    )
    first = _row(_("First row"))
    last = _row(_("Last row"))
    decimal_sign = forms.ChoiceField(
        label=_("Decimal sign"),
        required=False,
        choices={"": _("As the file says"), ".": _("Decimal point"), ",": _("Decimal comma")},
    )
    capacity = NumberInputField(label=_("Force at 100 %"), required=False, validators=[finite, positive])

    def __init__(self, edits: Values, saved: Iterable[str], tables: Values) -> None:
        super().__init__(edits)
        fields: Any = self.fields
        fields["saved"].choices = [(GUESS, _("Guess from the file")), *((f"={name}", name) for name in saved)]
        fields["table"].choices = list(tables.items())
        self.full_clean()

    def place(self) -> dict[str, Any]:
        """Return the fields of a `Mapping` that the user has set here, without those that were refused."""
        given = {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}
        place = {name: given[name] for name in ("decimal_sign", "capacity") if name in given}
        place |= {name: str(given[name]) for name in ("first", "last") if name in given}
        return place | ({"transposed": given["transposed"] == "yes"} if "transposed" in given else {})

    def show(self, found: Values, has_per_cent: bool) -> Values:
        """Show what was found wherever the user has said nothing, and return what the controls then show."""
        self.data = found | {name: value for name, value in self.data.items() if value}
        fields: Any = self.fields
        for name in ("saved", "table"):
            if len(fields[name].choices) < 2 and name not in self.errors:
                del fields[name]
        if not has_per_cent and not self.data.get("capacity"):
            del fields["capacity"]
        return {name: self.data.get(name, "") for name in fields}
