"""These forms import a saved mapping from its JSON file, and rename one."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calibrations import mapping_json
from calibrations.models import SavedMapping
from laboratory.errors import problems_of
from laboratory.forms.base import RecordForm


class RenameForm(RecordForm):
    class Meta:
        model = SavedMapping
        fields = ["name"]


class ImportForm(RecordForm):
    file = forms.FileField(label=_("File"), help_text=_("A mapping in JSON, as it is exported here."))

    class Meta:
        model = SavedMapping
        fields = ["name", "procedure"]

    def clean_file(self) -> dict[str, Any]:
        try:
            text = self.cleaned_data["file"].read(mapping_json.MAX_MAPPING_BYTES + 1)
            return mapping_json.parsed(text).as_data()
        except ValidationError as error:
            raise ValidationError(mapping_json.named_problems(error)) from None

    def refuse(self, error: ValidationError) -> None:
        is_in_file = all(field.startswith("mapping") for field, _message in problems_of(error))
        super().refuse(ValidationError({"file": mapping_json.named_problems(error)}) if is_in_file else error)

    def record(self) -> Any:
        self.instance.mapping = self.cleaned_data["file"]
        return super().record()
