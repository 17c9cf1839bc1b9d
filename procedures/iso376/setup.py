"""This module sets up an ISO 376 run, and makes the engine's document from it."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext as _
from pydantic import Field

from calibrations.models import Calibration, Instrument, Run
from calibrations.readings import Reading, Readings, keep_missing
from calibrations.setup import Method, Problems
from forcemath.iso376.checks import SETUP_CHECKS
from forcemath.iso376.document import DECREASING, STEPS_TO_INTERPOLATE, Iso376Document, Iso376Method
from forcemath.iso376.preview import preview
from forcemath.iso376.result import Iso376Result
from forcemath.schema import Schema
from forcemath.validation import validate
from procedures.cycles.readings import CycleMethod, Dkd33Readings
from procedures.cycles.setup import CycleSetup
from procedures.measuring_chain import missing_chain_of_transducer


class Iso376RunMethod(CycleMethod, Iso376Method):
    decreasing: bool = Field(False, description="Measure X4′ and X6′ in case A or C too.")


class StoredCreep(Schema):
    at_30s: Reading | None = None
    at_300s: Reading | None = None


class Iso376Readings(Dkd33Readings):
    last_preload: None = None
    creep: StoredCreep | None = None


class Iso376(CycleSetup):
    title = "ISO 376"
    method_schema, readings_schema, document_schema = Iso376RunMethod, Iso376Readings, Iso376Document
    result_schema = Iso376Result
    setup_checks = SETUP_CHECKS
    usual_steps = 10

    def label(self, run: Run) -> str:
        return _("ISO 376, case %(case)s") % {"case": run.method["case"]}

    def layout(self, method: Method) -> str:
        return "ISO 376" if method["case"] in DECREASING or method.get("decreasing") else "ISO 376 ↑"

    def is_first_choice(self, instrument: Instrument) -> bool:
        return instrument.reference_standard

    def first_run(self, calibration: Calibration) -> Run:
        run = super().first_run(calibration)
        run.method = {"case": "D", "degree": 3}
        return run

    def counterpart(self, run: Run) -> str:
        return "dkd-r-3-3"

    def method_of_copy(self, run: Run) -> Method:
        if len(run.forces) < STEPS_TO_INTERPOLATE:
            return super().method_of_copy(run) | {"case": "B"}
        return super().method_of_copy(run) | {"case": "D", "degree": run.method.get("degree") or 3}

    def complete_import(self, before: Run, after: Run) -> Iterator[str]:
        yield from super().complete_import(before, after)
        if keep_missing("creep", before.readings, after.readings):
            yield _("The creep readings stay as they are in the run.")

    def normalised(self, method: Method, readings: Any) -> Readings:
        creep = validate(Iso376Readings, readings).creep or StoredCreep()
        series = {name: part for name, part in readings.items() if name != "creep"}
        return super().normalised(method, series) | {"creep": creep.model_dump()}

    def preview(self, run: Run) -> Any:
        return preview(self.own_document(run))

    def own_document(self, run: Run) -> dict[str, Any]:
        document, instrument_type = super().own_document(run), run.calibration.instrument.type
        document.pop("decreasing", None)
        if run.method["case"] in DECREASING and not any(run.readings["creep"].values()):
            del document["creep"]
        return document | {"nominal_force": instrument_type.nominal_in(run.force_unit)}

    def missing_in_calibration(self, calibration: Calibration, runs: Iterable[Run]) -> Problems:
        return missing_chain_of_transducer(calibration)
