"""This module holds the set-up form of a sinusoidal run."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calibrations.forms.run import RunForm
from calibrations.forms.table import TableField
from calibrations.models import Run
from laboratory.form_fields import NumberListField
from laboratory.forms.documents import choice, nested, number, text
from procedures.sinusoidal.readings import GROUPS, MAX_SCAN_POINTS, loads_of, row_count
from procedures.sinusoidal.tables import FREQUENCY
from worksheets.named_columns import NamedColumn

MASSES = (
    NamedColumn("name", _("Name"), is_text=True),
    NamedColumn("mass", _("Mass"), "kg"),
    NamedColumn("mass_u", _("Standard uncertainty"), "kg"),
    NamedColumn("k_corr", "K_corr", required=False),
    NamedColumn("k_corr_standard_pct", _("Standard uncertainty of K_corr"), "%", required=False),
)
ACCELERATION_OF = {"load": _("of the load mass"), "table": _("of the table")}


def _checkbox(label: Any, help_text: Any = "") -> forms.Field:
    return forms.BooleanField(label=label, required=False, help_text=help_text)


def _under(prefix: str, names: str) -> list[str]:
    return [f"{prefix}.{name}" for name in names.split()]


class SinusoidalRunForm(RunForm):
    sections = [
        (_("Run"), ["machine", "reading_unit", "direction", "stage", "mounting_parts"]),
        (
            _("Agreed with the customer"),
            _under("method.agreement", "lowest_frequency highest_frequency accelerations acceleration_of")
            + _under("method.agreement", "stiffness damping base_mass amplifier_suited note"),
        ),
        (_("Load masses"), [*_under("method", "loads inverted_loads k_corr_by_frequency"), "discard"]),
        (
            _("Readings and evaluation"),
            _under("method", "scan_points low_frequency_limit random_standard_pct")
            + _under("method", "common_standard_pct frequency_standard_pct"),
        ),
        (_("The laboratory’s amplifier"), ["method.amplifier_response"]),
        (
            _("Static calibration by another laboratory"),
            _under("method.static", "sensitivity expanded_pct label force"),
        ),
    ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        unused = ("forces", "by_row", "force_unit", "resolution", "mounting_position", "last_direction_known")
        for name in unused:
            self.fields.pop(name, None)
        self._reword()
        self.fields |= self._agreement() | self._measurement()
        self.initial.setdefault("method.scan_points", 1)
        # Hide the field that does not apply to this calibration's amplifier, unless it is filled in.
        other = "agreement.amplifier_suited" if self.instance.calibration.amplifier else "amplifier_response"
        if not self.initial.get(f"method.{other}"):
            del self.fields[f"method.{other}"]

    def _reword(self) -> None:
        fields: Any = self.fields
        fields["machine"].label = _("Exciter with vibrometer")
        if not fields["machine"].queryset.exists():
            fields["machine"].help_text = _("There is none yet. Add one under Equipment, Force machines.")
        fields["reading_unit"].label = _("Unit of the signal")
        fields["direction"].label = _("Direction of the static load")
        fields["direction"].help_text = _("How the load mass’s weight acts on the transducer.")
        fields["mounting_parts"].help_text = _("Adapters and tightening torque: p₂ depends on them.")

    def _agreement(self) -> dict[str, forms.Field]:
        fields = {
            "lowest_frequency": number(_("Lowest frequency in Hz"), required=True),
            "highest_frequency": number(_("Highest frequency in Hz"), required=True),
            "accelerations": NumberListField(
                label=_("Acceleration amplitudes in m/s²"),
                help_text=_("One or several. With the load masses they give the force amplitudes."),
            ),
            "acceleration_of": choice(_("These are the accelerations"), ACCELERATION_OF),
            "stiffness": _checkbox(_("Determine the stiffness")),
            "damping": _checkbox(_("Determine the damping")),
            "base_mass": _checkbox(_("Determine the base mass")),
            "amplifier_suited": _checkbox(
                _("The customer’s amplifier suits the set-up"), _("Its delay and sampling rate were checked.")
            ),
            "note": text(_("Further agreements"), _("They are printed on the certificate.")),
        }
        return {f"method.agreement.{name}": field for name, field in fields.items()}

    def _measurement(self) -> dict[str, forms.Field]:
        fields = {
            "loads": TableField(
                MASSES,
                label=_("Upright mounting"),
                help_text=_(
                    "Two or more, each with its adapters. K_corr multiplies the measured acceleration."
                ),
            ),
            "inverted_loads": TableField(
                MASSES, label=_("Inverted mounting"), required=False, help_text=_("Only for the base mass.")
            ),
            "k_corr_by_frequency": _checkbox(
                _("K_corr depends on the frequency: enter it with the amplitudes")
            ),
            "scan_points": forms.IntegerField(
                label=_("Scan points on the load mass"),
                min_value=1,
                max_value=MAX_SCAN_POINTS,
                help_text=_("Their accelerations are averaged."),
            ),
            "low_frequency_limit": number(
                _("Low-frequency limit in Hz"), _("Frequencies up to this one give the head mass."), True
            ),
            "random_standard_pct": number(
                _("Random standard uncertainty in %"), _("Of signal over acceleration, at one point."), True
            ),
            "common_standard_pct": number(
                _("Further shared standard uncertainty in %"),
                _("Beyond the records of the exciter and the amplifier, such as that of its response."),
            ),
            "frequency_standard_pct": number(
                _("Standard uncertainty of the frequency in %"),
                _("It enters resonance, stiffness and damping."),
            ),
            "amplifier_response": TableField(
                (FREQUENCY, NamedColumn("gain", _("Gain"))),
                label=_("Frequency response"),
                required=False,
                help_text=_("1 is ideal. The signal is divided by the gain, interpolated between the rows."),
            ),
            "static.sensitivity": number(
                _("Static sensitivity per N"),
                _("In the unit of the signal. Empty: from this laboratory’s latest valid certificate."),
            ),
            "static.expanded_pct": number(_("Its expanded uncertainty in %"), "k = 2"),
            "static.label": text(_("Its certificate")),
            "static.force": number(_("At the force in N")),
        }
        return {f"method.{name}": field for name, field in fields.items()}

    def holds_readings(self) -> bool:
        return any(row_count(entry) for group in GROUPS for entry in self.instance.readings.get(group, ()))

    def field_for(self, path: str) -> str | None:
        return super().field_for("method.loads" if path.startswith("readings") else path)

    def method(self, run: Run) -> dict[str, Any]:
        self._former = loads_of(run.method)
        method = nested(self, "method")
        method["agreement"]["accelerations"] = [float(each) for each in method["agreement"]["accelerations"]]
        for group in GROUPS:
            for row in method.get(group, ()):
                row.setdefault("name", None)
        return method

    def reshape(self, run: Run) -> None:
        """Give each load mass the readings of its name, or of its mass if only the name has changed."""
        readings: dict[str, Any] = {group: [] for group in GROUPS}
        lost = []
        for load in self._former:
            if not row_count(entry := load.entry_in(run.readings)):
                continue
            used = [each.name for each in self._former if each.group == load.group]
            used += [each["name"] for each in readings[load.group]]
            rows = run.method.get(load.group, [])
            heirs = [row for row in rows if row["name"] == load.name] or [
                row for row in rows if row.get("mass") == load.given["mass"] and row["name"] not in used
            ]
            if heirs:
                readings[load.group].append(entry | {"name": heirs[0]["name"]})
            else:
                lost.append(str(load))
        if lost and not self.cleaned_data.get("discard"):
            message = _("These load masses have readings, and are no longer in the set-up: %(loads)s.")
            field = "discard" if "discard" in self.fields else "method.loads"
            raise ValidationError({field: message % {"loads": "; ".join(lost)}})
        run.readings = readings
