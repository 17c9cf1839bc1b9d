from django.core.validators import MaxValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apriori import labels
from apriori.models.choices import Characteristic
from calibrations.models import Directions, InstrumentType
from laboratory.errors import invalid
from laboratory.models import NumberField, Record, positive

CASES = [(key, label) for key, label in labels.SOURCES.items() if key.startswith("datasheet")]


class DataSheetValue(Record):
    """A data sheet value is an a priori value of an instrument type (DKD-R 3-3, Table 10, cases III to V)."""

    instrument_type = models.ForeignKey(
        InstrumentType, models.CASCADE, "data_sheet_values", verbose_name=_("type")
    )
    characteristic = models.CharField(_("characteristic"), max_length=20, choices=Characteristic)
    source = models.CharField(_("case (Table 10)"), max_length=20, choices=CASES)
    value_pct = NumberField(
        _("value in %"), validators=[positive, MaxValueValidator(100)], help_text=_("Without its factor.")
    )
    given_as = models.CharField(
        _("given as"), max_length=20, choices=list(labels.GIVEN_AS.items()), blank=True
    )
    refers_to = models.CharField(
        _("per cent of"),
        max_length=20,
        choices=[("reading", _("the reading")), ("nominal_force", _("the nominal force"))],
    )
    directions = models.CharField(_("holds for"), max_length=12, choices=Directions, default=Directions.BOTH)
    document = models.CharField(
        _("document"), max_length=200, help_text=_("Its title and edition. It is printed on certificates.")
    )
    withdrawn = models.BooleanField(
        _("no longer valid"), default=False, help_text=_("Runs that are not yet issued must choose again.")
    )

    class Meta:
        verbose_name = _("data sheet value")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_characteristic_display()} · {self.document}"

    def get_absolute_url(self) -> str:
        return reverse("instrument-type", args=[self.instrument_type_id])

    @property
    def record(self) -> str:
        return f"data-sheet:{self.pk}"

    def clean(self) -> None:
        if self.characteristic == Characteristic.REPRODUCIBILITY and not self.given_as:
            raise invalid([("given_as", str(_("Say whether it is a span or a standard uncertainty.")))])
        if self.characteristic != Characteristic.REPRODUCIBILITY and self.given_as:
            raise invalid([("given_as", str(_("Only the reproducibility can be given in several ways.")))])
