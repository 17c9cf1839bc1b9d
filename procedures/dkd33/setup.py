"""This module sets up a DKD-R 3-3 run, makes its document, and checks what its certificate needs."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from apriori.earlier_runs import history
from apriori.floor import floor
from apriori.sources.verification import doubts, refusals
from calibrations.models import Calibration, InstrumentType, Run
from calibrations.setup import Method, Problems
from forcemath.dkd33.checks import SETUP_CHECKS
from forcemath.dkd33.document import AMPLIFIER_UNCERTAINTIES, GAINS, Dkd33Document, Dkd33Method
from forcemath.dkd33.preview import preview
from forcemath.dkd33.result import Dkd33Result
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.messages import Finding
from procedures.cycles.readings import CycleMethod, Dkd33Readings
from procedures.cycles.setup import CycleSetup
from procedures.measuring_chain import missing_chain
from worksheets.units import same_unit

AMPLIFIER = (*AMPLIFIER_UNCERTAINTIES, *GAINS)


class Dkd33RunMethod(CycleMethod, Dkd33Method):
    pass


class Dkd33(CycleSetup):
    title = "DKD-R 3-3"
    method_schema, readings_schema, document_schema = Dkd33RunMethod, Dkd33Readings, Dkd33Document
    result_schema = Dkd33Result
    setup_checks = SETUP_CHECKS
    run_fields = CycleSetup.run_fields | dict.fromkeys(AMPLIFIER, "method.model")

    def label(self, run: Run) -> str:
        return f"{_('Sequence')} {run.method['sequence']}"

    def layout(self, method: Method) -> str:
        return str(method["sequence"])

    def first_run(self, calibration: Calibration) -> Run:
        run = super().first_run(calibration)
        run.method = {"sequence": "A", "model": "indication"}
        if calibration.instrument.type.kind == InstrumentType.Kind.TRANSDUCER:
            run.method |= {"model": "coefficient", "degree": 3}
        return run

    def counterpart(self, run: Run) -> str | None:
        return "iso-376" if run.method["sequence"] == "A" else None

    def method_of_copy(self, run: Run) -> Method:
        calibration, method = run.calibration, super().method_of_copy(run) | {"sequence": "A"}
        if calibration.instrument.type.kind == InstrumentType.Kind.TRANSDUCER or calibration.amplifier:
            degree = run.method.get("degree") or (3 if len(run.forces) >= 5 else 1)
            return method | {"model": "coefficient", "degree": degree}
        return method | {"model": "indication"}

    def complete_import(self, before: Run, after: Run) -> Iterator[str]:
        yield from super().complete_import(before, after)
        if after.forces == before.forces:
            return
        given = after.method.get("apriori", {})
        kept = {name: value for name, value in given.items() if fits_steps(value, len(after.forces))}
        if kept != given:
            others = {name: part for name, part in after.method.items() if name != "apriori"}
            after.method = others | ({"apriori": kept} if kept else {})
            yield _("The a priori values were chosen for other force steps. Choose them again afterwards.")
        if any(isinstance(each["value_pct"], list) for each in kept.values()):
            yield _("The a priori values were given for the former force steps. Check them in the set-up.")

    def unsuitable_equipment(self, run: Run) -> Iterator[tuple[str, str]]:
        yield from super().unsuitable_equipment(run)
        amplifier = run.calibration.amplifier
        if (
            amplifier
            and amplifier.has_constant_part
            and not same_unit(amplifier.reading_unit, run.reading_unit)
        ):
            message = _("The amplifier’s uncertainty is given in %(unit)s, so the readings must be too.")
            yield "reading_unit", message % {"unit": amplifier.reading_unit}

    def preview(self, run: Run) -> Any:
        return preview(self.own_document(run))

    def own_document(self, run: Run) -> dict[str, Any]:
        document = super().own_document(run)
        document["reference_standard"] = run.calibration.instrument.reference_standard
        if amplifier := run.calibration.amplifier:
            document |= {name: value for name in AMPLIFIER if (value := getattr(amplifier, name)) is not None}
        if fields := floor(document, run.direction):
            document |= fields
            # A justification answers the floor of certain sources, and lapses with them.
            if run.floor_declined.get("records") == run.cited_records:
                document["floor_declined"] = run.floor_declined["reason"]
        return document

    def under_latest_rulings(self, document: dict[str, Any], direction: str) -> dict[str, Any]:
        return super().under_latest_rulings(document, direction) | floor(document, direction)

    def document_of(self, run: Run) -> dict[str, Any]:
        """Return the document with its history, which changes no figure and which the bench leaves out."""
        return self.own_document(run) | history(run)

    def setup_problems(self, run: Run) -> Problems:
        """Return what is wrong with the set-up, except that a priori values may still be missing."""
        missing = {f"method.apriori.{name}" for name in self._missing_apriori(run)}
        return [each for each in super().setup_problems(run) if each[0] not in missing]

    def apriori_needed(self, run: Run) -> tuple[str, ...]:
        return SEQUENCES[run.method["sequence"]].apriori

    def doubts(self, run: Run) -> list[Finding]:
        return [*super().doubts(run), *doubts(run)]

    def lacks_apriori(self, run: Run) -> bool:
        return bool(self._missing_apriori(run) or refusals(run))

    def _missing_apriori(self, run: Run) -> set[str]:
        return set(self.apriori_needed(run)) - run.method.get("apriori", {}).keys()

    def refused_sources(self, run: Run) -> Problems:
        return [(f"method.apriori.{name}", reason) for name, reason in refusals(run).items()]

    def missing_in_run(self, run: Run) -> Iterator[tuple[str, str]]:
        """Yield what the certificate must state (DKD-R 3-3, section 8) and the run does not hold yet."""
        yield from super().missing_in_run(run)
        message = _("The certificate must state where this value comes from.")
        for name, value in run.method.get("apriori", {}).items():
            if not value.get("reference", "").strip():
                yield f"method.apriori.{name}.reference", message
        if "conformity" in run.method and not run.method["conformity"].get("origin", "").strip():
            yield "method.conformity.origin", message

    def missing_in_calibration(self, calibration: Calibration, runs: Iterable[Run]) -> Problems:
        return missing_chain(calibration) if any(run.method["model"] == "coefficient" for run in runs) else ()


def fits_steps(value: dict[str, Any], steps: int) -> bool:
    """Tell whether an a priori value may stay. One from a record with other steps must be chosen again."""
    per_step = [each for each in value.values() if isinstance(each, list)]
    return "record" not in value or all(len(each) == steps for each in per_step)
