"""These models hold the limits derived from a sample, and the evidence that calls one into question."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apriori.models.choices import SYMBOLS, Characteristic, LimitKind
from apriori.models.sample import Specimen, TypeSample
from certificates.filters import listed, with_items
from certificates.models import Certificate
from laboratory.models import Audited, Job
from laboratory.triggers import ALWAYS
from laboratory.wording import shown


class Limit(Audited):
    """A limit bounds one characteristic of a sample's type. Once it is released, it never changes.

    Its job fills in the result, and its release fills in the kind and the number.
    """

    class State(models.TextChoices):
        DERIVED = "derived", _("Not released")
        RELEASED = "released", _("Released")
        SUPERSEDED = "superseded", _("Superseded")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    sample = models.ForeignKey(TypeSample, models.PROTECT, "limits", verbose_name=_("type sample"))
    characteristic = models.CharField(_("characteristic"), max_length=20, choices=Characteristic)
    job = models.OneToOneField(Job, models.PROTECT, related_name="limit")
    document = models.JSONField(_("input"))
    # What the assessor needs beside the document: names, origins, and the specimens that were left out.
    basis = models.JSONField()
    result = models.JSONField(_("result"), null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    kind = models.CharField(_("kind"), max_length=20, choices=LimitKind, blank=True)
    number = models.PositiveIntegerField(_("version"), null=True)
    released_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("released by")
    )
    released_at = models.DateTimeField(_("time"), null=True)
    release_note = models.TextField(_("note"), blank=True)

    frozen_when = "{row}.number IS NOT NULL"
    unaudited = ("job", "basis")
    digested = ("document", "result")

    class Meta:
        verbose_name = _("limit")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["sample", "characteristic", "number"], name="one_limit_per_number"
            )
        ]

    def __str__(self) -> str:
        """Return the limit's name, which is the same in every language because certificates cite it."""
        name = f"TS-{self.sample_id}/{SYMBOLS[self.characteristic].replace('_', '')}"
        return f"{name} v{self.number}" if self.number else name

    def get_absolute_url(self) -> str:
        return reverse("limit", args=[self.pk])

    @property
    def record(self) -> str:
        return f"limit:{self.pk}"

    @cached_property
    def successor(self) -> "Limit | None":
        if not (number := self.number):
            return None
        versions = (each for each in self.sample.limits.all() if each.characteristic == self.characteristic)
        later = {each.number: each for each in versions if each.number and each.number > number}
        return later[max(later)] if later else None

    @property
    def state(self) -> "Limit.State":
        if not self.number:
            return self.State.DERIVED
        if hasattr(self, "withdrawal"):
            return self.State.WITHDRAWN
        return self.State.SUPERSEDED if self.successor else self.State.RELEASED

    def relied_on_by(self) -> models.QuerySet[Certificate]:
        cites = {f"method__apriori__{self.characteristic}__record": self.record}
        calibrations = self.sample.machine.runs.filter(**cites).values("calibration")
        return with_items(listed().filter(calibration__in=calibrations))


class LimitWithdrawal(Audited):
    limit = models.OneToOneField(Limit, models.PROTECT, related_name="withdrawal", verbose_name=_("limit"))
    reason = models.TextField(_("reason"))
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    frozen_when = ALWAYS
    unaudited = ("limit", "by", "at")

    class Meta:
        verbose_name = _("withdrawal of a limit")

    def __str__(self) -> str:
        return str(self.limit)


class Impact(Audited):
    """An impact is evidence against a released limit. It is open until a quality manager acknowledges it."""

    class Cause(models.TextChoices):
        EXCEEDED = "exceeded", _("Limit exceeded")
        WITHDRAWN = "withdrawn", _("Certificate no longer valid")

    limit = models.ForeignKey(Limit, models.PROTECT, "impacts", verbose_name=_("limit"))
    cause = models.CharField(_("cause"), max_length=10, choices=Cause)
    serial = models.CharField(_("serial number"), max_length=60)
    certificate = models.ForeignKey(
        Certificate, models.PROTECT, "+", null=True, verbose_name=_("certificate")
    )
    specimen = models.ForeignKey(Specimen, models.PROTECT, "+", null=True, verbose_name=_("specimen"))
    forces = models.JSONField(_("force steps"), default=list)
    created_at = models.DateTimeField(auto_now_add=True)

    acknowledged_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("answered by")
    )
    acknowledged_at = models.DateTimeField(_("time"), null=True, db_index=True)
    note = models.TextField(_("note"), blank=True)

    frozen_when = "{row}.acknowledged_at IS NOT NULL"

    class Meta:
        verbose_name = _("impact")
        ordering = ["-id"]

    def __str__(self) -> str:
        if self.cause == self.Cause.WITHDRAWN:
            message = _(
                "The certificate %(certificate)s of specimen %(serial)s has been withdrawn or replaced."
            )
        else:
            message = _("Instrument %(serial)s exceeds the limit at %(forces)s %(unit)s.")
        return message % {
            "certificate": self.certificate,
            "serial": self.serial,
            "forces": "; ".join(map(shown, self.forces)),
            "unit": self.limit.document["force_unit"],
        }
