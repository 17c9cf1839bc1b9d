"""This form takes the user's confirmation of a mapping, and a name to save it under."""

import json
from hashlib import sha256
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calibrations.mapping_editor.editor import Editor
from calibrations.services import mappings
from laboratory.forms.base import Sectioned
from laboratory.models import User


class ConfirmationForm(Sectioned, forms.Form):
    """The form is valid only for the mapping and the result that its page showed."""

    confirmed = forms.BooleanField(
        label=_("I have checked these, and they are right"),
        error_messages={"required": _("Check them against the file, and confirm them.")},
    )
    save_as = forms.CharField(
        label=_("Save this mapping as"),
        required=False,
        max_length=100,
        help_text=_("Optional. The next file with these headings is then read this way."),
    )

    def __init__(self, posted: QueryDict, is_asked: bool, editor: Editor, result: Any) -> None:
        """Bind the form only if the next step `is_asked` for, and not an update."""
        assert editor.mapped
        super().__init__(posted if is_asked else None)
        self.mapped, self.replaced, self.to_confirm = editor.mapped, editor.saved_name, editor.to_confirm
        seen = [self.mapped.mapping.as_data(), self.to_confirm, result]
        self.digest = sha256(json.dumps(seen, sort_keys=True).encode()).hexdigest()
        # A tick outlasts an update that changes nothing, such as the opening of a fold.
        kept = self.fields if posted.get("seen") == self.digest else ["save_as"]
        self.initial = {name: posted.get(name) for name in kept}
        if not self.to_confirm:
            del self.fields["confirmed"]
        if editor.recognised:
            del self.fields["save_as"]
        elif self.replaced:
            message = _("Optional. The name “%(name)s” replaces that saved mapping.")
            self.fields["save_as"].help_text = message % {"name": self.replaced}
        elif not any(each.heading for each in self.mapped.mapping.columns):
            message = _("Optional. A file without headings is not recognised, but you can pick its mapping.")
            self.fields["save_as"].help_text = message

    def field_for(self, path: str) -> str | None:
        return super().field_for("save_as" if path == "name" else path)

    def full_clean(self) -> None:
        super().full_clean()
        # A control may have been changed without an update, or someone may have saved another mapping.
        if self.is_bound and self.data.get("seen", self.digest) != self.digest:
            self.ask_again(_("The result has changed since the preview. Nothing was saved. Check it again."))

    def ask_again(self, message: Any) -> None:
        """Refuse the form and clear its ticks, which were given for another preview."""
        self.errors.clear()
        self.add_error(None, message)
        self.data = {"save_as": self.data.get("save_as")}

    def save_mapping(self, actor: User, procedure: str) -> str:
        """Save the mapping if it was given a name, and return a sentence that says so."""
        if not (name := self.cleaned_data.get("save_as")):
            return ""
        mappings.save_as(actor, name, procedure, self.mapped.portable, replaces=name == self.replaced)
        return _("The mapping was saved as “%(name)s”.") % {"name": name}
