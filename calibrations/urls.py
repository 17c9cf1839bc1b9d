from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _

from calibrations.models import Calibration, Run
from calibrations.register_import.columns import CUSTOMERS, INSTRUMENTS
from calibrations.services.calibrations import delete_calibration
from calibrations.services.equipment import delete as delete_equipment
from calibrations.services.mappings import delete as delete_mapping
from calibrations.services.register import delete as delete_entry
from calibrations.services.runs import delete_run
from calibrations.views import calibrations, equipment, files, mappings, register, register_import
from calibrations.views.calibrations import CalibrateAgainPage, CalibrationList, CalibrationPage, RunPage
from calibrations.views.register import InstrumentTypeList, InstrumentTypePage, WithHistory, WithInstruments
from laboratory.views.lists import ListPage
from laboratory.views.records import DeleteButton, DeleteService, FormPage, RecordPage


def record_pages(
    name: str, listing: type[ListPage], form: type[FormPage], page: type[RecordPage], delete: DeleteService
) -> list[URLPattern]:
    """Return the routes that list, create, show, edit and delete the records of the form's model."""
    detail = page.as_view(model=form.model, template_name=f"calibrations/{name}.html")
    deletion = DeleteButton.as_view(model=form.model, service=delete, then=f"{name}s")
    return [
        path(f"{name}s/", listing.as_view(), name=f"{name}s"),
        path(f"{name}s/new/", form.as_view(), name=f"{name}-new"),
        path(f"{name}s/<int:pk>/", detail, name=name),
        path(f"{name}s/<int:pk>/edit/", form.as_view(), name=f"{name}-edit"),
        path(f"{name}s/<int:pk>/delete/", deletion, name=f"{name}-delete"),
    ]


calibration_list = CalibrationList.as_view(
    links=[
        ("blank-workbook", _("Blank workbook")),
        ("mappings", _("Saved mappings")),
        ("workbook-new", _("Fill runs from a workbook")),
    ]
)
calibration_delete = DeleteButton.as_view(model=Calibration, service=delete_calibration, then="calibrations")
run_delete = DeleteButton.as_view(model=Run, service=delete_run, then=lambda run: run.calibration)

urlpatterns = [
    *record_pages("customer", register.CustomerList, register.CustomerPage, WithInstruments, delete_entry),
    *record_pages("instrument-type", InstrumentTypeList, InstrumentTypePage, WithInstruments, delete_entry),
    *record_pages("instrument", register.InstrumentList, register.InstrumentPage, WithHistory, delete_entry),
    *record_pages("machine", equipment.MachineList, equipment.MachinePage, RecordPage, delete_equipment),
    *record_pages(
        "amplifier", equipment.AmplifierList, equipment.AmplifierPage, RecordPage, delete_equipment
    ),
    *record_pages(
        "mapping", mappings.MappingList, mappings.MappingForm, mappings.MappingPage, delete_mapping
    ),
    path("mappings/<int:pk>/mapping.json", mappings.export, name="mapping-export"),
    path("instruments/<int:instrument>/calibrate/", CalibrationPage.as_view(), name="calibration-new"),
    path("calibrations/", calibration_list, name="calibrations"),
    path("calibrations/<int:pk>/edit/", CalibrationPage.as_view(), name="calibration-edit"),
    path("calibrations/<int:pk>/delete/", calibration_delete, name="calibration-delete"),
    path("calibrations/<int:previous>/again/", CalibrateAgainPage.as_view(), name="calibration-again"),
    path("calibrations/<int:pk>/counterpart/", calibrations.counterpart, name="calibration-counterpart"),
    path("calibrations/<int:calibration>/runs/new/", RunPage.as_view(), name="run-new"),
    path("runs/<int:pk>/edit/", RunPage.as_view(), name="run-edit"),
    path("runs/<int:pk>/delete/", run_delete, name="run-delete"),
    path("runs/<int:pk>/blank.xlsx", files.blank_workbook_of_run, name="run-blank-workbook"),
    path("runs/<int:pk>/files/<int:file>/", files.original, name="run-file"),
    path("runs/<int:pk>/files/<int:file>/mapping.json", files.mapping_used, name="run-file-mapping"),
    path("customers/import/", register_import.page, {"layout": CUSTOMERS}, name="customer-import"),
    path("instruments/import/", register_import.page, {"layout": INSTRUMENTS}, name="instrument-import"),
]
