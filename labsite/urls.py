from django.urls import include, path

from labsite import first_start, manual, views
from procedures import PROCEDURES

handler500 = views.server_error

urlpatterns = [
    path("", views.dashboard, name="dashboard"),
    path("healthz", views.health),
    path("first-start/", first_start.next_step, name="first-start"),
    path("first-start/<slug:given>/", first_start.first_account, name="first-account"),
    path("validation/", views.validation, name="validation"),
    path("manual/", manual.show, name="manual"),
    path("manual/<path:page>", manual.show, name="manual"),
    path("api/v1/", include("labsite.api")),
    path("", include("laboratory.urls")),
    path("", include("calibrations.urls")),
    path("", include("budgets.urls")),
    path("", include("certificates.urls")),
    path("", include("apriori.urls")),
    path("", include("traceability.urls")),
    path("", include("studies.urls")),
    path("", include("imports.urls")),
    *(path("", include(each.urls)) for each in PROCEDURES if each.urls),
]
