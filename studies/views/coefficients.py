from django.shortcuts import get_object_or_404

from calibrations.models import InstrumentType
from laboratory.views.records import FormPage
from studies import labels
from studies.forms.records import CoefficientForm
from studies.models import EffectCoefficient
from studies.services.coefficients import save_coefficient


class CoefficientPage(FormPage):
    form_class = CoefficientForm
    delete_url = "effect-coefficient-delete"

    def get_record(self) -> EffectCoefficient:
        if "pk" in self.kwargs:
            return get_object_or_404(EffectCoefficient, pk=self.kwargs["pk"])
        kind = get_object_or_404(InstrumentType, pk=self.kwargs["type"])
        effect = self.request.GET.get("effect")
        effect = effect if effect in labels.EFFECTS else next(iter(labels.EFFECTS))
        last = kind.effect_coefficients.last()
        record = EffectCoefficient(instrument_type=kind, effect=effect, source=last.source if last else "")
        self.title = str(record)
        return record

    def save(self, form: CoefficientForm) -> None:
        save_coefficient(self.actor, form.record())
