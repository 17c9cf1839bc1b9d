"""These forms enter a force standard: from one of our certificates, from an outside one, or as weights."""

from typing import Any, get_args

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from calibrations.forms.further_components import equipment_components_field
from calibrations.forms.table import TableField
from calibrations.models import ForceStandard, Machine
from calibrations.models.standard import with_certificates
from forcemath.force_standard import StandardClass
from laboratory.errors import invalid, problems_of
from laboratory.form_fields import FloatListField
from laboratory.forms.base import RecordForm
from laboratory.forms.documents import nested, number
from laboratory.models.audit import flattened
from laboratory.wording import shown
from traceability.history import offered_certificates
from traceability.services.standards import CORRECTION
from worksheets.named_columns import NamedColumn

COEFFICIENT = "calibration.temperature_coefficient_pct_per_k"
CORRECT, TOLERANCE = (f"calibration.{name}" for name in CORRECTION)
CLASSES = {f"class_{index}": name for index, name in enumerate(get_args(StandardClass))}
LINE, EXPANDED, TABLE = (f"calibration.{name}" for name in ("uncertainty_line", "expanded_pct", "table"))
IDENTITY = ["name", "serial", "traceability", "valid_from", "valid_until"]
DRIFT = ["previous", "drift_pct"]
TABLE_COLUMNS = [
    NamedColumn("forces", _("Force")),
    NamedColumn("deflections", _("Deflection")),
    NamedColumn("expanded_pct", "W", "%", required=False),
]
PIECE_COLUMNS = [
    NamedColumn("name", _("Name"), is_text=True),
    NamedColumn("conventional_mass", _("Conventional mass"), "kg"),
    NamedColumn("expanded_mg", "U", "mg", required=False),
]


class StandardForm(RecordForm):
    """Holds what the forms of all standards share: the history, and the rarely needed fields."""

    rarely_needed = (_("Further components, and use in a force machine"), ["further_components", "machine"])

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["further_components"] = equipment_components_field()
        self.initial["further_components"] = self.instance.further_components
        self.initial.update(flattened("calibration", self.instance.calibration))
        previous: Any = self.fields["previous"]
        others = previous.queryset.exclude(pk=self.instance.pk)
        alike = others.filter if isinstance(self, WeightsForm) else others.exclude
        previous.queryset = with_certificates(alike(calibration__has_key="weights"))
        previous.label_from_instance = lambda each: each.description
        if machine := self.fields.get("machine"):
            machine.queryset = Machine.objects.exclude(kind=Machine.Kind.EXCITER)  # type: ignore[attr-defined]

    def add_correction(self) -> None:
        """Add the fields that have an instrument corrected for temperature."""
        self.fields[CORRECT] = forms.BooleanField(
            label=_("Correct its deflections for temperature"),
            required=False,
            help_text=_("For a ring, or another uncompensated standard. The coefficient’s sign then counts."),
        )
        self.fields[TOLERANCE] = number(
            _("Tolerance of the coefficient in %/K"),
            _("For the correction. Empty: a tenth of the coefficient."),
        )

    def record(self) -> ForceStandard:
        standard: ForceStandard = super().record()
        standard.further_components = self.cleaned_data["further_components"]
        standard.calibration = self.calibration()
        return standard

    def calibration(self) -> dict[str, Any]:
        return nested(self, "calibration")


