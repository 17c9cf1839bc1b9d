"""These tables define the columns of the list pages and their exports."""

from typing import Any

import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from calibrations.models import Amplifier, Calibration, Customer, Instrument, InstrumentType, Machine
from calibrations.verdict import Verdict
from laboratory.views.lists import NUMBER, UNBROKEN

TYPE_FIELDS = [
    *("manufacturer", "designation", "nominal_force", "force_unit", "kind", "design", "directions"),
    *("rated_output", "temperature_coefficient_pct_per_k"),
]


class CustomerTable(tables.Table):
    name = tables.Column(linkify=True)

    class Meta:
        model = Customer
        fields = ["name", "number", "address", "contact"]

    def render_address(self, value: str) -> str:
        return ", ".join(value.splitlines())

    def value_address(self, value: str) -> str:
        return value


class InstrumentTypeTable(tables.Table):
    designation = tables.Column(linkify=True)
    capacity = tables.Column(_("Nominal force"), order_by=["force_unit", "nominal_force"], attrs=NUMBER)

    class Meta:
        model = InstrumentType
        fields = ["designation", "manufacturer", "capacity", "kind", "directions"]


class InstrumentTable(tables.Table):
    serial = tables.Column(linkify=True, attrs=UNBROKEN)
    type__capacity = tables.Column(
        _("Nominal force"), order_by=["type__force_unit", "type__nominal_force"], attrs=NUMBER
    )

    class Meta:
        model = Instrument
        fields = [
            *("serial", "type__manufacturer", "type__designation", "type__capacity"),
            *("customer", "asset_number"),
        ]


class InstrumentTypeExport(tables.Table):
    class Meta:
        model = InstrumentType
        fields = TYPE_FIELDS


class InstrumentExport(tables.Table):
    """Exports all that an import needs to create the instrument, its type and its customer again."""

    class Meta:
        model = Instrument
        fields = [
            "serial",
            *(f"type__{name}" for name in TYPE_FIELDS),
            *("customer", "customer__number", "customer__address", "customer__contact"),
            *("asset_number", "reference_standard"),
        ]


class EquipmentTable(tables.Table):
    name = tables.Column(linkify=True)
    valid_until = tables.TemplateColumn(template_name="calibrations/valid_until.html", attrs=UNBROKEN)

    def value_valid_until(self, value: Any) -> Any:
        return value


class MachineTable(EquipmentTable):
    class Meta:
        model = Machine
        fields = ["name", "serial", "kind", "valid_until"]


class AmplifierTable(EquipmentTable):
    class Meta:
        model = Amplifier
        fields = ["name", "serial", "valid_until"]


class VerdictTable(tables.Table):
    """Adds a column with the certificate's verdicts to a list."""

    verdict = tables.TemplateColumn(
        "{% load verdicts %}{% verdicts record %}", verbose_name=_("Verdict"), orderable=False
    )

    def value_verdict(self, record: Any) -> str:
        if not record.verdict:
            return ""
        found = Verdict(record.verdict_as_found)
        before = f" ({_('As found')}: {found.label})" if found.is_adverse else ""
        return f"{Verdict(record.verdict).label}{before}"


class CalibrationTable(VerdictTable):
    id = tables.Column(_("No."), linkify=True, localize=False)
    instrument = tables.Column(linkify=lambda record: record.get_absolute_url())
    calibrated_on = tables.DateColumn("Y-m-d", attrs=UNBROKEN)
    order_number = tables.Column(attrs=UNBROKEN)
    status = tables.TemplateColumn(template_name="calibrations/status.html")

    class Meta:
        model = Calibration
        fields = [
            *("id", "instrument", "procedure", "customer", "order_number"),
            *("calibrated_on", "technician", "status", "verdict"),
        ]

    def value_status(self, record: Calibration) -> str:
        return record.get_status_display()
