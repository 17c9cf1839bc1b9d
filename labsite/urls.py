from django.urls import include, path

from labsite import views

urlpatterns = [
    path("", views.dashboard, name="dashboard"),
    path("healthz", views.health),
    path("validation/", views.validation, name="validation"),
    path("api/v1/", include("labsite.api")),
    path("", include("laboratory.urls")),
    path("", include("calibrations.urls")),
    path("", include("budgets.urls")),
    path("", include("certificates.urls")),
    path("", include("apriori.urls")),
    path("", include("traceability.urls")),
    path("", include("studies.urls")),
]
