from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from budgets.models import Budget
from forcemath.in_use.document import InUseDocument
from forcemath.monte_carlo.simulation import FEWEST_TRIALS, MOST_TRIALS, USUAL_TRIALS
from laboratory.models import Audited, Job
from studies.models.study import Study


class MonteCarloCheck(Audited):
    """A check simulates a study or a budget's steps, and changes neither. Its job fills in the result."""

    study = models.ForeignKey(Study, models.CASCADE, "checks", null=True, blank=True, verbose_name=_("study"))
    budget = models.ForeignKey(
        Budget, models.CASCADE, "checks", null=True, blank=True, verbose_name=_("budget")
    )
    trials = models.PositiveIntegerField(
        _("trials"),
        default=USUAL_TRIALS,
        validators=[MinValueValidator(FEWEST_TRIALS), MaxValueValidator(MOST_TRIALS)],
    )
    seed = models.PositiveIntegerField(_("seed"), default=1, validators=[MaxValueValidator(2**31 - 1)])
    job = models.OneToOneField(Job, models.PROTECT, related_name="monte_carlo_check")
    # A study can be edited, so its check keeps the document that it ran on.
    document = models.JSONField(_("input"), null=True, editable=False)
    result = models.JSONField(_("result"), null=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    unaudited = ("job",)
    digested = ("document", "result")

    class Meta:
        verbose_name = _("Monte Carlo check")
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(study=None, budget__isnull=False) | Q(study__isnull=False, budget=None),
                name="check_has_one_subject",
            )
        ]

    def __str__(self) -> str:
        return f"{capfirst(self._meta.verbose_name)} {self.pk}"

    @property
    def current(self) -> bool:
        return self.study is None or _comparable(self.study.document) == _comparable(self.document)


def _comparable(document: Any) -> dict[str, Any]:
    """Return a document for comparison: with its defaults, which a form spells out, and without remarks."""
    return InUseDocument.model_validate(document).model_dump(exclude={"note"})
