"""These views take a readings file, and serve imported files and blank workbooks."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from calibrations.forms.files import UploadForm
from calibrations.models import Run
from calibrations.services import readings_files
from calibrations.setup import setup_of
from calibrations.views.mappings import as_download
from laboratory.downloads import file_response
from laboratory.exports import attachment
from laboratory.views.service_calls import actor, refusals_as_messages


def upload(request: HttpRequest, run: Run) -> HttpResponse:
    """Take one file with all of a run's readings, and lead on to its preview."""
    user = actor(request)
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


def mapping_used(request: HttpRequest, pk: int, file: int) -> HttpResponse:
    found = get_object_or_404(readings_files.originals(get_object_or_404(Run, pk=pk)), pk=file)
    if found.mapping is None:
        raise Http404
    return as_download(found.mapping, found.name)


def blank_workbook_of_run(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=pk)
    content = setup_of(run).blank_workbook(run)
    return attachment(content, f"{_('Readings')} {run.calibration.instrument.serial} {run}", "xlsx")
