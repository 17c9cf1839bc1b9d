"""This module serves the page that takes a sinusoidal run's files, and previews what was read from them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from calibrations.models import Run, Upload
from calibrations.setup import setup_of
from laboratory.errors import require
from laboratory.models import User
from laboratory.views.service_calls import actor, refusals_as_messages, seen_version, submit_form
from procedures.sinusoidal import tables
from procedures.sinusoidal.files import uploads
from procedures.sinusoidal.files.upload_forms import FilesForm, OptionsForm
from procedures.sinusoidal.readings import flat_row, load_named
from procedures.sinusoidal.setup import Sinusoidal


@never_cache
def page(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=pk)
    require(actor(request).may_calibrate)
    if not isinstance(setup_of(run), Sinusoidal):
        return redirect("run-files", run.pk)
    with refusals_as_messages(request):
        uploads.require_editable(actor(request), run)
        return _post(request, run) if request.method == "POST" else _show(request, run)
    return redirect(run)


def _keys(request: HttpRequest, name: str) -> list[int]:
    return [int(each) for each in request.POST.getlist(name) if each.isdecimal() and len(each) < 18]


def _post(request: HttpRequest, run: Run) -> HttpResponse:
    user = actor(request)
    if "take_over" in request.POST:
        run.version = seen_version(request)
        with refusals_as_messages(request):
            uploads.take_over(user, run, keys := _keys(request, "chosen"), "replace" in request.POST)
            messages.success(request, _("Files taken over: %(count)s.") % {"count": len(keys)})
            if not uploads.waiting(run).exists():
                return redirect(run)
    elif "discard" in request.POST:
        uploads.discard(user, run, _keys(request, "chosen"))
    elif "again" in request.POST:
        if upload := uploads.waiting(run).filter(pk__in=_keys(request, "again")).first():
            answer = OptionsForm(run, upload, request.POST)
            if not submit_form(request, answer, lambda: _read_again(user, run, upload, answer)):
                return _show(request, run, answers={upload.pk: answer})
    else:
        form = FilesForm(run, request.POST, request.FILES)
        if not submit_form(
            request, form, lambda: uploads.hold(user, run, form.cleaned_data["files"], form.upload_template())
        ):
            return _show(request, run, form)
    return redirect("run-uploads", run.pk)


def _read_again(user: User, run: Run, upload: Upload, answer: OptionsForm) -> None:
    chosen, load = [upload], answer.loads[answer.cleaned_data["load"]]
    if answer.cleaned_data.get("all_refused"):
        alike = uploads.waiting(run).filter(holds=upload.holds, load=upload.load, inverted=upload.inverted)
        chosen += alike.filter(outcome__has_key="refusal").exclude(pk=upload.pk)
    for each in chosen:
        each.load, each.inverted = load.name, load.inverted
    uploads.read_again(user, run, chosen, answer.options())


def _previews(run: Run, read: list[Upload]) -> Iterator[dict[str, Any]]:
    """Yield the waiting rows of each load mass's table, with the number of rows that it holds already."""
    by_table = defaultdict(list)
    for upload in read:
        for row in upload.rows:
            by_table[upload.group, row["load"], upload.table].append((upload, row))
    for (group, name, table), rows in by_table.items():
        load = load_named(run.method, group, name)
        columns = tables.columns(run, table, [row for _upload, row in rows])
        rows.sort(key=lambda pair: float(pair[1]["frequency"]))
        yield {
            "title": f"{load or name} · {tables.TITLES[table]}",
            "held": len(load.entry_in(run.readings)[table]) if load else 0,
            "columns": columns,
            "lines": [(upload, [flat_row(row).get(each.key) for each in columns]) for upload, row in rows],
        }


def _show(
    request: HttpRequest,
    run: Run,
    form: FilesForm | None = None,
    answers: dict[int, OptionsForm] | None = None,
) -> HttpResponse:
    waiting = list(uploads.waiting(run))
    read, unread = [each for each in waiting if each.rows], [each for each in waiting if each.outcome is None]
    previews = list(_previews(run, read))
    jobs = dict.fromkeys(each.job for each in unread)
    last = {"load": f"{waiting[-1].group}:{waiting[-1].load}", "holds": waiting[-1].holds} if waiting else {}
    forms = {each.pk: OptionsForm(run, each) for each in waiting} | (answers or {})
    context = {
        "run": run,
        "form": form or FilesForm(run, initial=last | request.GET.dict()),
        "jobs": [(job, [each for each in unread if each.job == job]) for job in jobs],
        "refused": [(each, forms[each.pk]) for each in waiting if each.outcome and not each.rows],
        "read": [(each, forms[each.pk]) for each in read],
        "previews": previews,
        "can_replace": any(each["held"] for each in previews),
    }
    return render(request, "sinusoidal/templates/uploads.html", context)
