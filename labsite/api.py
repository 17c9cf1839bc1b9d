"""The routes under /api/v1/. They are released: add to them, and change none."""

from django.urls import URLPattern, URLResolver, path, re_path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from apriori.api import limits, planner, samples, sources
from budgets import api as budgets
from calibrations.api import register
from certificates.api import review
from laboratory.api import resources as laboratory
from laboratory.api import trail
from laboratory.api.errors import unknown_route
from studies import api as studies
from traceability import api as traceability

router = SimpleRouter()
for prefix, resource in {
    "customers": register.Customers,
    "instrument-types": register.InstrumentTypes,
    "instruments": register.Instruments,
    "machines": register.Machines,
    "amplifiers": register.Amplifiers,
    "calibrations": review.Calibrations,
    "runs": sources.Runs,
    "budgets": budgets.Budgets,
    "drafts": review.Drafts,
    "type-samples": samples.TypeSamples,
    "specimens": samples.Specimens,
    "limits": limits.Limits,
    "impacts": limits.Impacts,
    "data-sheet-values": sources.DataSheetValues,
    **traceability.RESOURCES,
    **studies.RESOURCES,
    "audit-entries": trail.AuditEntries,
    "jobs": laboratory.Jobs,
}.items():
    router.register(prefix, resource, basename=f"api-{prefix}")

# A person who opens this page is sent to the login, where a program would get 401.
browsable = SpectacularSwaggerSplitView.as_view(
    url_name="api-schema", title="Forcelab API", template_name="api.html"
)
browsable.login_required = True  # type: ignore[attr-defined]

urlpatterns: list[URLPattern | URLResolver] = [
    path("", browsable, name="api-docs"),
    path("schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("tokens/", laboratory.Tokens.as_view()),
    path("tokens/current/", laboratory.CurrentToken.as_view()),
    path("me/", laboratory.Me.as_view()),
    path("laboratory/", laboratory.LaboratoryResource.as_view()),
    path("evaluate/", budgets.Evaluate.as_view()),
    path("plan/", planner.Planner.as_view()),
    *router.urls,
    re_path("", unknown_route),
]
