"""These forms send a folder of old workbooks, and say where their sheets hold each fact and figure."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from calibrations.models import Run, SavedMapping
from imports.history.places import LONGEST_LABEL
from imports.models import HistoryImport
from imports.services import history
from imports.vocabulary import FACTS, LABELS, REQUIRED, SHOWN
from laboratory.form_fields import FilesInput
from laboratory.forms.base import RecordForm, Sectioned
from worksheets.limits import MAX_BYTES, MEGABYTE

# A list of all runs would grow with every year.
LATEST_RUNS = 200
FROM_PATTERN = _("If empty, the pattern’s.")


def run_name(run: Run) -> str:
    return f"{run.calibration} · {run.calibration.instrument.serial} · {run} · {run.method_label}"


class RunField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Run) -> str:
        return run_name(obj)


class AnyFilesField(forms.Field):
    """Takes files as they come, since an empty one or a stray one in a folder must not refuse the others."""

    widget = FilesInput


class FolderForm(Sectioned, forms.Form):
    pattern = RunField(
        Run.objects.none(),
        label=_("Pattern"),
        help_text=_(
            "A run that is set up as the old ones were: method, machine and units. It needs no readings."
        ),
    )
    mapping = forms.ModelChoiceField(
        SavedMapping.objects.all(),
        label=_("Saved mapping"),
        required=False,
        empty_label=_("As the headings say"),
        help_text=_(
            "If the headings leave doubts, read one workbook into the pattern first, and save its mapping."
        ),
    )
    folder = AnyFilesField(label=_("Folder"), required=False)
    files = AnyFilesField(label=_("Or single files"), required=False)  # type: ignore[assignment]

    sections = [(_("Set-up"), ["pattern", "mapping"]), (_("Workbooks"), ["folder", "files"])]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: Any = self.fields
        runs = history.stepped_runs().order_by("-id")
        fields["pattern"].queryset = runs.filter(pk__in=list(runs.values_list("pk", flat=True)[:LATEST_RUNS]))
        fields["folder"].help_text = _(
            "At most %(count)s files of %(each)s MB each, and %(total)s MB in all. Only XLSX, XLS, "
            "ODS, CSV, TSV and text files are taken."
        ) % {
            "count": history.MAX_FILES,
            "each": MAX_BYTES // MEGABYTE,
            "total": history.MAX_TOTAL_BYTES // MEGABYTE,
        }
        fields["folder"].widget.attrs["webkitdirectory"] = True
        for name in ("folder", "files"):
            # So that the browser can leave out other files, and refuse too many without sending them.
            fields[name].widget.attrs |= {
                "data-only": " ".join(history.SUFFIXES),
                "data-max-files": history.MAX_FILES,
                "data-max-total": history.MAX_TOTAL_BYTES,
                "data-too-many": history.too_many(),
            }

    def workbooks(self) -> list[UploadedFile]:
        """Return the workbooks among the files that were sent, by name, or refuse them."""
        sent = [each for name in ("folder", "files") for each in self.cleaned_data[name] or ()]
        kept = sorted((each for each in sent if history.is_workbook(each.name)), key=lambda each: each.name)
        history.check_sizes([(each.name, each.size) for each in kept])
        return kept


class PlacesForm(RecordForm):
    sections = [
        (_("What each workbook states"), [*FACTS, "date_order"]),
        (_("Its own results"), [*SHOWN, "tolerance_pct"]),
    ]

    class Meta:
        model = HistoryImport
        fields = ["date_order", "tolerance_pct"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for key, label in LABELS.items():
            self.fields[key] = forms.CharField(
                label=label, required=key in REQUIRED, max_length=2 * LONGEST_LABEL
            )
        for key in ("direction", "temperature", "customer", "designation", "nominal_force", "resolution"):
            self.fields[key].help_text = FROM_PATTERN
        self.initial = {**self.initial, **self.instance.places}

    def field_for(self, path: str) -> str | None:
        return super().field_for(path.removeprefix("places."))

    def clean(self) -> dict[str, Any]:
        """Put the places into the import even if one is missing, so that the others can be tried."""
        self.instance.places = {key: text for key in LABELS if (text := self.cleaned_data.get(key))}
        return super().clean() or {}
