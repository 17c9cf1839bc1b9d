"""A DKD-R 3-3 run as a document for the engine, and what its certificate needs."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from calibrations import knowledge
from calibrations.cycles.procedure import InCycles
from calibrations.cycles.readings import Dkd33Readings
from calibrations.models import Calibration, InstrumentType, Run
from calibrations.procedure import Method, Problems, missing_chain
from forcemath.dkd33.checks import SETUP_CHECKS
from forcemath.dkd33.document import Dkd33Document, Dkd33Method
from forcemath.dkd33.preview import preview
from forcemath.dkd33.sequences import SEQUENCES


class Dkd33(InCycles):
    method_schema, readings_schema, document_schema = Dkd33Method, Dkd33Readings, Dkd33Document
    setup_checks = SETUP_CHECKS

    def label(self, run: Run) -> str:
        return f"{_('Sequence')} {run.method['sequence']}"

    def layout(self, method: Method) -> str:
        return str(method["sequence"])

    def first_run(self, calibration: Calibration) -> Run:
        run, instrument_type = super().first_run(calibration), calibration.instrument.type
        if instrument_type.kind == InstrumentType.Kind.TRANSDUCER:
            run.method = {"sequence": "A", "model": "coefficient", "degree": 3}
        else:
            run.method = {"sequence": "A", "model": "indication"}
        return run

    def preview(self, run: Run) -> Any:
        return preview(self.own_document(run))

    def own_document(self, run: Run) -> dict[str, Any]:
        document = super().own_document(run)
        document["reference_standard"] = run.calibration.instrument.reference_standard
        if amplifier := run.calibration.amplifier:
            document["indicator_expanded_pct"] = amplifier.indicator_expanded_pct
            document["adapter_expanded_pct"] = amplifier.adapter_expanded_pct
        if floor := knowledge.floor(document, run.direction):
            document |= floor
            # A justification answers the floor of certain sources, and lapses with them.
            if run.floor_declined.get("records") == knowledge.cited_records(run.method):
                document["floor_declined"] = run.floor_declined["reason"]
        return document

    def under_latest_rulings(self, document: dict[str, Any], direction: str) -> dict[str, Any]:
        return super().under_latest_rulings(document, direction) | knowledge.floor(document, direction)

    def document_of(self, run: Run) -> dict[str, Any]:
        """The history changes no figure, so the bench and the planner do without it."""
        return self.own_document(run) | knowledge.history(run)

    def setup_problems(self, run: Run) -> Problems:
        """A priori values may still be missing."""
        missing = {f"method.apriori.{name}" for name in self._not_given(run)}
        return [each for each in super().setup_problems(run) if each[0] not in missing]

    def takes_apriori(self, run: Run) -> bool:
        return SEQUENCES[run.method["sequence"]].reduced

    def lacks_apriori(self, run: Run) -> bool:
        return bool(self._not_given(run) or knowledge.refusals(run))

    def _not_given(self, run: Run) -> set[str]:
        return set(SEQUENCES[run.method["sequence"]].apriori) - run.method.get("apriori", {}).keys()

    def refused_sources(self, run: Run) -> Problems:
        return [(f"method.apriori.{name}", reason) for name, reason in knowledge.refusals(run).items()]

    def missing_in_run(self, run: Run) -> Iterator[tuple[str, str]]:
        """Section 8."""
        yield from super().missing_in_run(run)
        message = _("The certificate must state where this value comes from.")
        for name, value in run.method.get("apriori", {}).items():
            if not value.get("reference", "").strip():
                yield f"method.apriori.{name}.reference", message
        if "conformity" in run.method and not run.method["conformity"].get("origin", "").strip():
            yield "method.conformity.origin", message

    def missing_in_calibration(self, calibration: Calibration, runs: Iterable[Run]) -> Problems:
        return missing_chain(calibration) if any(run.method["model"] == "coefficient" for run in runs) else ()
