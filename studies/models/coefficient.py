from typing import Any

from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations.models import InstrumentType
from forcemath.in_use.checks import coefficient_problems
from forcemath.in_use.document import UseCoefficient
from forcemath.in_use.effects import CONDITIONS, EFFECTS
from laboratory.errors import invalid, problem_messages
from laboratory.models import NumberField, Record
from studies import labels

COEFFICIENT_FIELDS = (
    "value_pct",
    "standard_pct",
    "limit_pct",
    "per",
    "of",
    "valid_from",
    "valid_to",
    "source",
)


def effects() -> list[tuple[str, Any]]:
    return list(labels.EFFECTS.items())


def units() -> list[tuple[str, Any]]:
    return list({unit: labels.per(unit) for each in CONDITIONS.values() for unit in each.per}.items())


class EffectCoefficient(Record):
    """A coefficient says how instruments of a type respond to one condition. A study takes a copy."""

    instrument_type = models.ForeignKey(
        InstrumentType, models.CASCADE, "effect_coefficients", verbose_name=_("type")
    )
    effect = models.CharField(_("effect"), max_length=30, choices=effects)
    value_pct = NumberField(_("known value in %"), null=True, blank=True)
    standard_pct = NumberField(
        _("its standard uncertainty in %"), null=True, blank=True, validators=[MinValueValidator(0)]
    )
    limit_pct = NumberField(_("or a limit, ± %"), null=True, blank=True, validators=[MinValueValidator(0)])
    per = models.CharField(_("for a change"), max_length=20, choices=units)
    of = models.CharField(_("per cent"), max_length=20, choices=list(labels.BASES.items()))
    valid_from = NumberField(_("holds from"), null=True, blank=True)
    valid_to = NumberField(_("holds up to"), null=True, blank=True)
    source = models.CharField(
        _("source"), max_length=200, help_text=_("The data sheet and its edition, or the test report.")
    )

    class Meta:
        verbose_name = _("effect coefficient")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["instrument_type", "effect"], name="one_coefficient_per_effect")
        ]

    def __str__(self) -> str:
        return f"{self.get_effect_display()} · {self.instrument_type}"

    def get_absolute_url(self) -> str:
        return reverse("instrument-type", args=[self.instrument_type_id])

    @property
    def condition_unit(self) -> str:
        return CONDITIONS[EFFECTS[self.effect].condition].unit

    def for_document(self) -> dict[str, Any]:
        """Return the coefficient in the shape that a study's document takes."""
        return {name: value for name in COEFFICIENT_FIELDS if (value := getattr(self, name)) is not None}

    def clean(self) -> None:
        if self.effect not in EFFECTS:
            return
        coefficient = UseCoefficient.model_construct(**self.for_document())
        problems = problem_messages(coefficient_problems("", self.effect, coefficient))
        others = EffectCoefficient.objects.filter(instrument_type=self.instrument_type_id).exclude(pk=self.pk)
        if others.filter(effect=self.effect).exists():
            problems.append(("effect", str(_("This type already has a coefficient for this effect."))))
        if problems:
            raise invalid(problems)
