"""These models hold the files that readings come from."""

from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibrations.models.run import RUN_IS_ISSUED, Run
from laboratory.models import Audited, Job


class ReadingsFile(Audited):
    """Holds an uploaded file unchanged. It is part of the record once its readings have been imported."""

    run = models.ForeignKey(Run, models.CASCADE, "files", verbose_name=_("run"))
    name = models.CharField(_("name"), max_length=255)
    content = models.BinaryField()
    sha256 = models.CharField("SHA-256", max_length=64)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    imported_at = models.DateTimeField(null=True)
    # How the file was read. A file of time records has none, nor has one from an earlier release.
    mapping = models.JSONField(_("mapping"), null=True, blank=True)

    frozen_when = closed_when = f"{{row}}.imported_at IS NOT NULL AND {RUN_IS_ISSUED}"
    unaudited = ("content", "uploaded_by", "uploaded_at", "imported_at")
    digested = ("mapping",)

    class Meta:
        verbose_name = _("readings file")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def audited_calibration(self) -> int | None:
        return self.run.calibration_id


class Upload(models.Model):
    """Holds what was read from a file of a sinusoidal run. The row is deleted once the file is imported."""

    class Content(models.TextChoices):
        RECORDS = "records", _("Time records, one frequency each")
        AMPLITUDES = "amplitudes", _("Table of amplitudes")
        SWEEP = "sweep", _("Table of a resonance sweep")
        SWEEP_RECORDS = "sweep_records", _("Time records of a resonance sweep")

    file = models.OneToOneField(ReadingsFile, models.CASCADE, related_name="upload")
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    holds = models.CharField(max_length=20, choices=Content)
    # The load is stored by name, which stays valid when the set-up's rows move.
    load = models.CharField(max_length=40)
    inverted = models.BooleanField(default=False)
    options = models.JSONField(default=dict)
    # The worker words its notes for the person who asked.
    language = models.CharField(max_length=10)
    outcome = models.JSONField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.file.name

    @property
    def is_record(self) -> bool:
        return self.holds in (self.Content.RECORDS, self.Content.SWEEP_RECORDS)

    @property
    def table(self) -> str:
        """Return the name of the load's table that the file's rows belong in."""
        return "sweep" if self.holds in (self.Content.SWEEP, self.Content.SWEEP_RECORDS) else "points"

    @property
    def group(self) -> str:
        return "inverted_loads" if self.inverted else "loads"

    @property
    def unknown_columns(self) -> list[str]:
        """Name the columns that are not read only because their headings were not understood."""
        if self.options.get("mapping"):
            return []
        columns = ((self.outcome or {}).get("mapping") or {}).get("columns", ())
        unknown = (each for each in columns if each.get("basis") == "position")
        return [
            f"{each['at']} ({each['heading'][:40]})" if "heading" in each else each["at"] for each in unknown
        ]

    @property
    def rows(self) -> list[dict[str, Any]]:
        return [dict(row) for row in (self.outcome or {}).get("rows", ())]
