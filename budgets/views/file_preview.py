"""This page shows a readings file as it would be stored, and takes it over once the user confirms."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from budgets.grid import Grid, GridCell
from budgets.places import in_run
from calibrations.file_import import Proposal
from calibrations.forms.files import UploadForm, options_in
from calibrations.models import ReadingsFile, Run
from calibrations.services import readings_files
from laboratory.errors import StaleVersion, problems_of
from laboratory.views.service_calls import actor, refusals_as_messages, seen_version
from laboratory.wording import shown
from worksheets import FileError


def preview(request: HttpRequest, run: Run, file: int, grid_class: type[Grid]) -> HttpResponse:
    """Show an uploaded file in the run's grid, and take it over or discard it when the user says so."""
    user = actor(request)
    upload = run.files.filter(pk=file, uploaded_by=user, imported_at=None).first()
    if upload is None:
        messages.info(request, _("This upload is no longer waiting for confirmation."))
    elif "cancel" in request.POST:
        readings_files.discard(user, upload)
    else:
        with refusals_as_messages(request):
            return _show_or_confirm(request, run, upload, grid_class)
    return redirect(run)


def _show_or_confirm(
    request: HttpRequest, run: Run, file: ReadingsFile, grid_class: type[Grid]
) -> HttpResponse:
    user, options = actor(request), options_in(request.GET)
    context: dict[str, Any] = {"run": run, "file": file, "options": options, "form": UploadForm()}
    try:
        proposal = readings_files.read(user, run, file, options)
        context |= _preview_context(run, proposal, grid_class)
        readings_files.rehearse(user, proposal)
        if request.method == "POST":
            return _confirm(request, proposal, file)
    except FileError as error:
        context["refusal"] = error
    except ValidationError as error:
        context["problems"] = in_run(run, problems_of(error))
    return render(request, "budgets/file_preview.html", context)


def _confirm(request: HttpRequest, proposal: Proposal, file: ReadingsFile) -> HttpResponse:
    proposal.run.version = seen_version(request)
    discard_lost = "discard" in request.POST
    with refusals_as_messages(request):
        try:
            run = readings_files.take_over(actor(request), proposal, file, discard_lost=discard_lost)
        except StaleVersion:
            message = _("The run has changed since the preview. Nothing was overwritten. Check it again.")
            messages.error(request, message)
        else:
            messages.success(request, _("The readings of “%(name)s” were taken over.") % {"name": file.name})
            return redirect(run)
    return redirect(request.get_full_path())


def _preview_context(run: Run, proposal: Proposal, grid_class: type[Grid]) -> dict[str, Any]:
    grid, old_labels = grid_class(proposal.run), grid_class(run).labels
    labels, suspects = grid.labels, proposal.suspects
    marked = {each["field"] for each in suspects}

    def cell_context(cell: GridCell | None) -> dict[str, Any] | None:
        if cell is None:
            return None
        return {
            "label": cell.label,
            "text": cell.text.replace("-", "−"),
            "address": proposal.addresses.get(cell.field, "").rpartition("!")[2],
            "suspect": cell.field in marked,
        }

    changes = [
        (old_labels[each.field], run.unread.get(each.field) or shown(each.old), each.new and shown(each.new))
        for each in sorted(proposal.changes, key=lambda change: change.new is not None)
    ]
    return {
        "proposal": proposal,
        "headings": grid.headings,
        "preload": [cell_context(cell) for cell in grid.extras],
        "positions": grid.positions,
        "rows": [(row["force"], [cell_context(cell) for cell in row["cells"]]) for row in grid.rows],
        "suspects": [each | {"label": labels.get(each["field"] or "")} for each in suspects],
        "steps_change": proposal.run.forces != run.forces,
        "changes": changes,
    }
