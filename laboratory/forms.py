"""The base of all forms, and the forms for the laboratory and its users."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.errors import problems_of
from laboratory.fields import DateInput
from laboratory.models import Laboratory, Record, User
from laboratory.services.users import DEFAULT_TOKEN_DAYS, MAX_TOKEN_DAYS


class Renderer(TemplatesSetting):
    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"


class Sectioned(forms.BaseForm):
    """A form laid out in sections, which shows what a service refuses beside the field concerned."""

    sections: ClassVar[list[tuple[StrOrPromise, list[str]]]] = []

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        self._conditions: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
        for field in self.fields.values():
            if isinstance(field, forms.DateField):
                field.widget = DateInput()
            elif isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 3

    def laid_out(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        if not self.sections:
            yield "", self.visible_fields()
        for title, names in self.sections:
            if fields := [self[name] for name in names if name in self.fields]:
                yield title, fields

    def show_when(self, name: str, other: str, *values: str) -> None:
        """The page shows this field only while the other one has one of these values."""
        self._conditions[name][other] = values
        self.fields[name].widget.attrs["data-show-when"] = json.dumps(self._conditions[name])

    def is_shown(self, name: str) -> bool:
        return all(self[other].value() in values for other, values in self._conditions[name].items())

    def field_for(self, path: str) -> str | None:
        """The form field that holds a service's dotted field, or a part of it."""
        while path and path not in self.fields:
            path = path.rpartition(".")[0]
        return path or None

    def refuse(self, error: ValidationError) -> None:
        for path, message in problems_of(error):
            name = self.field_for(path)
            if message not in self.errors.get(name or "__all__", []):
                self.add_error(name, message)


class RecordForm(Sectioned, forms.ModelForm):
    """Carries the version that the user saw, which the service compares with the stored one."""

    seen_version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["seen_version"] = self.instance.version

    def record(self) -> Any:
        record: Record = self.instance
        if record.pk:
            record.version = self.cleaned_data["seen_version"] or 0
        return record


class LaboratoryForm(RecordForm):
    logo = forms.FileField(label=_("Logo"), required=False, help_text=_("PNG or JPEG, at most 5 MB."))
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    sections = [
        (_("On every certificate"), ["name", "address", "country", "logo", "remove_logo"]),
        (_("Accreditation"), ["accreditation_number", "accreditation_body"]),
        (_("Issuing"), ["number_pattern", "first_number", "four_eyes"]),
        (_("QR code on certificates and marks"), ["check_page", "public_url"]),
    ]

    class Meta:
        model = Laboratory
        fields = [
            "name",
            "address",
            "accreditation_number",
            "accreditation_body",
            "country",
            "number_pattern",
            "first_number",
            "four_eyes",
            "check_page",
            "public_url",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.logo:
            del self.fields["remove_logo"]

    def clean_country(self) -> str:
        return str(self.cleaned_data["country"]).upper()

    def new_logo(self) -> bytes | None:
        if upload := self.cleaned_data["logo"]:
            return bytes(upload.read())
        return b"" if self.cleaned_data.get("remove_logo") else None


class UserForm(Sectioned, forms.ModelForm):
    password = forms.CharField(
        label=_("New password"),
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
    )

    class Meta:
        model = User
        fields = ["username", "first_name", "last_name", "role", "is_active"]
        help_texts = {
            "username": "",
            "last_name": _("Certificates carry this name."),
            "is_active": _("Accounts are switched off, never deleted: records name them."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password"].required = not self.instance.pk
        self.fields["last_name"].required = True


class FirstAccountForm(UserForm):
    """Nobody else could reset its password, so that is typed twice."""

    password_again = forms.CharField(
        label=_("The password again"),
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
    )

    class Meta(UserForm.Meta):
        fields = ["username", "first_name", "last_name"]

    def clean_password_again(self) -> None:
        if self.cleaned_data["password_again"] != self.cleaned_data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))


class TokenForm(Sectioned, forms.Form):
    days = forms.IntegerField(
        label=_("Days until it expires"), min_value=1, max_value=MAX_TOKEN_DAYS, initial=DEFAULT_TOKEN_DAYS
    )
    read_only = forms.BooleanField(label=_("It may only read"), required=False)
