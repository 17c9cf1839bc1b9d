"""These pages list and edit the laboratory's machines and amplifiers."""

from django.utils.translation import gettext_lazy as _

from calibrations import tables
from calibrations.forms.records import AmplifierForm, MachineForm
from calibrations.models import Amplifier, Machine
from calibrations.models.equipment import Equipment
from calibrations.services import equipment
from laboratory.views.lists import ListPage
from laboratory.views.records import FormPage


class MachineList(ListPage):
    model = Machine
    table_class = tables.MachineTable
    title = _("Force machines")
    empty = _("No machines yet. A quality manager or an administrator enters them with their uncertainty.")
    search_fields = Equipment.searched
    add_url, add_label, add_right = "machine-new", _("New force machine"), "may_keep_equipment"


class AmplifierList(ListPage):
    model = Amplifier
    table_class = tables.AmplifierTable
    title = _("Indicators and amplifiers")
    empty = _("No amplifiers yet. One is needed to calibrate a transducer that comes without its own.")
    search_fields = Equipment.searched
    add_url, add_label, add_right = "amplifier-new", _("New amplifier"), "may_keep_equipment"


class MachinePage(FormPage):
    template_name = "calibrations/machine_form.html"
    model = Machine
    form_class = MachineForm
    right = "may_keep_equipment"
    title = _("New force machine")
    delete_url = "machine-delete"

    def save(self, form: MachineForm) -> None:
        equipment.save_machine(self.actor, form.record(), [row.instance for row in form.filled_rows()])


class AmplifierPage(FormPage):
    model = Amplifier
    form_class = AmplifierForm
    right = "may_keep_equipment"
    title = _("New amplifier")
    delete_url = "amplifier-delete"

    def save(self, form: AmplifierForm) -> None:
        equipment.save_amplifier(self.actor, form.record())
