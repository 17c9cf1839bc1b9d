from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _

from calibrations.models import Amplifier, Calibration, Customer, Instrument, InstrumentType, Machine, Run
from calibrations.register_import.columns import CUSTOMERS, INSTRUMENTS
from calibrations.services import calibrations as calibration_services
from calibrations.services import equipment as equipment_services
from calibrations.services import register as register_services
from calibrations.services import runs as run_services
from calibrations.views import calibrations, equipment, files, register, register_import
from laboratory.models import Record
from laboratory.views.lists import ListPage
from laboratory.views.records import DeleteButton, DeleteService, FormPage, RecordPage


def record_pages(
    name: str,
    model: type[Record],
    listing: type[ListPage],
    form: type[FormPage],
    delete: DeleteService,
    page: type[RecordPage] = RecordPage,
) -> list[URLPattern]:
    detail = page.as_view(model=model, template_name=f"calibrations/{name}.html")
    deletion = DeleteButton.as_view(model=model, service=delete, then=f"{name}s")
    return [
        path(f"{name}s/", listing.as_view(), name=f"{name}s"),
        path(f"{name}s/new/", form.as_view(), name=f"{name}-new"),
        path(f"{name}s/<int:pk>/", detail, name=name),
        path(f"{name}s/<int:pk>/edit/", form.as_view(), name=f"{name}-edit"),
        path(f"{name}s/<int:pk>/delete/", deletion, name=f"{name}-delete"),
    ]


delete_calibration = DeleteButton.as_view(
    model=Calibration, service=calibration_services.delete_calibration, then="calibrations"
)
delete_run = DeleteButton.as_view(
    model=Run, service=run_services.delete_run, then=lambda run: run.calibration
)

urlpatterns = [
    *record_pages(
        "customer",
        Customer,
        register.CustomerList,
        register.CustomerPage,
        register_services.delete,
        register.WithInstruments,
    ),
    *record_pages(
        "instrument-type",
        InstrumentType,
        register.InstrumentTypeList,
        register.InstrumentTypePage,
        register_services.delete,
        register.WithInstruments,
    ),
    *record_pages(
        "instrument",
        Instrument,
        register.InstrumentList,
        register.InstrumentPage,
        register_services.delete,
        register.WithHistory,
    ),
    *record_pages(
        "machine", Machine, equipment.MachineList, equipment.MachinePage, equipment_services.delete
    ),
    *record_pages(
        "amplifier", Amplifier, equipment.AmplifierList, equipment.AmplifierPage, equipment_services.delete
    ),
    path(
        "instruments/<int:instrument>/calibrate/",
        calibrations.CalibrationPage.as_view(),
        name="calibration-new",
    ),
    path(
        "calibrations/",
        calibrations.CalibrationList.as_view(links=[("blank-workbook", _("Blank workbook"))]),
        name="calibrations",
    ),
    path("calibrations/<int:pk>/edit/", calibrations.CalibrationPage.as_view(), name="calibration-edit"),
    path("calibrations/<int:pk>/delete/", delete_calibration, name="calibration-delete"),
    path(
        "calibrations/<int:previous>/again/",
        calibrations.CalibrateAgainPage.as_view(),
        name="calibration-again",
    ),
    path("calibrations/<int:pk>/counterpart/", calibrations.counterpart, name="calibration-counterpart"),
    path("calibrations/<int:calibration>/runs/new/", calibrations.RunPage.as_view(), name="run-new"),
    path("runs/<int:pk>/edit/", calibrations.RunPage.as_view(), name="run-edit"),
    path("runs/<int:pk>/delete/", delete_run, name="run-delete"),
    path("runs/<int:pk>/blank.xlsx", files.blank_workbook_of_run, name="run-blank-workbook"),
    path("runs/<int:pk>/files/<int:file>/", files.original, name="run-file"),
    path("customers/import/", register_import.page, {"layout": CUSTOMERS}, name="customer-import"),
    path("instruments/import/", register_import.page, {"layout": INSTRUMENTS}, name="instrument-import"),
]
