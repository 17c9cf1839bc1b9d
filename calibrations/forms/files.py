"""This form uploads a file."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calibrations.files import MAX_BYTES, Options
from calibrations.files.limits import MEGABYTE, too_large
from laboratory.forms.base import Sectioned
from laboratory.numbers import DECIMAL_SIGNS


def options_in(data: QueryDict) -> Options:
    sign = data.get("decimal_sign", "")
    return Options(sign if sign in DECIMAL_SIGNS else "", data.get("sheet", ""))


class UploadForm(Sectioned, forms.Form):
    file = forms.FileField(label=_("File"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field, limit = self.fields["file"], {"limit": MAX_BYTES // MEGABYTE}
        field.help_text = _("CSV, TSV, text, XLSX, XLS or ODS, at most %(limit)s MB.") % limit
        # So that the browser can refuse a file without sending it.
        field.widget.attrs |= {
            "data-max-bytes": MAX_BYTES,
            "data-too-large": _("A file can have at most %(limit)s MB.") % limit,
        }

    def clean_file(self) -> tuple[str, bytes]:
        upload = self.cleaned_data["file"]
        if upload.size > MAX_BYTES:
            raise ValidationError(too_large(upload.name).messages)
        return upload.name, upload.read()
