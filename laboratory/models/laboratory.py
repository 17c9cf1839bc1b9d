from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from laboratory.models.record import Record
from laboratory.numbering import check_pattern

SETTINGS = [
    *("name", "address", "accreditation_number", "accreditation_body", "country"),
    *("number_pattern", "first_number", "four_eyes", "acknowledgement_required", "check_page", "public_url"),
]


class CertificateLanguage(models.TextChoices):
    ENGLISH = "en", _("English")
    GERMAN = "de", _("German")
    BOTH = "de+en", _("German and English")


class Laboratory(Record):
    """Holds the settings of this installation's laboratory. There is only one row."""

    name = models.CharField(_("name"), max_length=200)
    address = models.TextField(_("address"), max_length=500)
    country = models.CharField(
        _("country code"),
        max_length=2,
        validators=[RegexValidator(r"\A[A-Z]{2}\Z", _("Give two capital letters, such as DE."))],
        help_text=_("ISO 3166, such as DE. The digital certificate needs it."),
    )
    logo = models.BinaryField(_("logo"), default=b"")
    accreditation_number = models.CharField(
        _("accreditation number"),
        max_length=60,
        blank=True,
        help_text=_("Leave it empty if the laboratory is not accredited: certificates then claim nothing."),
    )
    accreditation_body = models.CharField(_("accreditation body"), max_length=200, blank=True)
    number_pattern = models.CharField(
        _("pattern of certificate numbers"),
        max_length=40,
        default="FL-{year}-{number:4}",
        validators=[check_pattern],
        help_text=_(
            "{number:4} counts with four digits. With {year}, {yy} or {month} it starts again "
            "each year or month."
        ),
    )
    first_number = models.PositiveIntegerField(
        _("count of the very first certificate"),
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(10**8)],
        help_text=_("To go on from numbers that were issued before Forcelab."),
    )
    four_eyes = models.BooleanField(
        _("four eyes"),
        default=True,
        help_text=_("Whoever entered, changed or submitted a calibration cannot issue its certificate."),
    )
    acknowledgement_required = models.BooleanField(
        _("programs must accept each warning"),
        default=False,
        help_text=_(
            "A program that issues a certificate over REST must then name every warning, as a reviewer "
            "does on the review page."
        ),
    )
    check_page = models.BooleanField(
        _("offer the check page"),
        default=False,
        help_text=_(
            "Whoever scans the code learns, without a login, whether the certificate is still valid."
        ),
    )
    public_url = models.CharField(
        _("address of Forcelab for customers"),
        max_length=100,
        blank=True,
        validators=[
            RegexValidator(r"\Ahttps?://[A-Za-z0-9.:\[\]-]+/?\Z", _("Write it like https://lab.example.org"))
        ],
        help_text=_("It is printed, so choose one that will last."),
    )

    digested = ("logo",)

    class Meta:
        verbose_name = _("laboratory")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Laboratory":
        return cls.objects.get_or_create(id=1)[0]

    @classmethod
    def locked(cls) -> "Laboratory":
        """Lock the laboratory's row until the transaction ends, for work that must never run in parallel."""
        return cls.objects.select_for_update().get(pk=cls.current().pk)

    def clean(self) -> None:
        if self.accreditation_body and not self.accreditation_number:
            raise ValidationError({"accreditation_number": _("Give the number that this body has assigned.")})
        if self.check_page and not self.public_url:
            raise ValidationError({"public_url": _("The QR code needs this address.")})
