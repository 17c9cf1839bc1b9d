"""This page shows the cells of a waiting table of amplitudes or of a sweep, and lets the user map them."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from calibrations.mapping_editor.confirmation import ConfirmationForm
from calibrations.mapping_editor.controls import editor_context
from calibrations.mapping_editor.editor import Editor
from calibrations.mapping_editor.edits import edits_in
from calibrations.models import Run, Upload
from laboratory.errors import require
from laboratory.views.service_calls import actor, refusals_as_messages, submit_form
from procedures.sinusoidal import tables
from procedures.sinusoidal.files import uploads
from procedures.sinusoidal.readings import flat_row
from worksheets import FileError, FileReadings


@never_cache
def page(request: HttpRequest, pk: int, upload_id: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=pk)
    require(actor(request).may_calibrate)
    upload = uploads.waiting(run).filter(pk=upload_id).first()
    if upload and not upload.is_record:
        with refusals_as_messages(request):
            uploads.require_editable(actor(request), run)
            try:
                return _show_or_confirm(request, run, upload)
            except FileError as error:
                messages.error(request, " ".join(error.messages))
    return redirect("run-uploads", run.pk)


def _show_or_confirm(request: HttpRequest, run: Run, upload: Upload) -> HttpResponse:
    reader = uploads.table_reader(upload)
    sheets = reader.sheets(bytes(upload.file.content), upload.file.name)
    options, edits = uploads.table_options(upload), edits_in(request.POST)
    editor = Editor(reader, sheets, options, edits)
    if options.mapping and not editor.mapped:
        # A mapping that was sent with the file and does not fit it would leave no role to change.
        editor = Editor(reader, sheets, replace(options, mapping=None), edits)
    context: dict[str, Any] = {"run": run, "upload": upload}
    if (mapped := editor.mapped) and not editor.refusal:
        # The job will be given this mapping, so the preview reads it as a given one too.
        editor.mapped = replace(mapped, options=replace(mapped.options, mapping=mapped.mapping))
    if (found := editor.read()) and editor.form.is_valid():
        form = ConfirmationForm(request.POST, "take_over" in request.POST, editor, found.readings)
        if submit_form(request, form, lambda: _read_again(request, run, upload, form)):
            return redirect("run-uploads", run.pk)
        context["form"] = form
    context |= _rows(run, upload, found) if found else {}
    context |= editor_context(editor, {}, request.POST.get("opened", ""))
    return render(request, "sinusoidal/templates/mapping.html", context)


def _rows(run: Run, upload: Upload, found: FileReadings) -> dict[str, Any]:
    rows = found.readings["rows"]
    columns = tables.columns(run, upload.table, rows)
    lines = [(row["load"], [flat_row(row).get(each.key) for each in columns]) for row in rows]
    return {"columns": columns, "lines": lines, "notes": found.notes}


@transaction.atomic
def _read_again(request: HttpRequest, run: Run, upload: Upload, form: ConfirmationForm) -> None:
    saved = form.save_mapping(actor(request), run.calibration.procedure)
    options = {
        "mapping": form.mapped.mapping.as_data(),
        "decimal_sign": form.mapped.options.decimal_sign,
        "sheet": "",
    }
    uploads.read_again(actor(request), run, [upload], options)
    if saved:
        messages.success(request, saved)
