"""This module holds the set-up form of an ISO 7500-1 run."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calibrations.forms.further_components import run_components_field
from calibrations.forms.run import RunForm
from calibrations.forms.table import TableField
from calibrations.models import ForceStandard, Run
from calibrations.models.standard import with_certificates
from forcemath.iso7500.document import FEWEST_SERIES, MOST_SERIES
from forcemath.schema import MAX_STANDARDS
from laboratory.form_fields import FloatListField, OneOrEachField
from laboratory.forms.documents import choice, number, text
from laboratory.models.audit import flattened
from procedures.iso7500 import labels
from procedures.iso7500.method import steps_by_standard
from worksheets.named_columns import NamedColumn

STEPS = ["forces", "force_unit", "display_unit", "method.decreasing", "by_row", "discard"]
EVALUATION = ["method.resolutions", "method.range_top", "method.cmc_pct", "method.approximation_pct"]
STANDARDS = [(f"standard_{index}", f"up_to_{index}") for index in range(MAX_STANDARDS)]
WEIGHTS = [f"method.standards.{index}.weights" for index in range(MAX_STANDARDS)]
OF_WEIGHTS = ("gravity", "gravity_expanded", "air_density", "loads")
ACCESSORIES = ["method.accessories.normally", "method.accessories.name"]
LOAD_COLUMNS = [NamedColumn("force", _("Force")), NamedColumn("pieces", _("Pieces"), is_text=True)]


class Iso7500RunForm(RunForm):
    sections = [
        (_("Run"), ["direction", "stage", "method.mode", "mounting_parts", *STEPS]),
        (_("Standards, by ascending force"), [name for pair in STANDARDS for name in pair]),
        *((_("Weights"), [f"{weights}.{name}" for name in OF_WEIGHTS]) for weights in WEIGHTS),
        (_("Readings and evaluation"), ["resolution", *EVALUATION]),
    ]
    defining_fields = (*(name for pair in STANDARDS for name in pair), ACCESSORIES[0])
    rarely_needed = (
        _("Measuring range, series, rotation, accessories and further components"),
        [
            "range_name",
            "method.series",
            "method.positions",
            *ACCESSORIES,
            "method.threaded_studs",
            "method.further_components",
        ],
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("machine", "reading_unit", "mounting_position", "last_direction_known"):
            del self.fields[name]
        hint = _("Of the machine’s display at zero force, in the unit of force.")
        self.fields["resolution"].help_text = hint
        self.fields |= {
            "method.mode": choice(_("What is held at each step"), labels.MODES),
            "method.decreasing": forms.BooleanField(label=_("Add a decreasing series"), required=False),
            "method.resolutions": OneOrEachField(
                label=_("Resolution at each step"), required=False, help_text=_("Only if it changes.")
            ),
            "method.range_top": number(_("Top of the machine’s range"), _("Empty: the top step.")),
            "method.cmc_pct": OneOrEachField(
                label=_("CMC in %"), required=False, help_text=_("No smaller W is stated.")
            ),
            "method.approximation_pct": number(
                _("Approximation in %"), _("A standard uncertainty, if the standard’s equation is not used.")
            ),
            "method.series": forms.IntegerField(
                label=_("Number of increasing series"),
                required=False,
                min_value=FEWEST_SERIES,
                max_value=MOST_SERIES,
                help_text=_("From 3 to 10. Empty: 3."),
            ),
            "method.positions": FloatListField(
                label=_("Positions of the standard in degrees"),
                required=False,
                help_text=_("One for each series: 0; 120; 240"),
            ),
            "method.threaded_studs": forms.BooleanField(
                label=_("Threaded studs take the place of compression platens"),
                required=False,
                help_text=_("The standard must then be turned by 120° between the series."),
            ),
            ACCESSORIES[0]: choice(
                _("The machine is normally used"),
                labels.ACCESSORIES,
                _("It has no accessories"),
                help_text=_("One more series is then taken the other way."),
            ),
            ACCESSORIES[1]: text(_("Its accessories"), _("Such as a drag pointer or a recorder.")),
            "method.further_components": run_components_field(),
        }
        self.show_when(ACCESSORIES[1], ACCESSORIES[0], *labels.ACCESSORIES)
        self._add_standards(self.instance.method.get("standards", []))

    def _add_standards(self, used: list[dict[str, Any]]) -> None:
        current = Q(valid_until__gte=self.instance.calibration.calibrated_on)
        offered = ForceStandard.objects.filter(current | Q(pk__in=[each["standard"] for each in used]))
        keys = [str(key) for key in offered.values_list("pk", flat=True)]
        sets = [
            str(key) for key in offered.filter(calibration__has_key="weights").values_list("pk", flat=True)
        ]
        for index, (standard, up_to) in enumerate(STANDARDS):
            label = _("Next standard") if index else _("Standard")
            field: Any = forms.ModelChoiceField(with_certificates(offered), label=label, required=not index)
            field.label_from_instance = lambda each: each.description
            self.fields[standard] = field
            self.fields[up_to] = number(_("Its top step"), _("Only if another standard follows."))
            if index:
                self.show_when(standard, STANDARDS[index - 1][0], *keys)
                self.show_when(up_to, standard, *keys)
            if sets:
                self._add_weights(index, sets, keys)
        if not keys:
            hint = _("None is valid. Add one under Equipment, Force standards.")
            self.fields["standard_0"].help_text = hint
        for (standard, up_to), weights, each in zip(STANDARDS, WEIGHTS, used, strict=False):
            self.initial.update({standard: each["standard"], up_to: each.get("up_to")})
            self.initial.update(flattened(weights, each.get("weights", {})))
            self.initial[f"{weights}.loads"] = [
                row | {"pieces": " + ".join(row["pieces"])}
                for row in self.initial.get(f"{weights}.loads", ())
            ]

    def _add_weights(self, index: int, sets: list[str], keys: list[str]) -> None:
        """Add the fields that show while the standard in this place is a set of weights."""
        hint = _("Join the names with +. A step without a row gets the nearest combination when you save.")
        fields = [
            number(_("Gravity in m/s²"), _("Where the testing machine stands, not in the laboratory.")),
            number(_("U of the gravity in m/s²"), _("With k = 2. Empty: it is neglected.")),
            number(_("Air density in kg/m³"), _("About 1.2 at sea level, and 0.1 less for each 900 m.")),
            TableField(LOAD_COLUMNS, label=_("What hangs at each step"), required=False, help_text=hint),
        ]
        for name, field in zip((f"{WEIGHTS[index]}.{each}" for each in OF_WEIGHTS), fields, strict=True):
            self.fields[name] = field
            self.show_when(name, STANDARDS[index][0], *sets)
            if index:
                self.show_when(name, STANDARDS[index - 1][0], *keys)

    def field_for(self, path: str) -> str | None:
        match path.split("."):
            case ["method", "standards", _index, "weights", name, *_rest] if name in OF_WEIGHTS:
                return super().field_for(path)
            case ["method", "standards", index, *rest]:
                return STANDARDS[int(index)][rest == ["up_to"]]
        return super().field_for(path)

    def method(self, run: Run) -> dict[str, Any]:
        method, given = super().method(run), self.cleaned_data
        if isinstance(method.get("resolutions"), float):
            method["resolutions"] = [method["resolutions"]] * len(given["forces"])
        method["standards"], units = [], []
        for (standard, up_to), weights in zip(STANDARDS, WEIGHTS, strict=True):
            if not (given[standard] and self.is_shown(standard)):
                break
            method["standards"].append(entry := {"standard": given[standard].pk, "up_to": given[up_to]})
            if given[standard].is_weights:
                entry["weights"] = {
                    name: value for name in OF_WEIGHTS if (value := given[f"{weights}.{name}"])
                }
            else:
                units.append(given[standard].reading_unit)
        run.reading_unit = next(iter(units), run.force_unit)
        self._read_loads(method)
        return method

    def _read_loads(self, method: dict[str, Any]) -> None:
        """Split the typed pieces into names. An unchanged row lapses with its step.

        Before any reading it lapses with its unit or its set too. After one, it records what hung there.
        """
        forces = [float(force) for force in self.cleaned_data["forces"]]
        mended = (
            dict(zip(self.instance.forces, forces, strict=False)) if self.cleaned_data.get("by_row") else {}
        )
        for index, steps in enumerate(steps_by_standard(method, forces)):
            if (weights := method["standards"][index].get("weights")) is None:
                continue
            same = self.holds_readings() or not {STANDARDS[index][0], "force_unit"} & set(self.changed_data)
            kept = [forces[step] for step in steps if same]
            before, typed = self.initial.get(f"{WEIGHTS[index]}.loads", []), weights.get("loads", ())
            weights["loads"] = []
            for row in (each for each in typed if "pieces" in each):
                load = row | {"pieces": [" ".join(name.split()) for name in row["pieces"].split("+")]}
                if row not in before:
                    weights["loads"].append(load)
                elif (force := mended.get(row["force"], row["force"])) in kept:
                    weights["loads"].append(load | {"force": force})
