"""This model holds the mappings that a laboratory has confirmed and keeps for its next files."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations.models.procedures import procedure_choices
from laboratory.models import Record


class SavedMapping(Record):
    """Holds a `worksheets.mapping.Mapping` as JSON data. A file with its headings is read by it."""

    name = models.CharField(_("name"), max_length=100, unique=True)
    procedure = models.CharField(_("method"), max_length=30, choices=procedure_choices)
    mapping = models.JSONField(_("mapping"))

    searched = ["name"]

    class Meta:
        verbose_name = _("saved mapping")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("mapping", args=[self.pk])

    @property
    def headings(self) -> str:
        return " · ".join(filter(None, (each.get("heading") for each in self.mapping["columns"])))
