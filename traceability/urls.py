from django.urls import path

from calibrations.models import ForceStandard
from laboratory.views.records import DeleteButton
from traceability.models import MachineStudy
from traceability.services.standards import delete_standard
from traceability.services.studies import delete_study
from traceability.views import standards, studies

standard_deletion = DeleteButton.as_view(model=ForceStandard, service=delete_standard, then="standards")
study_page = studies.StudyPage.as_view()
study_deletion = DeleteButton.as_view(
    model=MachineStudy, service=delete_study, then=lambda study: study.machine
)

urlpatterns = [
    path("standards/", standards.StandardList.as_view(), name="standards"),
    path("standards/new/", standards.StandardPage.as_view(), name="standard-new"),
    path("standards/own/new/", standards.OwnStandardPage.as_view(), name="own-standard-new"),
    path("standards/<int:pk>/", standards.page, name="standard"),
    path("standards/<int:pk>/edit/", standards.StandardPage.as_view(), name="standard-edit"),
    path("standards/<int:pk>/delete/", standard_deletion, name="standard-delete"),
    path("certificates/<int:pk>/chain/", standards.chain, name="certificate-chain"),
    path("machines/<int:machine>/<slug:procedure>/new/", study_page, name="machine-study-new"),
    path("machine-studies/<int:pk>/", studies.page, name="machine-study"),
    path("machine-studies/<int:pk>/edit/", study_page, name="machine-study-edit"),
    path("machine-studies/<int:pk>/delete/", study_deletion, name="machine-study-delete"),
    path("machine-studies/<int:pk>/release/", studies.release, name="machine-study-release"),
    path("machine-studies/<int:pk>/chart.svg", studies.chart, name="machine-study-chart"),
    path("machine-studies/<int:pk>/export.<slug:extension>", studies.export, name="machine-study-export"),
]
