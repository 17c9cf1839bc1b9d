"""Pages that open a calibration and set up its runs."""

import django_filters
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations import tables
from calibrations.dkd33.forms import RunForm
from calibrations.forms.calibration import CalibrationForm
from calibrations.models import (
    Calibration,
    Direction,
    Directions,
    Instrument,
    InstrumentType,
    Run,
    Stage,
    Status,
)
from calibrations.services import repeat
from calibrations.services.calibrations import save_calibration
from calibrations.services.runs import save_run
from forcemath.rounding import plain
from laboratory.views.generic import FormPage, ListPage


class CalibrationFilter(django_filters.FilterSet):
    status = django_filters.ChoiceFilter(choices=Status.choices, empty_label=_("Any status"))


class CalibrationList(ListPage):
    queryset = Calibration.objects.select_related("instrument__type", "customer", "technician")
    table_class = tables.CalibrationTable
    filterset_class = CalibrationFilter
    title = _("Calibrations")
    empty = _("No calibrations yet. Each one starts from its instrument’s page.")
    search_fields = ["order_number", "instrument__serial", "instrument__type__designation", "customer__name"]
    add_url, add_label = "instruments", _("Choose an instrument")


class CalibrationPage(FormPage):
    template_name = "calibrations/calibration_form.html"
    form_class = CalibrationForm
    title = _("New calibration")
    delete_url = "calibration-delete"

    def get_record(self) -> Calibration:
        if "pk" in self.kwargs:
            return get_object_or_404(Calibration, pk=self.kwargs["pk"])
        self.submit_label = _("Continue to the set-up")
        return Calibration(instrument=get_object_or_404(Instrument, pk=self.kwargs["instrument"]))

    def save(self, form: CalibrationForm) -> None:
        save_calibration(self.actor, form.record())

    def get_success_url(self) -> str:
        return super().get_success_url() if "pk" in self.kwargs else reverse("run-new", args=[self.record.pk])


class CalibrateAgainPage(CalibrationPage):
    title = _("Calibrate again")
    submit_label = _("Continue to the readings")

    def get_record(self) -> Calibration:
        self.previous = get_object_or_404(Calibration, pk=self.kwargs["previous"])
        return repeat.like(self.previous)

    def save(self, form: CalibrationForm) -> None:
        repeat.calibrate_again(self.actor, form.record(), self.previous)

    def get_success_url(self) -> str:
        run = self.record.runs.first()
        return str(run.get_absolute_url()) if run else super().get_success_url()


class RunPage(FormPage):
    template_name = "calibrations/run_form.html"
    form_class = RunForm
    title = _("Set up a run")
    submit_label = _("Continue to the readings")
    delete_url = "run-delete"

    def get_record(self) -> Run:
        if "pk" in self.kwargs:
            return get_object_or_404(Run, pk=self.kwargs["pk"])
        calibration = get_object_or_404(Calibration, pk=self.kwargs["calibration"])
        if previous := calibration.runs.last():
            return _next_run(previous, calibration)
        return _first_run(calibration)

    def save(self, form: RunForm) -> None:
        save_run(self.actor, form.record())


def _first_run(calibration: Calibration) -> Run:
    """Suggestions from the instrument's type, all of them in view on the form."""
    instrument_type = calibration.instrument.type
    run = Run(calibration=calibration, force_unit=instrument_type.force_unit)
    if instrument_type.directions != Directions.BOTH:
        run.direction = instrument_type.directions
    if instrument_type.kind == InstrumentType.Kind.TRANSDUCER:
        run.method = {"sequence": "A", "model": "coefficient", "degree": 3}
    else:
        run.method, run.reading_unit = {"sequence": "A", "model": "indication"}, instrument_type.force_unit
    run.readings = {"forces": [plain(instrument_type.nominal_force * fifth / 5) for fifth in range(1, 6)]}
    return run


def _next_run(previous: Run, calibration: Calibration) -> Run:
    """The same set-up, for the other direction if that is still to do, or else after adjustment."""
    run = repeat.run_like(previous, calibration)
    other = Direction.TENSION if previous.direction == Direction.COMPRESSION else Direction.COMPRESSION
    both = calibration.instrument.type.directions == Directions.BOTH
    if both and not calibration.runs.filter(direction=other).exists():
        run.direction = other
    else:
        run.stage = Stage.AS_LEFT
    return run
