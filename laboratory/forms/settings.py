"""An administrator edits the laboratory and its users with these forms."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from laboratory.forms.base import RecordForm, Sectioned
from laboratory.models import Laboratory, User
from laboratory.models.laboratory import SETTINGS

NEW_PASSWORD = forms.PasswordInput(attrs={"autocomplete": "new-password"})


class LaboratoryForm(RecordForm):
    logo = forms.FileField(label=_("Logo"), required=False, help_text=_("PNG or JPEG, at most 5 MB."))
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    sections = [
        (_("On every certificate"), ["name", "address", "country", "logo", "remove_logo"]),
        (_("Accreditation"), ["accreditation_number", "accreditation_body"]),
        (_("Issuing"), ["number_pattern", "first_number", "four_eyes", "acknowledgement_required"]),
        (_("QR code on certificates and marks"), ["check_page", "public_url"]),
    ]

    class Meta:
        model = Laboratory
        fields = SETTINGS

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.logo:
            del self.fields["remove_logo"]
        if not self.instance.name:  # At the first start it is on, and no program uses REST yet.
            del self.fields["acknowledgement_required"]

    def clean_country(self) -> str:
        return str(self.cleaned_data["country"]).upper()

    def new_logo(self) -> bytes | None:
        """Return the uploaded logo, empty bytes to remove the stored one, or None to keep it."""
        if upload := self.cleaned_data["logo"]:
            return bytes(upload.read())
        return b"" if self.cleaned_data.get("remove_logo") else None


class UserForm(Sectioned, forms.ModelForm):
    password = forms.CharField(label=_("New password"), strip=False, widget=NEW_PASSWORD)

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
