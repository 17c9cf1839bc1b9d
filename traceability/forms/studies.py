"""These forms edit and release a machine study. The document's fields are named by their dotted path."""

from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from calibrations.forms.files import ask_about_masses, options_in
from calibrations.forms.table import TableField
from certificates.forms import text_area
from forcemath.machines.budget_document import AMPLIFIED, COMPARATORS, LISTED
from laboratory.forms.base import RecordForm, Sectioned
from laboratory.forms.documents import choice, nested, number
from laboratory.models.audit import flattened
from traceability.models import MachineStudy
from traceability.reports.budget import MASS_KINDS
from traceability.reports.cmc import COVERAGES, DRIFTS
from traceability.tables import TABLES, TITLES
from worksheets import MAX_BYTES, FileError
from worksheets.named_columns import read_named_columns

TABLE_HELP = {
    "weights": _("In the order of loading, each with its step’s force. u is a standard uncertainty."),
    "transducers": _("One row for each transducer at each of the machine’s forces."),
    "contributions": _(
        "EURAMET cg-4 lists these for this kind of machine. Give each a part, or 0 if negligible."
    ),
    "readings": _("One row for each standard, force and mounting position, with at least three positions."),
    "values": _("One row for each force. W is with k = 2."),
}
DEGREES = [
    ("", _("None: they are added to W")),
    (0, _("0: constant")),
    (1, _("1: straight line")),
    (2, _("2: quadratic")),
    (3, _("3: cubic")),
]


def _budget(kind: str) -> tuple[dict[str, forms.Field], list[str]]:
    if kind in COMPARATORS:
        label = _("The transducers’ effects in use have been shown to be uncorrelated")
        fields: dict[str, forms.Field] = {"use_uncorrelated": forms.BooleanField(label=label, required=False)}
        return fields if kind == "build_up" else {}, ["transducers", "contributions"]
    fields = {
        "gravity.value": number(_("Gravity in m/s²"), required=True),
        "gravity.u": number(_("Standard uncertainty of gravity in m/s²"), required=True),
        "air_density.value": number(_("Air density in kg/m³"), required=True),
        "air_density.u": number(
            _("Standard uncertainty of the air density in kg/m³"),
            _("With its variation over the year."),
            True,
        ),
        "air_density_at_weighing": number(f"{_('Air density at the weighing')} in kg/m³", required=True),
        "air_density_worst_case": number(
            f"{_('Air density, worst case')} in kg/m³", _("For the density’s term alone.")
        ),
    }
    if kind in AMPLIFIED:
        fields["ratio.value"] = number(_("Ratio"), _("Of the lever arms or the piston areas."), True)
        fields["ratio.u"] = number(_("Standard uncertainty of the ratio"), required=True)
    fields["mass_kind"] = choice(_("The weights are given by their"), MASS_KINDS)
    return fields, ["weights", "contributions"]


def _cmc(kind: str) -> tuple[dict[str, forms.Field], list[str]]:
    fields = {
        "reference_expanded_pct": number(_("W of the reference machine in %"), required=True),
        "resolution": number(_("Resolution"), _("In the unit of the deflections. Empty: negligible.")),
        "drift_pct": number(_("Drift from history in %"), _("A half-width. The larger one counts.")),
        "drift_distribution": choice(_("Distribution of the drift"), DRIFTS),
        "correction_degree": forms.TypedChoiceField(
            label=_("Correction of the deviations"), choices=DEGREES, coerce=int, required=False
        ),
        "coverage": choice(_("Coverage factor"), COVERAGES),
    }
    if kind in COMPARATORS:
        fields["transducer_expanded_pct"] = number(_("W of the reference transducer in %"), required=True)
        fields["instability_expanded_pct"] = number(_("W of its long-term instability in %"), required=True)
    return fields, ["readings"]


PARTS = {"machine-budget": _budget, "machine-cmc": _cmc, "machine-comparison": lambda _kind: ({}, ["values"])}


class StudyForm(RecordForm):
    decimal_sign = forms.ChoiceField(
        label=_("Decimal sign in the file"),
        choices=[("", _("As the file shows")), (".", _("Decimal point")), (",", _("Decimal comma"))],
        required=False,
    )
    sheet = forms.CharField(
        label=_("Sheet"), required=False, help_text=_("Only if several sheets hold numbers.")
    )

    class Meta:
        model = MachineStudy
        fields = ["directions", "traceability", "valid_from", "valid_until"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        machine, document = self.instance.machine, self.instance.document
        if document["procedure"] == "machine-cmc" and not self.instance.pk:
            # Transfer standards are loaded in one direction, so both must not be chosen by an oversight.
            directions: Any = self.fields["directions"]
            directions.choices, self.initial["directions"] = [("", "—"), *directions.choices], ""
        figures, self.tables = PARTS[document["procedure"]](machine.kind)
        self.fields |= {f"document.{name}": field for name, field in figures.items()}
        for name in self.tables:
            self.fields[f"document.{name}"] = TableField(
                TABLES[name], machine.force_unit, label=TITLES[name], help_text=TABLE_HELP[name]
            )
        help_text = _("With the headings of the table above. You see what was read before anything is saved.")
        self.fields["file"] = forms.FileField(
            label=TITLES[self.tables[0]], required=False, help_text=help_text
        )
        self.sections = [
            (_("Machine study"), ["valid_from", "valid_until", "directions", "traceability"]),
            (_("Evaluation"), [f"document.{name}" for name in figures]),
            ("", [f"document.{name}" for name in self.tables]),
            (_("From a file"), ["file", "mass_as_force", "decimal_sign", "sheet"]),
        ]
        listed = [{"effect": each, "distribution": "rectangular"} for each in LISTED.get(machine.kind, ())]
        self.initial.update({"document.contributions": listed} | dict(flattened("document", document)))

    def take_file(self) -> list[str]:
        """Put the upload's rows into the first table and return notes on them. Nothing else is checked."""
        upload, name = cast(Any, self.files["file"]), self.tables[0]
        notes: list[str] = []
        options = options_in(cast(Any, self.data))
        self.full_clean()
        self.errors.clear()
        try:
            content, unit = upload.read(MAX_BYTES + 1), self.instance.machine.force_unit
            rows, notes = read_named_columns(content, upload.name or "", TABLES[name], unit, options)
        except FileError as error:
            self.add_error("file", ValidationError(error.messages))
            ask_about_masses(self, error)
        else:
            ask_about_masses(self)
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data[f"document.{name}"] = self.fields[f"document.{name}"].prepare_value(rows)  # type: ignore[index]
        return notes

    def record(self) -> MachineStudy:
        study: MachineStudy = super().record()
        procedure, machine = study.document["procedure"], study.machine
        kind = {} if procedure == "machine-comparison" else {"kind": machine.kind}
        note = {"note": study.document["note"]} if "note" in study.document else {}
        head = {"procedure": procedure, "force_unit": machine.force_unit, **kind, **note}
        study.document = head | nested(self, "document")
        return study


class ReleaseForm(Sectioned, forms.Form):
    note = text_area(capfirst(_("note")), required=False)
    machine_corrects = forms.BooleanField(
        label=_("The machine’s control applies these corrections, so runs must not"), required=False
    )

    def __init__(self, study: MachineStudy, *args: Any) -> None:
        super().__init__(*args)
        if not study.result.get("deviation_polynomial_pct"):
            del self.fields["machine_corrects"]
