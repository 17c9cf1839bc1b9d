"""These pages list and edit customers, instrument types and instruments."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations import tables
from calibrations.forms.records import CustomerForm, InstrumentForm, InstrumentTypeForm
from calibrations.listed_verdicts import with_last_verdicts
from calibrations.models import Calibration, Customer, Instrument, InstrumentType
from calibrations.services import register
from laboratory.views.lists import ListPage
from laboratory.views.records import FormPage, RecordPage


class CustomerList(ListPage):
    model = Customer
    table_class = tables.CustomerTable
    title = _("Customers")
    empty = _("No customers yet. Add the owner of the first instrument.")
    search_fields = Customer.searched
    add_url, add_label = "customer-new", _("New customer")
    import_url = "customer-import"


class InstrumentTypeList(ListPage):
    model = InstrumentType
    table_class = tables.InstrumentTypeTable
    export_table_class = tables.InstrumentTypeExport
    title = _("Instrument types")
    empty = _("No types yet. A type holds what instruments of one make and nominal force share.")
    search_fields = InstrumentType.searched
    add_url, add_label = "instrument-type-new", _("New instrument type")


class InstrumentList(ListPage):
    queryset = Instrument.objects.select_related("type", "customer")
    table_class = tables.InstrumentTable
    export_table_class = tables.InstrumentExport
    title = _("Instruments")
    empty = _("No instruments yet. Register one to start its first calibration.")
    search_fields = Instrument.searched
    add_url, add_label = "instrument-new", _("New instrument")
    import_url = "instrument-import"


class WithInstruments(RecordPage):
    def get_context_data(self, **context: Any) -> dict[str, Any]:
        listed = with_last_verdicts(self.object.instruments.select_related("type", "customer"))
        instruments = Paginator(listed, 50).page(1)
        return super().get_context_data(instruments=instruments, **context)


class WithHistory(RecordPage):
    def get_context_data(self, **context: Any) -> dict[str, Any]:
        # Certificates belong to an app above this one, so their model is reached through the relation.
        model: Any = Calibration._meta.get_field("certificates").related_model
        certificates = model.objects.select_related("withdrawal", "replacement")
        history = self.object.calibrations.order_by("-calibrated_on", "-id").prefetch_related(
            "runs", Prefetch("certificates", certificates.defer("content", "replacement__content"))
        )
        last = next((calibration for calibration in history if calibration.runs.all()), None)
        return super().get_context_data(history=history, last=last, **context)


class RegisterPage(FormPage):
    def save(self, form: Any) -> None:
        register.save(self.actor, form.record())


class InstrumentPartPage(RegisterPage):
    """Edits a customer or a type. If a new instrument's form opened it, it leads back with that chosen."""

    instrument_field: str

    @property
    def cancel_url(self) -> str:
        return reverse("instrument-new", query=self.request.GET) if "instrument" in self.request.GET else ""

    def get_success_url(self) -> str:
        if "instrument" not in self.request.GET:
            return super().get_success_url()
        query = self.request.GET.dict() | {self.instrument_field: self.record.pk}
        return reverse("instrument-new", query=query)


class CustomerPage(InstrumentPartPage):
    model = Customer
    form_class = CustomerForm
    title = _("New customer")
    delete_url = "customer-delete"
    instrument_field = "customer"


class InstrumentTypePage(InstrumentPartPage):
    model = InstrumentType
    form_class = InstrumentTypeForm
    title = _("New instrument type")
    delete_url = "instrument-type-delete"
    has_parts = True
    instrument_field = "type"


class InstrumentPage(RegisterPage):
    template_name = "calibrations/instrument_form.html"
    model = Instrument
    form_class = InstrumentForm
    title = _("New instrument")
    delete_url = "instrument-delete"

    def get_initial(self) -> dict[str, Any]:
        return {name: value for name, value in self.request.GET.items() if name in InstrumentForm.Meta.fields}

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(carried="instrument" in self.request.GET, **context)
