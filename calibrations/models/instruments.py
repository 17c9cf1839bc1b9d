"""These models hold the customers, and the instruments that they send in."""

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations.models.choices import FORCE_UNITS, Directions
from forcemath.units import factor
from laboratory.models import NumberField, Record, positive
from laboratory.wording import shown

DATA_SHEET_FIELDS = [
    *("nominal_force", "force_unit", "directions"),
    *("rated_output", "temperature_coefficient_pct_per_k"),
]


class Customer(Record):
    name = models.CharField(_("name"), max_length=200, db_index=True)
    number = models.CharField(_("customer number"), max_length=60, blank=True)
    address = models.TextField(_("address"), max_length=500)
    contact = models.CharField(
        _("contact"), max_length=200, blank=True, help_text=_("A person, e-mail address or telephone number.")
    )

    searched = ["name", "number", "address", "contact"]

    class Meta:
        verbose_name = _("customer")
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("customer", args=[self.pk])


class InstrumentType(Record):
    class Kind(models.TextChoices):
        TRANSDUCER = "transducer", _("Force transducer")
        MEASURING_DEVICE = "measuring_device", _("Force measuring device with indicator")
        TESTING_MACHINE = "testing_machine", _("Materials testing machine")

    manufacturer = models.CharField(_("manufacturer"), max_length=100)
    designation = models.CharField(_("type designation"), max_length=100)
    design = models.CharField(
        _("design"), max_length=100, blank=True, help_text=_("Of the measuring element, such as S-beam.")
    )
    kind = models.CharField(_("kind"), max_length=30, choices=Kind, default=Kind.TRANSDUCER)
    nominal_force = NumberField(_("nominal force"), validators=[positive])
    force_unit = models.CharField(_("unit of force"), max_length=3, choices=FORCE_UNITS, default="kN")
    directions = models.CharField(_("made for"), max_length=12, choices=Directions, default=Directions.BOTH)
    rated_output = NumberField(
        _("rated output in mV/V"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_(
            "At the nominal force, from the data sheet. A result more than 2 % from it is questioned."
        ),
    )
    temperature_coefficient_pct_per_k = NumberField(
        _("temperature coefficient in %/K"),
        null=True,
        blank=True,
        help_text=_("Of the sensitivity. Data sheets often give it per 10 K: divide that by 10."),
    )

    searched = ["manufacturer", "designation", "design"]

    class Meta:
        verbose_name = _("instrument type")
        ordering = ["manufacturer", "designation", "nominal_force", "id"]

    def __str__(self) -> str:
        return f"{self.manufacturer} {self.designation}, {self.capacity}"

    def get_absolute_url(self) -> str:
        return reverse("instrument-type", args=[self.pk])

    @property
    def capacity(self) -> str:
        return f"{shown(self.nominal_force)} {self.force_unit}"

    def nominal_in(self, force_unit: str) -> float:
        return self.nominal_force * factor(self.force_unit, force_unit)


class Instrument(Record):
    customer = models.ForeignKey(Customer, models.PROTECT, "instruments", verbose_name=_("customer"))
    type = models.ForeignKey(InstrumentType, models.PROTECT, "instruments", verbose_name=_("type"))
    serial = models.CharField(_("serial number"), max_length=60, db_index=True)
    asset_number = models.CharField(_("customer’s asset number"), max_length=60, blank=True)
    reference_standard = models.BooleanField(
        _("used as a transfer or reference standard"),
        default=False,
        help_text=_("DKD-R 3-3 is not meant for these (section 7.2.3); its results will say so."),
    )

    searched = ["serial", "asset_number", "type__manufacturer", "type__designation", "customer__name"]

    class Meta:
        verbose_name = _("instrument")
        ordering = ["serial", "id"]
        constraints = [models.UniqueConstraint(fields=["type", "serial"], name="one_instrument_per_serial")]

    def __str__(self) -> str:
        return f"{self.type} · {self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.pk])

    def clean(self) -> None:
        if Instrument.objects.filter(type_id=self.type_id, serial=self.serial).exclude(pk=self.pk).exists():
            raise ValidationError({"serial": _("An instrument of this type already has this serial number.")})
