"""This model holds a certificate against the latest edition of the rulings (ISO/IEC 17025, 7.10)."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from certificates.models.certificate import Certificate
from laboratory.models import Audited


class Reassessment(Audited):
    """A reassessment tells whether a certificate's uncertainty would now be larger, and what was decided.

    `is_larger` is null until it has been computed. The certificate itself never changes.
    """

    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="reassessment")
    is_larger = models.BooleanField(null=True, db_index=True)
    # The uncertainty that grows most, with its run and any new decision on conformity, for the list.
    largest = models.JSONField(default=dict)

    decision = models.TextField(_("decision"), blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("answered by")
    )
    decided_at = models.DateTimeField(_("time"), null=True)

    frozen_when = "{row}.decided_at IS NOT NULL"
    unaudited = ("certificate", "is_larger", "largest")

    class Meta:
        verbose_name = _("reassessment")
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(self.certificate)

    def audited_calibration(self) -> int | None:
        return self.certificate.calibration_id
