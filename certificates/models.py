from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibrations.models import Calibration
from laboratory.models import Job


class Review(models.Model):
    """One step on a calibration's way to its certificate."""

    class Action(models.TextChoices):
        SUBMITTED = "submitted", _("Submitted")
        RETURNED = "returned", _("Returned")
        ISSUED = "issued", _("Issued")

    calibration = models.ForeignKey(Calibration, models.PROTECT, "reviews")
    action = models.CharField(max_length=10, choices=Action)
    calibration_version = models.PositiveIntegerField()
    reason = models.TextField(blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.by}"


class NumberCounter(models.Model):
    year = models.PositiveSmallIntegerField(primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.year}: {self.last}"


class Certificate(models.Model):
    """`content` is everything it states, frozen at approval. Its job renders that to a PDF, once."""

    calibration = models.ForeignKey(Calibration, models.PROTECT, "certificates")
    number = models.CharField(_("number"), max_length=60, unique=True)
    content = models.JSONField()
    issued_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("authorised by")
    )
    issued_at = models.DateTimeField(_("issued"), db_index=True)
    job = models.OneToOneField(Job, models.PROTECT, related_name="certificate")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return self.calibration.get_absolute_url()


class CertificateFile(models.Model):
    """In the database, so that one backup holds everything and workers share no disk."""

    certificate = models.ForeignKey(Certificate, models.PROTECT, "files")
    kind = models.CharField(max_length=10, default="pdf")
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["certificate", "kind"], name="one_file_of_each_kind")]

    def __str__(self) -> str:
        return f"{self.certificate}.{self.kind}"


class Draft(models.Model):
    """A look at the certificate before it is issued. Only a calibration's latest is kept."""

    calibration = models.ForeignKey(Calibration, models.CASCADE, "drafts")
    content = models.JSONField()
    pdf = models.BinaryField(null=True)
    job = models.OneToOneField(Job, models.PROTECT, related_name="draft")

    def __str__(self) -> str:
        return f"Draft {self.pk}"
