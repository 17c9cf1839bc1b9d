"""These models record a calibration's way to its certificate: reviews, corrections and drafts."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibrations.models import Calibration
from calibrations.models.calibration import is_issued
from certificates.models.certificate import Certificate
from laboratory.models import Audited, Job
from laboratory.triggers import ALWAYS

OF_ISSUED = is_issued("{row}.calibration_id")


class Review(Audited):
    """A review is one step towards the certificate: a submission, or a quality manager's answer to it."""

    class Action(models.TextChoices):
        SUBMITTED = "submitted", _("Submitted")
        RETURNED = "returned", _("Returned")
        ISSUED = "issued", _("Issued")

    calibration = models.ForeignKey(Calibration, models.PROTECT, "reviews")
    action = models.CharField(_("action"), max_length=10, choices=Action)
    calibration_version = models.PositiveIntegerField(_("version"))
    reason = models.TextField(_("reason"), blank=True)
    # A submission keeps what the certificate would have stated at that moment.
    statement = models.JSONField(default=dict)
    # An approval keeps the warnings that the reviewer accepted, in the words that the reviewer read.
    accepted = models.JSONField(_("warnings accepted"), null=True, blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    frozen_when, closed_when = ALWAYS, OF_ISSUED
    unaudited = ("calibration", "statement", "by", "at")

    class Meta:
        verbose_name = _("review")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.by}"

    def audited_calibration(self) -> int | None:
        return self.calibration_id


class Correction(Audited):
    """A correction marks a calibration as the copy of an issued one, whose certificate it will replace."""

    calibration = models.OneToOneField(Calibration, models.CASCADE, related_name="correction")
    certificate = models.OneToOneField(
        Certificate, models.PROTECT, related_name="correction", verbose_name=_("certificate")
    )
    reason = models.TextField(_("reason"))

    frozen_when = closed_when = OF_ISSUED
    unaudited = ("calibration",)

    class Meta:
        verbose_name = _("correction")

    def __str__(self) -> str:
        return str(self.certificate)

    def audited_calibration(self) -> int | None:
        return self.calibration_id


class Draft(models.Model):
    """A draft shows the certificate before it is issued. Only a calibration's latest draft is kept."""

    calibration = models.ForeignKey(Calibration, models.CASCADE, "drafts")
    content = models.JSONField()
    pdf = models.BinaryField(null=True)
    job = models.OneToOneField(Job, models.PROTECT, related_name="draft")

    def __str__(self) -> str:
        return f"Draft {self.pk}"
