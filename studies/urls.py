from django.urls import path

from laboratory.views.records import DeleteButton
from studies.models import EffectCoefficient, Study
from studies.services.coefficients import delete_coefficient
from studies.services.studies import delete_study
from studies.views import checks, studies
from studies.views.coefficients import CoefficientPage

study_deletion = DeleteButton.as_view(model=Study, service=delete_study, then="studies")
coefficient_page = CoefficientPage.as_view()
coefficient_deletion = DeleteButton.as_view(
    model=EffectCoefficient, service=delete_coefficient, then=lambda record: record.instrument_type
)

urlpatterns = [
    path("studies/", studies.StudyList.as_view(), name="studies"),
    path("studies/new/", studies.StudyEditor.as_view(), name="study-new"),
    path("studies/<int:pk>/", studies.page, name="study"),
    path("studies/<int:pk>/edit/", studies.StudyEditor.as_view(), name="study-edit"),
    path("studies/<int:pk>/delete/", study_deletion, name="study-delete"),
    path("studies/<int:pk>/export.<slug:extension>", studies.export, name="study-export"),
    path("studies/<int:pk>/monte-carlo/", checks.of_study, name="study-check"),
    path("budgets/<int:pk>/monte-carlo/", checks.of_budget, name="budget-check"),
    path(
        "monte-carlo-checks/<int:pk>/steps/<int:step>/histogram.svg", checks.histogram, name="check-histogram"
    ),
    path(
        "instrument-types/<int:type>/effect-coefficients/new/",
        coefficient_page,
        name="effect-coefficient-new",
    ),
    path("effect-coefficients/<int:pk>/edit/", coefficient_page, name="effect-coefficient-edit"),
    path("effect-coefficients/<int:pk>/delete/", coefficient_deletion, name="effect-coefficient-delete"),
]
