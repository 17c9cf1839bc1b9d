from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from calibrations.models import Run
from calibrations.models.run import RUN_IS_ISSUED
from forcemath.rulings import FIRST_EDITION, LATEST_EDITION
from laboratory.models import Audited, Job


class Budget(Audited):
    """A budget is one evaluation of a run. Its document never changes; its job fills in the result once."""

    run = models.ForeignKey(Run, models.CASCADE, "budgets", verbose_name=_("run"))
    job = models.OneToOneField(Job, models.PROTECT, related_name="budget")
    document = models.JSONField(_("input"))
    result = models.JSONField(_("result"), null=True)
    engine_version = models.CharField(_("version"), max_length=30, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    frozen_when = closed_when = RUN_IS_ISSUED
    unaudited = ("job",)
    digested = ("document", "result")

    class Meta:
        verbose_name = _("budget")
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{capfirst(self._meta.verbose_name)} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("budget", args=[self.pk])

    def audited_calibration(self) -> int | None:
        return self.run.calibration_id

    @property
    def engine_input(self) -> dict[str, Any]:
        """Return the document with its edition of the rulings. Those of the first edition name none."""
        return {"rulings": FIRST_EDITION, **self.document}

    @property
    def has_earlier_rulings(self) -> bool:
        return bool(self.engine_input["rulings"] < LATEST_EDITION)
