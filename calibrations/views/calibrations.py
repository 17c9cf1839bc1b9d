"""These pages open a calibration and set up its runs."""

from typing import Any

import django_filters
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from calibrations import tables
from calibrations.forms.calibration import CalibrationForm
from calibrations.forms.run import RUN_FORMS, RunForm
from calibrations.listed_verdicts import with_verdicts
from calibrations.models import Calibration, Instrument, Run, Status
from calibrations.models.procedures import procedure_choices
from calibrations.services import copies, repeat
from calibrations.services.calibrations import save_calibration
from calibrations.services.runs import save_run
from calibrations.setup import SETUPS, first_procedure, setup_of
from laboratory.views.lists import ListPage
from laboratory.views.records import FormPage
from laboratory.views.service_calls import actor, refusals_as_messages


class CalibrationFilter(django_filters.FilterSet):
    status = django_filters.ChoiceFilter(choices=Status.choices, empty_label=_("Any status"))
    procedure = django_filters.ChoiceFilter(
        label=_("Method"), choices=procedure_choices, empty_label=_("Any method")
    )


class CalibrationList(ListPage):
    queryset = with_verdicts(Calibration.objects.select_related("instrument__type", "customer", "technician"))
    table_class = tables.CalibrationTable
    filterset_class = CalibrationFilter
    title = _("Calibrations")
    empty = _("No calibrations yet. Each one starts from its instrument’s page.")
    search_fields = Calibration.searched
    add_url, add_label = "instruments", _("Choose an instrument")


class CalibrationPage(FormPage):
    template_name = "calibrations/calibration_form.html"
    form_class = CalibrationForm
    title = _("New calibration")
    delete_url = "calibration-delete"
    has_parts = True

    def get_record(self) -> Calibration:
        if "pk" in self.kwargs:
            return get_object_or_404(Calibration, pk=self.kwargs["pk"])
        self.submit_label, self.leads_on = _("Continue to the set-up"), True
        instrument = get_object_or_404(Instrument, pk=self.kwargs["instrument"])
        last = instrument.customer.calibrations.first()
        language = last.certificate_language if last else get_language()
        procedure = first_procedure(instrument)
        return Calibration(instrument=instrument, procedure=procedure, certificate_language=language)

    def save(self, form: CalibrationForm) -> None:
        save_calibration(self.actor, form.record())

    def get_success_url(self) -> str:
        return super().get_success_url() if "pk" in self.kwargs else reverse("run-new", args=[self.record.pk])


class CalibrateAgainPage(CalibrationPage):
    title = _("Calibrate again")
    submit_label = _("Continue to the readings")
    leads_on = True

    def get_record(self) -> Calibration:
        self.previous = get_object_or_404(Calibration, pk=self.kwargs["previous"])
        return repeat.like(self.previous)

    def get_form(self, form_class: Any = None) -> CalibrationForm:
        form: CalibrationForm = super().get_form(form_class)
        form.fields["procedure"].disabled = True
        return form

    def save(self, form: CalibrationForm) -> None:
        repeat.calibrate_again(self.actor, form.record(), self.previous)

    def get_success_url(self) -> str:
        run = self.record.runs.first()
        return str(run.get_absolute_url()) if run else super().get_success_url()


class RunPage(FormPage):
    title = _("Set up a run")
    submit_label = _("Continue to the readings")
    delete_url = "run-delete"
    has_parts = leads_on = True

    def get_record(self) -> Run:
        if "pk" in self.kwargs:
            return get_object_or_404(Run, pk=self.kwargs["pk"])
        calibration = get_object_or_404(Calibration, pk=self.kwargs["calibration"])
        if previous := calibration.runs.last():
            return repeat.next_run(previous, calibration)
        return SETUPS[calibration.procedure].first_run(calibration)

    def get_form_class(self) -> type[RunForm]:
        return RUN_FORMS[self.record.calibration.procedure]

    def save(self, form: RunForm) -> None:
        save_run(self.actor, form.record())

    def get_success_url(self) -> str:
        if setup_of(self.record).lacks_apriori(self.record):
            return reverse("run-sources", args=[self.record.pk])
        return super().get_success_url()


@require_POST
def counterpart(request: HttpRequest, pk: int) -> HttpResponse:
    calibration = get_object_or_404(Calibration, pk=pk)
    with refusals_as_messages(request):
        calibration = copies.evaluate_by_counterpart(actor(request), calibration)
        messages.success(request, _("The readings were copied. Check each run’s set-up, then evaluate it."))
    return redirect(calibration)
