"""These pages set up a new installation: its first account, the laboratory, a machine and the users."""

from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from calibrations.models import Instrument, Machine
from laboratory.forms.account import FirstAccountForm
from laboratory.models import Laboratory, Role, User
from laboratory.services.users import create_first_administrator
from laboratory.views.service_calls import actor, submit_form


@dataclass(frozen=True)
class Step:
    """A set-up step names its task and its page, and says whether it is done and this user may do it."""

    text: str
    done: bool
    allowed: bool
    page: str
    query: dict[str, str] = field(default_factory=dict)


def steps(user: User) -> list[Step]:
    """Return the steps that set up a laboratory, in their order."""
    managers = User.objects.filter(is_active=True, role=Role.QUALITY_MANAGER)
    named, may_administer = bool(Laboratory.current().name), user.may_administer
    return [
        Step(_("Enter the laboratory’s name and address."), named, may_administer, "laboratory"),
        Step(
            _("Enter a force machine with its uncertainty."),
            Machine.objects.exists(),
            user.may_keep_equipment,
            "machine-new",
        ),
        Step(
            _("Add a quality manager, who issues the certificates."),
            managers.exists(),
            may_administer,
            "user-new",
            {"role": Role.QUALITY_MANAGER.value},
        ),
    ]


def open_steps(user: User) -> list[tuple[str, str]]:
    """Return the text of each step that is still to do, with its address if this user may do it."""
    first_job = Step(
        _("Register the first instrument."), Instrument.objects.exists(), user.may_calibrate, "instrument-new"
    )
    listed = (step for step in (*steps(user), first_job) if not step.done)
    return [(step.text, reverse(step.page, query=step.query) if step.allowed else "") for step in listed]


def key() -> str:
    """Return the secret part of the link to the first account, which only the server's output shows."""
    return salted_hmac("first-start", "", algorithm="sha256").hexdigest()[:32]


@login_not_required
def first_account(request: HttpRequest, given: str) -> HttpResponse:
    """Let a visitor with the printed link make the administrator's account, while there is no other."""
    if User.objects.exists():
        return redirect("dashboard")
    if not constant_time_compare(given, key()):
        raise Http404
    form = FirstAccountForm(request.POST or None)
    if user := submit_form(
        request, form, lambda: create_first_administrator(form.instance, form.cleaned_data["password"])
    ):
        login(request, user, settings.AUTHENTICATION_BACKENDS[-1])
        return redirect("first-start")
    view: dict[str, Any] = {
        "heading": _("Welcome. Make the administrator’s account."),
        "submit_label": _("Continue"),
    }
    return render(request, "form.html", {"form": form, "view": view})


def next_step(request: HttpRequest) -> HttpResponse:
    """Redirect to the form of the first open step, which leads back here once it is saved."""
    listed = steps(actor(request))
    for number, step in enumerate(listed, start=1):
        if step.allowed and not step.done:
            place = _("Step %(number)s of %(steps)s:") % {"number": number, "steps": len(listed)}
            messages.info(request, f"{place} {step.text}")
            return redirect(reverse(step.page, query=step.query | {"then": request.path}))
    messages.success(request, _("The laboratory is set up. Add technicians under Settings, Users."))
    return redirect("dashboard")
