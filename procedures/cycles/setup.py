"""This module sets up a run in cycles, and makes the engine's document from it."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibrations.models import Directions, ForceStandard, Run
from calibrations.readings import Readings, as_numbers, keep_missing
from calibrations.setup import CONDITIONS, Method, Problems, Setup
from forcemath.dkd33.sequences import LAYOUTS
from forcemath.messages import Finding
from laboratory.errors import invalid
from procedures.cycles.doubts import changed_since_certificate, reference_doubts
from procedures.cycles.files.blank import blank_workbook
from procedures.cycles.files.readings import reader
from procedures.cycles.files.wanted import LABELS, Wanted
from procedures.cycles.machines import (
    REFERENCE,
    machine_fields,
    reference_problems,
    reference_transducer,
    referenced_steps,
    second_machine_problems,
)
from procedures.cycles.readings import CycleMethod, has_typed_forces, named_cells, normalise
from procedures.expectations import expectations
from worksheets import Reader

LOADING = (
    "preloads",
    "preloads_after_rotation",
    "last_direction_known",
    "preload_seconds",
    "dwell_seconds",
    "zero_wait_seconds",
    "thermal_equilibrium",
)
TEMPERATURE = {
    "min": "temperature_min",
    "max": "temperature_max",
    "transducer": "transducer_temperature",
    "thermometer_expanded": "thermometer_expanded",
    "coefficient_pct_per_k": "temperature_coefficient_pct_per_k",
}
# The document has these of a method in another form, or not at all.
NOT_IN_DOCUMENT = ("typed_forces", "reference_transducer", "further_components")


class CycleSetup(Setup):
    required_on_certificate = (*Setup.required_on_certificate, "zero_signal", "zero_signal_position")
    special_fields = ("second_machine", "display_unit")
    file_layout = _("The file has a column for each series, or is a log of force and reading in time order.")
    file_roles = LABELS
    run_fields = {
        **{f"loading.{name}": name for name in LOADING},
        **{f"temperature.{name}": field for name, field in TEMPERATURE.items()},
        "temperature": "temperature_max",
        "machine_expanded_pct": "machine",
        "cmc_pct": "machine",
        "machine_correction_pct": "machine",
        "machine_increasing_only": "machine",
    }

    @abstractmethod
    def layout(self, method: Method) -> str:
        """Return the key in `LAYOUTS` of the series that a method measures."""

    @abstractmethod
    def preview(self, run: Run) -> Any:
        """Return the engine's figures for a run that may be half finished."""

    def conditions(self, run: Run) -> Iterable[str]:
        turned = len({cycle["position"] for cycle in run.readings["cycles"]}) > 1
        return [name for name in CONDITIONS if turned or name != "preloads_after_rotation"]

    def normalised(self, method: Method, readings: Any) -> Readings:
        return normalise(self.layout(method), method, readings)

    def clean(self, run: Run) -> None:
        super().clean(run)
        if has_typed_forces(run.readings):
            run.method["typed_forces"] = True
        if run.method.get("typed_forces") and "reference_transducer" in run.method:
            raise invalid(
                [(REFERENCE, gettext("Either type the forces that acted, or read this transducer."))]
            )
        if problems := list(second_machine_problems(run)):
            raise invalid(problems)

    def unsuitable_equipment(self, run: Run) -> Iterator[tuple[str, str]]:
        yield from super().unsuitable_equipment(run)
        yield from reference_problems(run)

    def doubts(self, run: Run) -> list[Finding]:
        return [*reference_doubts(run), *changed_since_certificate(run, self.own_document)]

    def standards(self, run: Run) -> list[ForceStandard]:
        return [transducer] if (transducer := reference_transducer(run)) else []

    def method_of_copy(self, run: Run) -> Method:
        return {name: value for name, value in run.method.items() if name in CycleMethod.model_fields}

    def emptied(self, run: Run) -> Readings:
        readings = super().emptied(run)
        for cycle, earlier in zip(readings["cycles"], run.readings["cycles"], strict=True):
            cycle["position"] = earlier["position"]
        return readings

    def named_readings(self, method: Method, readings: Readings) -> dict[str, Any]:
        return named_cells(self.layout(method), readings)

    def file_reader(self, run: Run) -> Reader:
        return reader(self._wanted(run))

    def complete_import(self, before: Run, after: Run) -> Iterator[str]:
        if keep_missing("last_preload", before.readings, after.readings):
            yield gettext("The zeros of the last preload stay as they are in the run.")
        if keep_missing(r"cycles\.\d+\.second_zero", before.readings, after.readings):
            yield gettext("The zeros in the second machine stay as they are in the run.")
        if has_typed_forces(after.readings):
            after.method = after.method | {"typed_forces": True}

    def blank_workbook(self, run: Run) -> bytes:
        return blank_workbook(self._wanted(run))

    def _wanted(self, run: Run) -> Wanted:
        sequence, transducer = self.layout(run.method), reference_transducer(run)
        pairs = zip(run.readings["cycles"], LAYOUTS[sequence].positions, strict=True)
        return Wanted(
            sequence,
            run.force_unit,
            run.reading_unit,
            run.readings["forces"],
            [cycle["position"] or str(usual) for cycle, usual in pairs],
            typed_forces=bool(run.method.get("typed_forces")),
            reference_unit=transducer.reading_unit if transducer else "",
            reference_in_second_machine=bool(transducer and referenced_steps(run, transducer).start),
            second_machine_from=run.method.get("second_machine_from"),
            direction=run.direction,
            capacity=run.capacity,
        )

    def suspects(self, run: Run) -> Problems:
        return self.finding_messages(self.preview(run)["suspects"])

    def expectations(self, run: Run) -> dict[str, Any]:
        return expectations(run, run.force_unit)

    def own_document(self, run: Run) -> dict[str, Any]:
        instrument_type = run.calibration.instrument.type
        temperature = {name: getattr(run, field) for name, field in TEMPERATURE.items()}
        if temperature["coefficient_pct_per_k"] is None:
            temperature["coefficient_pct_per_k"] = instrument_type.temperature_coefficient_pct_per_k
        loading = {name: getattr(run, name) for name in LOADING}
        document = {
            "procedure": run.calibration.procedure,
            **{name: value for name, value in run.method.items() if name not in NOT_IN_DOCUMENT},
            "force_unit": run.force_unit,
            "reading_unit": run.reading_unit,
            "resolution": run.resolution,
            **as_numbers(run.readings),
            "temperature": _without_none(temperature),
            "loading": _without_none(loading)
            | {"both_directions": instrument_type.directions == Directions.BOTH},
        }
        if transducer := reference_transducer(run):
            _drop_other_machines_reference(document, referenced_steps(run, transducer))
        return document | machine_fields(run, transducer)


def _drop_other_machines_reference(document: dict[str, Any], own: range) -> None:
    """Leave out readings of the reference transducer at steps that have since moved to the other machine."""
    for cycle in document["cycles"]:
        for name in cycle.keys() & {"up_reference", "down_reference"}:
            cycle[name] = [value if step in own else None for step, value in enumerate(cycle[name])]


def _without_none(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}
