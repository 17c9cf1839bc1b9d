"""These forms edit customers, instruments and the laboratory's equipment."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calibrations.forms.further_components import equipment_components_field
from calibrations.forms.table import TableField
from calibrations.models import (
    Amplifier,
    Customer,
    Directions,
    Instrument,
    InstrumentType,
    Machine,
    MachineRange,
)
from calibrations.models.equipment import AMPLIFIER_DETAILS, EQUIPMENT_FIELDS, RANGE_FIELDS
from calibrations.models.instruments import DATA_SHEET_FIELDS
from laboratory.errors import invalid, problems_of
from laboratory.forms.base import RecordForm
from worksheets.named_columns import NamedColumn


class CustomerForm(RecordForm):
    class Meta:
        model = Customer
        fields = ["name", "number", "address", "contact"]


class InstrumentTypeForm(RecordForm):
    class Meta:
        model = InstrumentType
        fields = ["manufacturer", "designation", "kind", "design", *DATA_SHEET_FIELDS]


class InstrumentForm(RecordForm):
    class Meta:
        model = Instrument
        fields = ["customer", "type", "serial", "asset_number", "reference_standard"]

    def _get_validation_exclusions(self) -> set[str]:
        # Instrument.clean names the serial number; the constraint would say the same less clearly.
        return super()._get_validation_exclusions() | {"type"}  # type: ignore[misc]


class AmplifierForm(RecordForm):
    rarely_needed = (_("Gain, and uncertainty in the unit of the readings"), AMPLIFIER_DETAILS)

    class Meta:
        model = Amplifier
        fields = [*EQUIPMENT_FIELDS, "indicator_expanded_pct", "adapter_expanded_pct", *AMPLIFIER_DETAILS]


class RangeForm(forms.ModelForm):
    class Meta:
        model = MachineRange
        fields = RANGE_FIELDS

    def has_changed(self) -> bool:
        """Tell whether the row holds a figure, so that emptying a row removes its range."""
        return any(str(self[name].value() or "").strip() for name in RANGE_FIELDS[1:])


RangeFormSet = forms.formset_factory(RangeForm, extra=3, max_num=100, absolute_max=100)


CORRECTION_COLUMNS = [
    NamedColumn("force", _("Force")),
    NamedColumn("correction_pct", _("Correction"), "%"),
    NamedColumn("directions", _("Direction of force"), required=False, choices=dict(Directions.choices)),
]


class MachineForm(RecordForm):
    rarely_needed = (_("Corrections and further components"), ["corrections", "further_components"])
    places_disclosure = True  # Its page has the ranges in between.
    corrections = TableField(
        CORRECTION_COLUMNS,
        label=_("Corrections"),
        required=False,
        help_text=_(
            "The machine’s true force is F · (1 + c/100), and runs apply this. Forces are in the machine’s "
            "unit. Between two rows, c is interpolated. A row without a direction holds for both. "
            "Leave the table empty if the machine corrects itself."
        ),
    )
    further_components = equipment_components_field()

    class Meta:
        model = Machine
        fields = ["name", "serial", "kind", "force_unit", "traceability", "valid_from", "valid_until"]
        fields += ["corrections", "further_components"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored = list(self.instance.ranges.values(*RANGE_FIELDS)) if self.instance.pk else []
        self.range_forms = RangeFormSet(self.data if self.is_bound else None, initial=stored, prefix="ranges")
        for row in self.range_forms:
            row.empty_permitted = True
            for field in row.fields.values():
                field.widget.attrs["aria-label"] = field.label

    def clean(self) -> None:
        super().clean()
        if not self.range_forms.is_valid():
            raise ValidationError(_("Correct the ranges below."))

    def filled_rows(self) -> list[RangeForm]:
        return [row for row in self.range_forms if row.has_changed()]

    def refuse(self, error: ValidationError) -> None:
        for path, message in problems_of(error):
            match path.split("."):
                case ["ranges", index, name]:
                    self.filled_rows()[int(index)].add_error(name, message)
                case _:
                    super().refuse(invalid([(path, message)]))
