"""These pages take one workbook, list its tables with a run for each, and fill those runs together."""

import json
from hashlib import sha256
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from calibrations.forms.files import UploadForm
from calibrations.mapping_editor.edits import STATE, state_of
from calibrations.models import Calibration, Direction, Run
from calibrations.services import readings_files
from imports.forms.history import run_name
from imports.models import HeldWorkbook
from imports.services import workbooks
from imports.services.workbooks import Distribution, Entry
from laboratory.errors import require
from laboratory.views.service_calls import actor, refusals_as_messages
from worksheets import FileError


def upload(request: HttpRequest, calibration: int | None = None) -> HttpResponse:
    user = actor(request)
    require(user.may_calibrate)
    owner = None if calibration is None else get_object_or_404(Calibration, pk=calibration)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    with refusals_as_messages(request):
        workbooks.open_runs(owner)
        if form.is_valid():
            name, content = form.cleaned_data["file"]
            return redirect(workbooks.hold(user, name, content, owner))
        return _upload_page(request, owner, form)
    return redirect(_back(owner))


def _back(calibration: Calibration | None) -> str:
    return calibration.get_absolute_url() if calibration else reverse("calibrations")


def _upload_page(
    request: HttpRequest, owner: Calibration | None, form: UploadForm, **more: Any
) -> HttpResponse:
    action = reverse("workbook-new", args=[owner.pk] if owner else [])
    context = {"calibration": owner, "form": form, "action": action, "back": _back(owner)}
    return render(request, "imports/workbook_upload.html", context | more)


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    require(actor(request).may_calibrate)
    held = HeldWorkbook.objects.filter(pk=pk, uploaded_by=actor(request)).first()
    if held is None:
        messages.info(request, _("This upload is no longer waiting for confirmation."))
    elif "cancel" in request.POST:
        workbooks.release(held)
    else:
        with refusals_as_messages(request):
            try:
                return _show_or_confirm(request, held)
            except FileError as error:
                return _upload_page(request, held.calibration, UploadForm(), refused=error.messages)
    return redirect(_back(held.calibration if held else None))


def _show_or_confirm(request: HttpRequest, held: HeldWorkbook) -> HttpResponse:
    """Do what the pressed button asks: open a table, add a run or fill the runs. Else list the tables."""
    user, posted = actor(request), request.POST
    distribution = Distribution(user, held)
    entries, runs = distribution.entries, {str(run.pk): run for run in distribution.runs}
    chosen = [
        runs.get(posted[f"run-{at}"]) if f"run-{at}" in posted else entry.match.run
        for at, entry in enumerate(entries)
    ]
    for at, entry in enumerate(entries):
        if request.GET.get("open") == str(at) and (run := chosen[at]) and STATE in posted:
            file = readings_files.hold(user, distribution.file_for(run))
            # The form is sent on as it is, and names the table to that page.
            return redirect("run-file-preview", run.pk, file.pk, preserve_request=True)
        if posted.get("add") == str(at) and (like := entry.run_to_repeat):
            with refusals_as_messages(request):
                added = workbooks.add_run(user, like, entry.table.direction)
                distribution.runs.append(added)
                entry.match.runs.append(added)
                entry.match.run = chosen[at] = added
    distribution.choose(chosen)
    if "take_over" in posted and posted.get("seen") != _seen(entries):
        messages.error(
            request, _("A run has changed since the preview. Nothing was overwritten. Check it again.")
        )
    elif "take_over" in posted:
        with refusals_as_messages(request):
            filled = distribution.take_over(discard_lost="discard" in posted)
            workbooks.release(held)
            message = _("The readings of “%(name)s” were taken over. Runs filled: %(count)s.")
            messages.success(request, message % {"name": held.name, "count": len(filled)})
            owners = {run.calibration for run in filled}
            return redirect(_back(owners.pop() if len(owners) == 1 else None))
    proposals = [entry.proposal for entry in entries if entry.proposal]
    context = {
        "held": held,
        "rows": [_row(distribution, entry) for entry in entries],
        "choices": [
            (run.pk, f"{run} · {run.method_label}" if held.calibration else run_name(run))
            for run in distribution.runs
        ],
        "seen": _seen(entries),
        "count": len(proposals),
        "is_blocked": any(entry.problems for entry in entries),
        "lost": sum(len(each.lost) for each in proposals),
    }
    return render(request, "imports/workbook.html", context)


def _seen(entries: list[Entry]) -> str:
    """Return a digest of what the page shows, so that nothing else can be taken over."""
    shown = [
        each.proposal and [each.run and (each.run.pk, each.run.version), each.proposal.run.readings]
        for each in entries
    ]
    return sha256(json.dumps(shown, sort_keys=True).encode()).hexdigest()


def _row(distribution: Distribution, entry: Entry) -> dict[str, Any]:
    """Return what the page shows of one table, and where it does not suit the chosen run."""
    table, run = entry.table, entry.run
    row: dict[str, Any] = {"entry": entry, "direction": table.direction and Direction(table.direction).label}
    if run:
        row["state"] = _state(distribution, entry, run)
        row["other_direction"] = table.direction not in ("", run.direction)
        row["other_serial"] = (
            entry.match.serials and run.calibration.instrument.serial not in entry.match.serials
        )
        row["is_taken"] = (
            readings_files.originals(run).filter(sha256=distribution.file_for(run).sha256).exists()
        )
    return row


def _state(distribution: Distribution, entry: Entry, run: Run) -> str:
    """Return the edits with which the run's own preview opens at the entry's table."""
    pointers = [each.pointer for each in distribution.tables_for(run).likely]
    return state_of(
        {"table": str(pointers.index(entry.table.pointer))} if entry.table.pointer in pointers else {}, {}
    )
