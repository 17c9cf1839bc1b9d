"""This model holds a workbook while its tables are given to runs."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from calibrations.models import Calibration


class HeldWorkbook(models.Model):
    """Holds a user's latest upload for several runs. It is no record: each run keeps a copy of its own."""

    name = models.CharField(max_length=255)
    content = models.BinaryField()
    # Without one, the tables may go to the runs of any open calibration.
    calibration = models.ForeignKey(Calibration, models.CASCADE, "+", null=True)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("workbook", args=[self.pk])
