"""This module holds the form of a study, and its layout."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from forcemath.in_use.effects import CONDITIONS, TERMS, effects_of
from laboratory.forms.base import RecordForm
from studies import labels
from studies.forms import fields, values
from studies.models import Study
from studies.services.studies import starting_run_of

HINTS = {
    "terms.drift": _("The largest change between two calibrations, or what similar instruments show."),
    "terms.reversibility": _("If empty, from the calibration’s hysteresis, as far as W does not contain it."),
    "terms.approximation": _("If empty, from how far the chosen equation lies from the calibration."),
    "terms.end_loading": _("Other loading pads or threads than at calibration."),
    "terms.time_profile": _("Other loading and waiting times than at calibration."),
    "terms.indicator": _("How much more it shows than the indicator of the calibration."),
}
BLANK_DOCUMENT = {"force_unit": "kN", "reading_unit": "mV/V"}


class StudyForm(RecordForm):
    class Meta:
        model = Study
        fields = ["title"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        study = self.instance
        self.run = starting_run_of(study)
        document: Any = study.document or (
            self.run.fixed_fields() | self.run.suggested() if self.run else BLANK_DOCUMENT
        )
        self.before = document.get("calibration", {})
        equations = [
            name
            for name in labels.EQUATIONS
            if not (self.run and name.startswith("limit")) or self.before.get(f"{name}_pct")
        ]
        self.typed = {} if self.run else fields.typed_calibration()
        unit = document["reading_unit"] if self.run else ""
        self.fields |= self.typed | fields.measurement(unit, equations)
        self.fields["note"].widget.attrs["rows"] = 2
        for name in CONDITIONS:
            self.fields |= fields.condition(name)
            for effect in effects_of(name):
                self.fields |= fields.effect(effect)
        for name in TERMS:
            self.fields |= fields.term(f"terms.{name}")
        self.initial = values.values_of(document) | dict(self.initial)

    def record(self) -> Study:
        study: Study = super().record()
        study.document = values.use_of(self.cleaned_data)
        if not self.run:
            study.document |= values.calibration_of(self.cleaned_data, self.before)
        return study

    def field_for(self, path: str) -> str | None:
        match path.split("."):
            case ["document", "calibration", "steps", _index, column] if not self.run:
                return f"steps.{column}"
        return super().field_for(path.removeprefix("document."))

    def problems(self) -> Iterator[tuple[str, str, str]]:
        """Yield the HTML id, the full label and the errors of each refused field."""
        for name, errors in self.errors.items():
            field = self[name] if name in self.fields else None
            words = (labels.of_field(name), field.label) if field else ()
            label = " · ".join(dict.fromkeys(str(each) for each in words if each))
            yield field.auto_id if field else "", label, " ".join(map(str, errors))

    def calibration_fields(self) -> tuple[list[forms.BoundField], list[forms.BoundField]]:
        """Return the fields of a typed calibration in two lists: the usual ones, and the rest."""
        bound = [self[name] for name in self.typed]
        return bound[:7], bound[7:]

    def measurement_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("reading", "zero", "loading", "equation")]

    def conditions(self) -> Iterator[dict[str, Any]]:
        for name, influence in CONDITIONS.items():
            effects = [self._term_context(f"effects.{each}") for each in effects_of(name)]
            parts = ("value", "spread", "kind")
            moments = [
                (capfirst(labels.MOMENTS[each]), self._parts(f"conditions.{name}.{each}", *parts))
                for each in fields.moments_of(name)
            ]
            in_use = self[f"conditions.{name}.use.value"].value() not in (None, "")
            refused = any(f".{name}" in each for each in self.errors)
            switched_on = any(each["switch"].value() for each in effects)
            yield {
                "label": labels.CONDITIONS[name],
                "unit": influence.unit,
                "moments": moments,
                "effects": effects,
                "open": name == "temperature" or in_use or refused or switched_on,
            }

    def terms(self) -> list[dict[str, Any]]:
        resolution = {"switch": self["switch.resolution"], "main": [self["resolution"]]}
        return [resolution, *(self._term_context(f"terms.{name}") for name in TERMS)]

    def _term_context(self, path: str) -> dict[str, Any]:
        more = self._parts(path, "valid_from", "valid_to", "source", "uncorrected")
        return {
            "switch": self[path],
            "hint": HINTS.get(path),
            "source": self[f"{path}.source"].value(),
            "main": self._parts(path, *values.FIGURES, "of", "per"),
            "more": more,
            "open": any(field.errors for field in more) or bool(more[-1].value()),
        }

    def _parts(self, path: str, *names: str) -> list[forms.BoundField]:
        return [self[f"{path}.{name}"] for name in names if f"{path}.{name}" in self.fields]
