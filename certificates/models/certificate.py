"""These models hold what has been issued. No row changes: each later event is a row of its own."""

from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from budgets.verdicts import verdicts_of
from calibrations.models import Calibration
from calibrations.verdict import Verdict
from laboratory.models import Audited, Job
from laboratory.triggers import ALWAYS


class NumberCounter(models.Model):
    series = models.CharField(max_length=60, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.series}: {self.last}"


class Logo(models.Model):
    """A logo is stored once for all the certificates that were approved with it."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    png = models.BinaryField()

    frozen_when = ALWAYS

    def __str__(self) -> str:
        return self.sha256


class Certificate(Audited):
    """A certificate freezes all that it states in `content`. Its job renders that to its files, once."""

    class State(models.TextChoices):
        VALID = "valid", _("Valid")
        REPLACED = "replaced", _("Replaced")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    calibration = models.ForeignKey(
        Calibration, models.PROTECT, "certificates", verbose_name=_("calibration")
    )
    number = models.CharField(_("number"), max_length=60, unique=True)
    content = models.JSONField()
    issued_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("authorised by")
    )
    issued_at = models.DateTimeField(_("issued"), db_index=True)
    replaces = models.OneToOneField(
        "self", models.PROTECT, related_name="replacement", null=True, verbose_name=_("replaces")
    )
    check_key = models.CharField(max_length=40, unique=True)
    job = models.OneToOneField(Job, models.PROTECT, related_name="certificate")
    # Both verdicts are copied from the content, which is too large for a list to read.
    verdict = models.CharField(_("verdict"), max_length=20, choices=Verdict, default="not_assessed")
    verdict_as_found = models.CharField(
        _("verdict before adjustment"), max_length=20, choices=Verdict, default="not_assessed"
    )

    frozen_when = ALWAYS
    unaudited = ("content", "check_key", "job", "issued_at", "verdict", "verdict_as_found")

    class Meta:
        verbose_name = _("certificate")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.verdict, self.verdict_as_found = verdicts_of(self.content["runs"])
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.pk])

    def audited_calibration(self) -> int | None:
        return self.calibration_id

    @property
    def state(self) -> "Certificate.State":
        if hasattr(self, "replacement"):
            return self.State.REPLACED
        return self.State.WITHDRAWN if hasattr(self, "withdrawal") else self.State.VALID

    @property
    def revision(self) -> int:
        """Return 1 for an original, and one more for each certificate that it replaces in turn."""
        return self.replaces.revision + 1 if self.replaces else 1

    @property
    def record(self) -> str:
        """Return the key by which a run's a priori value cites this certificate."""
        return f"certificate:{self.pk}"

    @property
    def valid(self) -> bool:
        return self.state == self.State.VALID


IN_STATE = {
    Certificate.State.VALID: models.Q(replacement__isnull=True, withdrawal__isnull=True),
    Certificate.State.REPLACED: models.Q(replacement__isnull=False),
    Certificate.State.WITHDRAWN: models.Q(replacement__isnull=True, withdrawal__isnull=False),
}


class CertificateFile(Audited):
    """A PDF or DCC lies in the database, so that one backup holds everything and workers share no disk."""

    certificate = models.ForeignKey(Certificate, models.PROTECT, "files")
    kind = models.CharField(_("kind"), max_length=10, choices=[("pdf", "PDF"), ("dcc", "DCC")])
    content = models.BinaryField()
    sha256 = models.CharField("SHA-256", max_length=64)
    sealed_by = models.TextField(_("sealed by"), blank=True)

    frozen_when = ALWAYS
    unaudited = ("certificate", "content")

    class Meta:
        verbose_name = _("certificate’s file")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["certificate", "kind"], name="one_file_of_each_kind")]

    def __str__(self) -> str:
        return f"{self.certificate}.{'xml' if self.kind == 'dcc' else self.kind}"

    def audited_calibration(self) -> int | None:
        return self.certificate.calibration_id


class Withdrawal(Audited):
    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="withdrawal")
    reason = models.TextField(_("reason"))
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    frozen_when = ALWAYS
    unaudited = ("certificate", "by", "at")

    class Meta:
        verbose_name = _("withdrawal")

    def __str__(self) -> str:
        return str(self.certificate)

    def audited_calibration(self) -> int | None:
        return self.certificate.calibration_id


class ChainLink(models.Model):
    """A link records one event of a certificate. Its hash covers that event and every link before it."""

    class Event(models.TextChoices):
        ISSUED = "issued"
        FILES = "files"
        WITHDRAWN = "withdrawn"

    position = models.PositiveBigIntegerField(primary_key=True)
    certificate = models.ForeignKey(Certificate, models.PROTECT, "links")
    event = models.CharField(max_length=10, choices=Event)
    digest = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    frozen_when = ALWAYS

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.position}:{self.hash}"
