from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from laboratory.models.record import Record


class CertificateLanguage(models.TextChoices):
    ENGLISH = "en", _("English")
    GERMAN = "de", _("German")
    BOTH = "de+en", _("German and English")


class Laboratory(Record):
    """The one laboratory of this installation."""

    name = models.CharField(_("name"), max_length=200)
    address = models.TextField(_("address"), max_length=500)
    logo = models.BinaryField(default=b"")
    accreditation_number = models.CharField(
        _("accreditation number"),
        max_length=60,
        blank=True,
        help_text=_("Leave it empty if the laboratory is not accredited: certificates then claim nothing."),
    )
    accreditation_body = models.CharField(_("accreditation body"), max_length=200, blank=True)
    number_prefix = models.CharField(
        _("prefix of certificate numbers"),
        max_length=20,
        default="FL",
        validators=[RegexValidator(r"\A[A-Za-z0-9._-]+\Z", _("Use letters, digits, points and hyphens."))],
        help_text=_("Numbers read FL-2026-0001 and count from 1 each year."),
    )
    four_eyes = models.BooleanField(
        _("four eyes"),
        default=True,
        help_text=_("Whoever entered, changed or submitted a calibration cannot issue its certificate."),
    )

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Laboratory":
        return cls.objects.get_or_create(id=1)[0]

    def clean(self) -> None:
        if self.accreditation_body and not self.accreditation_number:
            raise ValidationError({"accreditation_number": _("Give the number that this body has assigned.")})
