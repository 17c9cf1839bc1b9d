"""The routes under /api/v1/. They are released: add to them, and change none."""

from typing import Any

from django.urls import URLPattern, URLResolver, include, path, re_path
from django.utils.module_loading import import_string
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from apriori.api import limits, samples, sources
from budgets import api as budgets
from calibrations.api import mappings, register
from certificates.api import review
from imports.api import history, workbooks
from laboratory.api import account, jobs, settings, trail
from laboratory.api.errors import unknown_route
from procedures import PROCEDURES
from studies.api import checks, coefficients, studies
from traceability.api import standards
from traceability.api import studies as machine_studies

run_actions = [import_string(each.run_actions) for each in PROCEDURES if each.run_actions]
Runs: Any = type("Runs", (*run_actions, sources.Runs), {"__doc__": sources.Runs.__doc__})

# An app adds its actions to a resource of an earlier one by a subclass, and the last one stands here.
router = SimpleRouter()
for prefix, resource in {
    "customers": register.Customers,
    "instrument-types": register.InstrumentTypes,
    "instruments": register.Instruments,
    "machines": register.Machines,
    "amplifiers": register.Amplifiers,
    "calibrations": review.Calibrations,
    "runs": Runs,
    "mappings": mappings.SavedMappings,
    "budgets": budgets.Budgets,
    "drafts": review.Drafts,
    "type-samples": samples.TypeSamples,
    "specimens": samples.Specimens,
    "limits": limits.Limits,
    "impacts": limits.Impacts,
    "data-sheet-values": sources.DataSheetValues,
    "certificates": standards.Certificates,
    "standards": standards.Standards,
    "machine-studies": machine_studies.MachineStudies,
    "studies": studies.Studies,
    "effect-coefficients": coefficients.EffectCoefficients,
    "monte-carlo-checks": checks.MonteCarloChecks,
    "history-imports": history.HistoryImports,
    "imported-files": history.ImportedFiles,
    "workbooks": workbooks.Workbooks,
    "audit-entries": trail.AuditEntries,
    "jobs": jobs.Jobs,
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
    path("tokens/", account.Tokens.as_view()),
    path("tokens/current/", account.CurrentToken.as_view()),
    path("me/", account.Me.as_view()),
    path("laboratory/", settings.LaboratoryResource.as_view()),
    path("evaluate/", budgets.Evaluate.as_view()),
    *(path("", include(each.api_urls)) for each in PROCEDURES if each.api_urls),
    *router.urls,
    re_path("", unknown_route),
]
