from django.db import models
from django.urls import reverse

from calibrations.models import Run
from laboratory.models import Job


class Budget(models.Model):
    """One evaluation of a run. Its document never changes; its job fills in the result once."""

    run = models.ForeignKey(Run, models.CASCADE, "budgets")
    job = models.OneToOneField(Job, models.PROTECT, related_name="budget")
    document = models.JSONField()
    result = models.JSONField(null=True)
    engine_version = models.CharField(max_length=30, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Budget {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("budget", args=[self.pk])
