"""Pages that open a calibration and set up its runs."""

import django_filters
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations import tables
from calibrations.dkd33.document import lacks_apriori
from calibrations.dkd33.forms import RunForm
from calibrations.dkd33.suggestions import first_run, next_run
from calibrations.forms.calibration import CalibrationForm
from calibrations.models import (
    Calibration,
    Instrument,
    Run,
    Status,
)
from calibrations.services import repeat
from calibrations.services.calibrations import save_calibration
from calibrations.services.runs import save_run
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
            return next_run(previous, calibration)
        return first_run(calibration)

    def save(self, form: RunForm) -> None:
        save_run(self.actor, form.record())

    def get_success_url(self) -> str:
        return (
            reverse("run-sources", args=[self.record.pk])
            if lacks_apriori(self.record)
            else super().get_success_url()
        )
