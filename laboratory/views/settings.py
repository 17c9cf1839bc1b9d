"""On these pages an administrator edits the laboratory and its users."""

from typing import Any

import django_tables2 as tables
from django.contrib.auth import update_session_auth_hash
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from laboratory.errors import require
from laboratory.forms.settings import LaboratoryForm, UserForm
from laboratory.models import Laboratory, User
from laboratory.services.settings import save_laboratory
from laboratory.services.users import save_user
from laboratory.views.lists import ListPage
from laboratory.views.records import FormPage
from laboratory.views.service_calls import actor


class LaboratoryPage(FormPage):
    template_name = "laboratory/laboratory.html"
    form_class = LaboratoryForm
    right = "may_administer"

    def get_record(self) -> Laboratory:
        return Laboratory.current()

    def save(self, form: LaboratoryForm) -> None:
        save_laboratory(self.actor, form.record(), form.new_logo())

    def get_success_url(self) -> str:
        return reverse("laboratory")


def logo(request: HttpRequest) -> HttpResponse:
    if not (png := bytes(Laboratory.current().logo)):
        raise Http404
    return HttpResponse(png, content_type="image/png")


class UserTable(tables.Table):
    username = tables.Column(linkify=("user-edit", [tables.A("pk")]))
    is_active = tables.BooleanColumn(yesno=(_("Yes"), _("No")))

    class Meta:
        model = User
        fields = ["username", "first_name", "last_name", "role", "is_active"]


class UserList(ListPage):
    model = User
    table_class = UserTable
    title = _("Users")
    search_fields = ["username", "first_name", "last_name"]
    add_url, add_label, add_right = "user-new", _("New user"), "may_administer"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        require(actor(request).may_administer)
        return super().dispatch(request, *args, **kwargs)


class UserPage(FormPage):
    model = User
    form_class = UserForm
    right = "may_administer"
    title = _("New user")

    def get_initial(self) -> dict[str, Any]:
        return {"role": self.request.GET["role"]} if "role" in self.request.GET else {}

    def save(self, form: UserForm) -> None:
        user = save_user(self.actor, form.instance, form.cleaned_data["password"])
        if user == self.actor:
            update_session_auth_hash(self.request, user)

    def get_success_url(self) -> str:
        return reverse("users")
