"""Forms for uploads and blank workbooks."""

from decimal import Decimal
from itertools import pairwise
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calibrations.dkd33 import labels
from calibrations.files import MAX_BYTES, Options
from calibrations.files.limits import MEGABYTE, too_large
from calibrations.models.choices import FORCE_UNITS
from forcemath.schema import MAX_STEPS
from laboratory.forms.base import Sectioned
from laboratory.forms.fields import NumberListField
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


class BlankWorkbookForm(Sectioned, forms.Form):
    sequence = forms.ChoiceField(label=_("Sequence"), choices=list(labels.SEQUENCES.items()))
    forces = NumberListField(
        label=_("Force steps"), required=False, help_text=_("Ascending, without zero: 10; 20; 30; 40; 50")
    )
    force_unit = forms.ChoiceField(label=_("Unit of force"), choices=FORCE_UNITS, initial="kN")
    reading_unit = forms.CharField(label=_("Unit of the readings"), max_length=20, initial="mV/V")

    def clean_forces(self) -> list[str]:
        forces: list[str] = self.cleaned_data["forces"]
        ascending = all(low < high for low, high in pairwise(map(Decimal, ["0", *forces])))
        if forces and not (ascending and 3 <= len(forces) <= MAX_STEPS):
            message = _("Give 3 to %(limit)s ascending steps above zero, or none.")
            raise ValidationError(message % {"limit": MAX_STEPS})
        return forces
