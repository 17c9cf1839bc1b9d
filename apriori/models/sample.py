"""These models hold type samples and their specimens (DKD-R 3-3, Appendix C)."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations.models import FORCE_UNITS, Direction, InstrumentType, Machine
from certificates.models import Certificate
from laboratory.models import NumberField, Record, positive
from laboratory.wording import shown


class TypeSample(Record):
    instrument_type = models.ForeignKey(InstrumentType, models.PROTECT, "samples", verbose_name=_("type"))
    # These two are copied from the type, because its record can be edited and a limit must not follow.
    design = models.CharField(_("design"), max_length=100, blank=True, editable=False)
    nominal_newtons = models.FloatField(_("nominal force in N"), editable=False, default=0)
    machine = models.ForeignKey(Machine, models.PROTECT, "samples", verbose_name=_("force machine"))
    direction = models.CharField(_("direction of force"), max_length=12, choices=Direction)
    force_unit = models.CharField(_("unit of force"), max_length=3, choices=FORCE_UNITS, default="kN")
    forces = models.JSONField(_("force steps"), default=list, blank=True)
    note = models.TextField(_("note"), max_length=2000, blank=True)

    class Meta:
        verbose_name = _("type sample")
        ordering = ["-id"]

    def __str__(self) -> str:
        return _("Type sample %(name)s") % {"name": self.name}

    def get_absolute_url(self) -> str:
        return reverse("type-sample", args=[self.pk])

    @property
    def name(self) -> str:
        return f"TS-{self.pk}"

    @property
    def steps(self) -> str:
        return f"{'; '.join(map(shown, self.forces))} {self.force_unit}"


class Specimen(Record):
    """A specimen is one instrument of a sample. Its values are in per cent of reading, one for each step."""

    sample = models.ForeignKey(TypeSample, models.PROTECT, "specimens", verbose_name=_("type sample"))
    certificate = models.ForeignKey(
        Certificate, models.PROTECT, "specimens", null=True, blank=True, verbose_name=_("certificate")
    )
    serial = models.CharField(_("serial number"), max_length=60)
    batch = models.CharField(_("batch"), max_length=60, blank=True)
    origin = models.CharField(
        _("origin"), max_length=200, help_text=_("The certificate or record that the values come from.")
    )
    reproducibility_pct = models.JSONField("w_rot in %", null=True, blank=True)
    repeatability_pct = models.JSONField("b′ in %", null=True, blank=True)
    hysteresis_pct = models.JSONField("ν in %", null=True, blank=True)
    resolution = NumberField(
        _("resolution r as a force"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("In the sample’s unit. Without it, the resolution is not checked."),
    )
    exclusion_reason = models.TextField(
        _("reason for excluding it"),
        max_length=2000,
        blank=True,
        help_text=_("With a reason the specimen no longer counts. It stays on the record."),
    )
    excluded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        "+",
        null=True,
        blank=True,
        editable=False,
        verbose_name=_("excluded by"),
    )

    class Meta:
        verbose_name = _("specimen")
        ordering = ["id"]

    def __str__(self) -> str:
        return _("Specimen %(serial)s") % {"serial": self.serial}

    def get_absolute_url(self) -> str:
        return reverse("type-sample", args=[self.sample_id])

    @property
    def withdrawn(self) -> bool:
        """Tell whether the specimen's certificate has been withdrawn or replaced."""
        return self.certificate is not None and not self.certificate.valid

    @property
    def counted(self) -> bool:
        return not self.exclusion_reason and not self.withdrawn

    def values_of(self, characteristic: str) -> list[float | None] | None:
        return getattr(self, f"{characteristic}_pct")


def with_certificate_state(specimens: models.QuerySet[Specimen]) -> models.QuerySet[Specimen]:
    """Load what tells whether each specimen's certificate is valid, but not the large content."""
    specimens = specimens.select_related("certificate__withdrawal", "certificate__replacement")
    return specimens.defer("certificate__content", "certificate__replacement__content")


def specimens_of(sample: TypeSample) -> list[Specimen]:
    return list(with_certificate_state(sample.specimens.select_related("excluded_by")))
