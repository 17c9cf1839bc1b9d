"""These forms upload a file, and take the answers to questions about it."""

from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calibrations.models.run import MEANS_FORCE
from forcemath.units import MASS_AS_FORCE
from laboratory.forms.base import Sectioned
from worksheets import MAX_BYTES, FileError, Options
from worksheets.limits import MEGABYTE, too_large
from worksheets.numbers import DECIMAL_SIGNS


def options_in(data: QueryDict) -> Options:
    sign = data.get("decimal_sign", "")
    masses = tuple(each for each in MASS_AS_FORCE if each in data.getlist("mass_as_force"))
    return Options(sign if sign in DECIMAL_SIGNS else "", data.get("sheet", ""), masses)


def ask_about_masses(form: forms.BaseForm, error: FileError | None = None) -> None:
    """Give a form the field `mass_as_force`, if a unit has been confirmed or a refusal asks about one."""
    masses = [*options_in(cast(QueryDict, form.data)).mass_as_force] if form.is_bound else []
    masses += error.choices if error and error.option == "mass_as_force" else []
    meanings = {mass: MEANS_FORCE.format(mass=mass, force=MASS_AS_FORCE[mass]) for mass in masses}
    if meanings:
        form.fields["mass_as_force"] = forms.MultipleChoiceField(
            label=_("Unit in the file"), choices=meanings, required=False, widget=forms.CheckboxSelectMultiple
        )
        form.order_fields(form.field_order)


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
