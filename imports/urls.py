from django.urls import path

from imports.models import HistoryImport
from imports.services.history import remove
from imports.views import history, workbooks
from laboratory.views.records import DeleteButton

removal = DeleteButton.as_view(model=HistoryImport, service=remove, then="history-imports")

urlpatterns = [
    path("workbooks/new/", workbooks.upload, name="workbook-new"),
    path("calibrations/<int:calibration>/workbooks/new/", workbooks.upload, name="workbook-new"),
    path("workbooks/<int:pk>/preview/", workbooks.preview, name="workbook"),
    path("history-imports/", history.ImportList.as_view(), name="history-imports"),
    path("history-imports/new/", history.new, name="history-import-new"),
    path("history-imports/<int:pk>/", history.show, name="history-import"),
    path("history-imports/<int:pk>/edit/", history.PlacesPage.as_view(), name="history-import-edit"),
    path("history-imports/<int:pk>/delete/", removal, name="history-import-delete"),
    path("history-imports/<int:pk>/register/", history.register, name="history-import-register"),
    path(
        "history-imports/<int:pk>/comparison.<slug:extension>", history.export, name="history-import-export"
    ),
    path("imported-files/<int:pk>/", history.show_file, name="imported-file"),
    path("imported-files/<int:pk>/original/", history.original, name="imported-file-original"),
]
