"""This page shows a readings file with its mapping, and takes it over once the user confirms."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from budgets.grid import Grid
from budgets.places import in_run
from budgets.views.file_result import result_context
from calibrations.file_import import Proposal, proposal_of
from calibrations.forms.files import UploadForm, options_in
from calibrations.mapping_editor.confirmation import ConfirmationForm
from calibrations.mapping_editor.controls import editor_context
from calibrations.mapping_editor.editor import Editor
from calibrations.mapping_editor.edits import STATE, edits_in
from calibrations.models import ReadingsFile, Run
from calibrations.services import readings_files
from calibrations.setup import setup_of
from laboratory.errors import StaleVersion, problems_of
from laboratory.views.service_calls import actor, refusals_as_messages, seen_version
from worksheets import FileError


class TakeOverForm(ConfirmationForm):
    discard = forms.BooleanField(
        label=gettext_lazy("Discard the readings that have no place"), required=False
    )
    field_order = ["confirmed", "discard"]

    def __init__(self, request: HttpRequest, editor: Editor, proposal: Proposal) -> None:
        # A page of an earlier release sends neither the button's name nor a mapping.
        is_asked = "take_over" in request.POST or (request.method == "POST" and STATE not in request.POST)
        super().__init__(request.POST, is_asked, editor, proposal.run.readings)
        if not proposal.lost:
            del self.fields["discard"]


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


def _editor(request: HttpRequest, run: Run, file: ReadingsFile) -> Editor:
    options = options_in(request.GET)
    options = replace(options, mass_as_force=options.mass_as_force + options_in(request.POST).mass_as_force)
    options = readings_files.options_for(actor(request), run, options)
    reader = setup_of(run).file_reader(run)
    return Editor(reader, reader.sheets(bytes(file.content), file.name), options, edits_in(request.POST))


def _show_or_confirm(
    request: HttpRequest, run: Run, file: ReadingsFile, grid_class: type[Grid]
) -> HttpResponse:
    context: dict[str, Any] = {"run": run, "file": file}
    try:
        editor = _editor(request, run, file)
    except FileError as error:
        return render(
            request, "calibrations/files/upload.html", context | {"refusal": error, "form": UploadForm()}
        )
    try:
        if found := editor.read():
            proposal = proposal_of(run, found, editor.recognised)
            context |= result_context(run, proposal, grid_class)
            readings_files.rehearse(actor(request), proposal)
            if editor.form.is_valid():
                context["form"] = form = TakeOverForm(request, editor, proposal)
                if form.is_valid() and _take_over(request, proposal, file, form):
                    return redirect(run)
    except FileError as error:
        editor.refusal = error
    except ValidationError as error:
        context["problems"] = in_run(run, problems_of(error))
    context |= editor_context(editor, context.get("marked_cells", {}), request.POST.get("opened", ""))
    return render(request, "budgets/file_preview.html", context)


def _take_over(request: HttpRequest, proposal: Proposal, file: ReadingsFile, form: TakeOverForm) -> bool:
    """Store the readings, and the mapping if it was given a name. If either is refused, the form says why."""
    user, proposal.run.version = actor(request), seen_version(request)
    try:
        with transaction.atomic():
            saved = form.save_mapping(user, proposal.run.calibration.procedure)
            readings_files.take_over(user, proposal, file, discard_lost="discard" in request.POST)
    except StaleVersion:
        form.ask_again(_("The run has changed since the preview. Nothing was overwritten. Check it again."))
        return False
    except ValidationError as error:
        form.refuse(error)
        return False
    taken = _("The readings of “%(name)s” were taken over.") % {"name": file.name}
    messages.success(request, f"{taken} {saved}".strip())
    if gaps := proposal.gap_messages:
        told = [_("Some readings were left empty."), *gaps[:3], *["…"] * (len(gaps) > 3)]
        messages.warning(request, " ".join(told))
    return True
