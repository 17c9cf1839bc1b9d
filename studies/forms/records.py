"""These forms edit a coefficient, and start a Monte Carlo check."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from forcemath.in_use.effects import EFFECTS
from laboratory.forms.base import RecordForm
from studies.forms import fields
from studies.models import EffectCoefficient, MonteCarloCheck
from studies.models.coefficient import COEFFICIENT_FIELDS


class CoefficientForm(RecordForm):
    """This form edits the coefficient of the effect that its record names, and offers only its units."""

    sections = [
        (_("Known, or only bounded"), ["value_pct", "standard_pct", "limit_pct"]),
        (_("What it refers to"), ["of", "per", "valid_from", "valid_to", "source"]),
    ]

    class Meta:
        model = EffectCoefficient
        fields = list(COEFFICIENT_FIELDS)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        name = self.instance.effect
        made = fields.effect(name)
        for part in ("of", "per", "valid_from", "valid_to"):
            self.fields[part] = made[f"effects.{name}.{part}"]
        self.fields["of"].required = self.fields["per"].required = True
        self.fields["value_pct"].help_text = (
            _("Positive if the zero signal rises with the condition. A study corrects for it.")
            if EFFECTS[name].on_zero
            else _("Positive if the deflection grows with the condition. A study corrects for it.")
        )
        self.fields["limit_pct"].help_text = _("As a data sheet gives it. It enters as a rectangle.")
        self.fields["valid_to"].help_text = _("A study warns outside this range.")

    def _update_errors(self, errors: Any) -> None:
        self.refuse(errors)  # The model may name the effect, which is no field here.


class CheckForm(forms.ModelForm):
    class Meta:
        model = MonteCarloCheck
        fields = ["trials", "seed"]
