"""This page imports customers or instruments in three steps: upload, preview and confirm."""

from collections import Counter
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from calibrations.forms.files import UploadForm, options_in
from calibrations.register_import.columns import Layout
from calibrations.register_import.plan import Plan
from calibrations.register_import.rows import read_entries
from calibrations.services.register_import import import_entries
from calibrations.views.pending_upload import packed, unpacked
from laboratory.errors import require
from laboratory.exports import Block, Sheet, download
from laboratory.views.service_calls import actor, refusals_as_messages
from worksheets import FileError


def page(request: HttpRequest, layout: Layout) -> HttpResponse:
    require(actor(request).may_calibrate)
    if "template" in request.GET:
        head = [layout.headings.label(name) for name in layout.offered]
        return download([Sheet(layout.title, [Block([], [head])])], str(layout.title), "xlsx")
    uploading = request.method == "POST" and "carried" not in request.POST
    form = UploadForm(request.POST, request.FILES) if uploading else UploadForm()
    context: dict[str, Any] = {"layout": layout, "form": form, "options": options_in(request.POST)}
    try:
        if form.is_valid() or "carried" in request.POST:
            name, content = form.cleaned_data["file"] if uploading else unpacked(request.POST["carried"])
            context |= {"name": name, "carried": packed(name, content)}
            entries, notes = read_entries(content, name, layout, context["options"])
            if "fingerprint" in request.POST:
                with refusals_as_messages(request):
                    done = import_entries(actor(request), entries, request.POST["fingerprint"])
                    count = sum(line.state == "new" for line in done.lines)
                    messages.success(request, _("Rows imported: %(count)s.") % {"count": count})
                    return redirect(layout.list_url)
            context |= _preview_context(Plan(entries)) | {"notes": notes}
    except FileError as error:
        context["refusal"] = error
    return render(request, "calibrations/files/register_import.html", context)


def _preview_context(plan: Plan) -> dict[str, Any]:
    return {
        "plan": plan,
        "lines": sorted(plan.lines, key=lambda line: line.state != "wrong"),
        "counts": Counter(line.state for line in plan.lines),
        "added": Counter(record._meta.model_name for record in plan.new),
    }
