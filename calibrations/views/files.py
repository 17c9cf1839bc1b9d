"""Uploading a readings file, its original, and blank workbooks."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from calibrations.files import blank_workbook
from calibrations.forms.files import BlankWorkbookForm, UploadForm
from calibrations.models import Run
from calibrations.services import readings_files
from laboratory.downloads import file_response
from laboratory.errors import require
from laboratory.exports import attachment
from laboratory.views.acting import actor, refusals_as_messages


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    run, user = get_object_or_404(Run, pk=pk), actor(request)
    if run.procedure.dynamic:
        require(user.may_calibrate)
        if request.method == "POST":
            messages.info(request, _("Nothing was changed. Please try again from here."))
        return redirect("run-uploads", run.pk)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    with refusals_as_messages(request):
        readings_files.require_editable(user, run)
        if not form.is_valid():
            return render(request, "calibrations/files/upload.html", {"run": run, "form": form})
        file = readings_files.hold(user, readings_files.unsaved_file(user, run, *form.cleaned_data["file"]))
        return redirect("run-file-preview", run.pk, file.pk)
    return redirect(run)


def original(request: HttpRequest, pk: int, file: int) -> HttpResponse:
    found = get_object_or_404(readings_files.originals(get_object_or_404(Run, pk=pk)), pk=file)
    return file_response(bytes(found.content), "application/octet-stream", found.name)


def blank_workbook_of_run(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=pk)
    content = run.procedure.blank_workbook(run)
    return attachment(content, f"{_('Readings')} {run.calibration.instrument.serial} {run}", "xlsx")


def any_blank_workbook(request: HttpRequest) -> HttpResponse:
    form = BlankWorkbookForm(request.GET or None)
    if not form.is_valid():
        return render(request, "calibrations/files/blank.html", {"form": form})
    name = _("DKD-R 3-3, sequence %(sequence)s") % {"sequence": form.cleaned_data["sequence"]}
    return attachment(blank_workbook(**form.cleaned_data), name, "xlsx")
