"""This module holds the forms that send files for a load mass, and that say how to read one of them."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calibrations.models import Run, Upload
from laboratory.form_fields import FilesInput
from laboratory.forms.base import Sectioned
from laboratory.forms.documents import choice
from procedures.sinusoidal.files import uploads
from procedures.sinusoidal.files.time_records import MAX_RECORD_BYTES
from procedures.sinusoidal.files.units import ACCELERATIONS, SECONDS
from procedures.sinusoidal.readings import loads_of
from worksheets import MAX_BYTES
from worksheets.limits import MEGABYTE

AUTOMATIC = _("As the file says")


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, each) for each in data or [None]]


class FilesForm(Sectioned, forms.Form):
    load = forms.ChoiceField(label=_("Load mass"))
    holds = forms.ChoiceField(label=_("The files hold"), choices=Upload.Content.choices)
    files = FilesField(label=_("Files"), max_length=255)  # type: ignore[assignment]

    def __init__(self, run: Run, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.loads = {each.key: each for each in loads_of(run.method)}
        fields: Any = self.fields
        fields["load"].choices = [(key, str(each)) for key, each in self.loads.items()]
        fields["files"].help_text = _(
            "Time records: CSV, catman ASCII or LabVIEW LVM, at most %(record)s MB each. Tables: CSV, text "
            "or a workbook, at most %(table)s MB."
        ) % {"record": MAX_RECORD_BYTES // MEGABYTE, "table": MAX_BYTES // MEGABYTE}
        # So that the browser can refuse them without sending them.
        fields["files"].widget.attrs |= {
            "data-max-files": uploads.MAX_FILES,
            "data-max-total": uploads.MAX_UPLOAD_BYTES,
            "data-too-many": uploads.too_many(),
        }

    def upload_template(self) -> Upload:
        load = self.loads[self.cleaned_data["load"]]
        return Upload(holds=self.cleaned_data["holds"], load=load.name, inverted=load.inverted)


def _column(label: Any, lowest: int = 1, help_text: Any = "") -> forms.Field:
    return forms.IntegerField(
        label=label, required=False, min_value=lowest, max_value=999, help_text=help_text
    )


class OptionsForm(Sectioned, forms.Form):
    def __init__(self, run: Run, upload: Upload, data: Any = None) -> None:
        accelerations = " ".join(map(str, upload.options.get("accelerations", ())))
        initial = upload.options | {"accelerations": accelerations}
        super().__init__(data, initial=initial, prefix=f"upload-{upload.pk}")
        if upload.is_record:
            self.fields = {
                "time": _column(_("Column of the time")),
                "signal": _column(_("Column of the signal")),
                "accelerations": forms.CharField(
                    label=_("Columns of the load mass’s acceleration"), required=False, max_length=300
                ),
                "table": _column(_("Column of the table’s acceleration"), 0, _("0 leaves it out.")),
                "time_unit": choice(_("Unit of the time"), {each: each for each in SECONDS}, AUTOMATIC),
                "acceleration_unit": choice(
                    _("Unit of the accelerations"), {each: each for each in ACCELERATIONS}, AUTOMATIC
                ),
            }
        else:
            self.fields = {
                "decimal_sign": choice(_("Decimal sign"), {".": "1.5", ",": "1,5"}, AUTOMATIC),
                "sheet": forms.CharField(label=_("Sheet"), required=False, max_length=100),
            }
        self.loads = {each.key: each for each in loads_of(run.method) if upload.table in each.tables}
        self.fields["load"] = choice(_("Load mass"), {key: str(each) for key, each in self.loads.items()})
        self.initial["load"] = f"{upload.group}:{upload.load}"
        if not upload.rows:
            label = _("Also for the other refused files of this kind and load mass")
            self.fields["all_refused"] = forms.BooleanField(label=label, required=False, initial=True)

    def clean_accelerations(self) -> list[int]:
        parts = re.findall(r"[^\s;,]+", self.cleaned_data["accelerations"])
        if not all(re.fullmatch(r"[0-9]{1,3}", each) for each in parts):
            raise ValidationError(_("Give the columns’ numbers, such as: 3 4 5"))
        return [int(each) for each in parts]

    def options(self) -> dict[str, Any]:
        others = ("load", "all_refused")
        return {name: value for name, value in self.cleaned_data.items() if name not in others}