class OwnStandardForm(StandardForm):
    rarely_needed = (
        _("Temperature correction, further components, and use in a force machine"),
        [CORRECT, TOLERANCE, *StandardForm.rarely_needed[1]],
    )

    class Meta:
        model = ForceStandard
        fields = ["certificate", "direction", "name", "valid_until", *DRIFT, "machine"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        certificate: Any = self.fields["certificate"]
        certificate.required, self.fields["name"].required = True, bool(self.instance.pk)
        certificate.label_from_instance = lambda each: f"{each} · {each.calibration.instrument}"
        self.fields["name"].help_text = _("Empty: the instrument’s type and serial number.")
        self.fields["previous"].help_text = _("Our own earlier certificates of it are found by themselves.")
        self.add_correction()
        if self.instance.pk:
            certificate.queryset = certificate.queryset.filter(pk=self.instance.certificate_id)
            certificate.disabled = self.fields["direction"].disabled = True
        else:
            offered = offered_certificates().select_related("calibration__instrument__type")
            certificate.queryset = offered.defer("content")
            help_text = _("Only if the run has none.")
            self.fields[COEFFICIENT] = number(_("Temperature coefficient in %/K"), help_text)

    def _get_validation_exclusions(self) -> set[str]:
        return super()._get_validation_exclusions() | {"name"}  # type: ignore[misc]

    def calibration(self) -> dict[str, Any]:
        kept = {name: value for name, value in self.instance.calibration.items() if name not in CORRECTION}
        return kept | super().calibration()


class OutsideStandardForm(StandardForm):
    sections = [
        (_("Force standard"), [*IDENTITY[:2], "direction", *IDENTITY[2:]]),
        (
            _("From its certificate"),
            ["force_unit", "reading_unit", "calibration.lowest_force", "calibration.highest_force"],
        ),
        (
            _("One of its equations, or its table"),
            ["calibration.polynomial", "calibration.inverse_polynomial", TABLE],
        ),
        (
            _("Its expanded uncertainty: W, or the line U = max(s · F + U₀, U₁)"),
            [EXPANDED, "slope_pct", f"{LINE}.intercept", f"{LINE}.minimum"],
        ),
        (_("Temperature"), ["calibration.calibrated_at_temperature", COEFFICIENT, CORRECT, TOLERANCE]),
        (_("Its classes by ISO 376"), [*CLASSES, "calibration.for_decreasing"]),
        (_("Drift"), DRIFT),
    ]

    class Meta:
        model = ForceStandard
        fields = [*IDENTITY, "direction", "force_unit", "reading_unit", *DRIFT, "machine"]
        labels = {"valid_from": _("Date of calibration")}
        help_texts = {"previous": _("The drift follows from the two calibrations.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._class_fields: list[str] = []
        in_force = _("In the unit of force.")
        self.fields["valid_from"].required, self.fields["direction"].disabled = True, bool(self.instance.pk)
        self.add_correction()
        self.fields |= {
            "calibration.lowest_force": number(_("Lowest force"), required=True),
            "calibration.highest_force": number(_("Highest force"), required=True),
            "calibration.polynomial": FloatListField(
                label=_("Deflection from force"),
                required=False,
                help_text=_("The constant first, even if it is 0: a₀; a₁; a₂; a₃"),
            ),
            "calibration.inverse_polynomial": FloatListField(
                label=_("Force from deflection"),
                required=False,
                help_text=_("The constant first, even if it is 0: b₀; b₁; b₂; b₃"),
            ),
            TABLE: TableField(
                TABLE_COLUMNS,
                label=_("Table"),
                required=False,
                help_text=_(
                    "Without the zero. Alone, it is interpolated. Beside an equation, it checks that."
                ),
            ),
            "calibration.calibrated_at_temperature": number(_("Temperature in °C"), required=True),
            COEFFICIENT: number(_("Temperature coefficient in %/K"), required=True),
            EXPANDED: number(
                _("W in %"), _("If it states a W for each force, fill in the table’s column instead.")
            ),
            "slope_pct": number(_("Slope s in %")),
            f"{LINE}.intercept": number(_("Constant U₀"), in_force),
            f"{LINE}.minimum": number(_("Least value U₁"), in_force),
            **{
                field: number(format_lazy(_("Class {name} from the force"), name=shown(name)))
                for field, name in CLASSES.items()
            },
            "calibration.for_decreasing": forms.BooleanField(
                label=_("Classified for decreasing forces too (case D)"), required=False
            ),
        }
        stated = self.instance.calibration
        lowest = {each["name"]: each["lowest_force"] for each in stated.get("classes", ())}
        self.initial.update({field: lowest.get(name) for field, name in CLASSES.items()})
        if line := stated.get("uncertainty_line"):
            self.initial["slope_pct"] = 100 * line["slope"]
        columns = dict(stated.get("table", {}))
        if isinstance(stated.get("expanded_pct"), list):
            columns["expanded_pct"] = self.initial.pop(EXPANDED)
        self.initial[TABLE] = [
            dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
        ]

    def field_for(self, path: str) -> str | None:
        if path.startswith("calibration.classes."):
            return self._class_fields[int(path.split(".")[2])]
        return super().field_for(path) or ("slope_pct" if path.startswith(LINE) else None)

    def refuse(self, error: ValidationError) -> None:
        """Show a refusal at its field. The record keeps the table by columns, and the form by rows."""

        def by_row(path: str) -> str:
            match path.split("."):
                case ["calibration", "table", column, row] | ["calibration", "expanded_pct" as column, row]:
                    return f"{TABLE}.{row}.{column}"
            return path

        super().refuse(invalid((by_row(path), message) for path, message in problems_of(error)))

    def calibration(self) -> dict[str, Any]:
        given, stated = self.cleaned_data, super().calibration()
        if given["slope_pct"] is not None:
            floor = self.instance.calibration.get("uncertainty_line", {}).get("floor", [])
            line = {"slope": given["slope_pct"] / 100, "floor": floor}
            stated["uncertainty_line"] = stated.get("uncertainty_line", {}) | line
        if rows := given[TABLE]:
            stated["table"] = {each.key: [row.get(each.key) for row in rows] for each in TABLE_COLUMNS}
            by_row = stated["table"].pop("expanded_pct")
            if any(each is not None for each in by_row):
                if "expanded_pct" in stated:
                    raise invalid([(EXPANDED, str(_("Give one W, or one for each row of the table.")))])
                stated["expanded_pct"] = by_row
        self._class_fields = [field for field in CLASSES if given[field] is not None]
        stated["classes"] = [
            {"name": CLASSES[each], "lowest_force": given[each]} for each in self._class_fields
        ]
        return stated


class WeightsForm(StandardForm):
    sections = [
        (_("Set of weights"), IDENTITY),
        (_("From its certificate"), ["calibration.weights.pieces", "calibration.weights.density", EXPANDED]),
        (_("Drift"), DRIFT),
    ]
    rarely_needed = (_("Further components"), ["further_components"])

    class Meta:
        model = ForceStandard
        fields = [*IDENTITY, *DRIFT]
        labels = {"valid_from": _("Date of calibration")}
        help_texts = {"previous": _("The drift follows from the masses of pieces with the same name.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["valid_from"].required = True
        self.fields |= {
            "calibration.weights.pieces": TableField(
                PIECE_COLUMNS,
                label=_("Pieces"),
                help_text=_("Name each as it is marked, such as 2 kg*. The bench calls for it by that name."),
            ),
            "calibration.weights.density": number(
                _("Density in kg/m³"), _("Stainless steel has about 7950."), True
            ),
            EXPANDED: number(_("W in %"), _("Of all pieces, in place of each one’s U. Both with k = 2.")),
        }
