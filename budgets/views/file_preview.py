"""This page shows a readings file with its mapping, and takes it over once the user confirms."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from budgets.grid import Grid
from budgets.places import in_run
from budgets.views.file_result import result_context
from calibrations.file_import import Proposal, proposal_of
from calibrations.forms.files import TakeOverForm, UploadForm, options_in
from calibrations.mapping_editor.controls import cells_named, view_of
from calibrations.mapping_editor.editor import Editor
from calibrations.mapping_editor.edits import STATE, edits_in
from calibrations.models import ReadingsFile, Run
from calibrations.services import mappings, readings_files
from calibrations.setup import setup_of
from laboratory.errors import StaleVersion, problems_of
from laboratory.views.service_calls import actor, refusals_as_messages, seen_version
from worksheets import FileError, read_sheets

TEMPLATE = "budgets/file_preview.html"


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
    sheets = read_sheets(bytes(file.content), file.name)
    return Editor(setup_of(run).file_reader(run), sheets, options, edits_in(request.POST))


def _show_or_confirm(
    request: HttpRequest, run: Run, file: ReadingsFile, grid_class: type[Grid]
) -> HttpResponse:
    context: dict[str, Any] = {"run": run, "file": file}
    try:
        editor = _editor(request, run, file)
    except FileError as error:
        return render(request, TEMPLATE, context | {"refusal": error, "form": UploadForm()})
    marks, refusal = {}, editor.refusal
    try:
        if editor.mapped and not refusal:
            proposal = proposal_of(run, editor.reader.read(editor.mapped), editor.recognised)
            context |= result_context(run, proposal, grid_class)
            marks |= {each["cell"] or "": "suspect" for each in context["suspects"]}
            marks |= {each["cell"] or "": "gap" for each in proposal.gaps}
            readings_files.rehearse(actor(request), proposal)
            if editor.form.is_valid():
                context["form"] = form = _take_over_form(request, proposal, editor)
                if form.is_valid() and _take_over(request, proposal, file, editor, form):
                    return redirect(run)
    except FileError as error:
        refusal = error
    except ValidationError as error:
        context["problems"] = in_run(run, problems_of(error))
    marks |= dict.fromkeys(cells_named(refusal), "refused") if refusal else {}
    view = view_of(editor, marks, request.POST.get("opened", ""))
    return render(request, TEMPLATE, context | {"editor": editor, "refusal": refusal, "view": view})


def _take_over_form(request: HttpRequest, proposal: Proposal, editor: Editor) -> TakeOverForm:
    """Return the form, which is bound only if the user asks for the take-over, and not for an update."""
    # A page of an earlier release sends neither the button's name nor a mapping.
    is_asked = "take_over" in request.POST or (request.method == "POST" and STATE not in request.POST)
    form = TakeOverForm(request.POST if is_asked else None, proposal, editor.to_confirm)
    form.initial["save_as"] = request.POST.get("save_as", "")
    if editor.recognised:
        del form.fields["save_as"]
    elif editor.saved_name:
        message = _("Optional. The name “%(name)s” replaces that saved mapping.")
        form.fields["save_as"].help_text = message % {"name": editor.saved_name}
    return form


def _take_over(
    request: HttpRequest, proposal: Proposal, file: ReadingsFile, editor: Editor, form: TakeOverForm
) -> bool:
    """Store the readings, and the mapping if it was given a name. If either is refused, the form says why."""
    assert editor.mapped
    user, name = actor(request), form.cleaned_data.get("save_as")
    proposal.run.version = seen_version(request)
    try:
        with transaction.atomic():
            if name:
                procedure, replaces = proposal.run.calibration.procedure, name == editor.saved_name
                mappings.save_as(user, name, procedure, editor.mapped.portable, replaces)
            readings_files.take_over(user, proposal, file, discard_lost="discard" in request.POST)
    except StaleVersion:
        form.ask_again(_("The run has changed since the preview. Nothing was overwritten. Check it again."))
        return False
    except ValidationError as error:
        form.refuse(error)
        return False
    told = [_("The readings of “%(name)s” were taken over.") % {"name": file.name}]
    told += [_("The mapping was saved as “%(name)s”.") % {"name": name}] if name else []
    messages.success(request, " ".join(told))
    if proposal.gaps:
        gaps = list(dict.fromkeys(each["message"] for each in proposal.gaps))
        messages.warning(
            request, " ".join([_("Some readings were left empty."), *gaps[:3], *["…"] * (len(gaps) > 3)])
        )
    return True
