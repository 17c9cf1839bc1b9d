"""What this app asks of a procedure: how a run is set up, what it stores, and the document made from it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from copy import deepcopy
from functools import reduce
from operator import or_
from typing import Any, ClassVar, cast

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from pydantic import BaseModel

from calibrations.machine_uncertainty import machine_uncertainty, machines_at
from calibrations.models import (
    Calibration,
    Directions,
    ForceStandard,
    Instrument,
    InstrumentType,
    Machine,
    Run,
)
from calibrations.models.procedures import RUN_PROCEDURES
from calibrations.readings import Readings, cells
from forcemath import Problem
from forcemath.messages import Finding
from forcemath.rounding import plain
from forcemath.rulings import LATEST_EDITION
from forcemath.validation import Check, run_checks, sound_fields, validate
from laboratory.errors import invalid, problem_messages, refused_under
from laboratory.wording import finding_text, shown
from worksheets import Reader

Problems = Iterable[tuple[str, str]]
Method = dict[str, Any]

# The fields of a run that are typed at the bench.
CONDITIONS = (
    "temperature_min",
    "temperature_max",
    "air_pressure_hpa",
    "humidity_pct",
    "zero_signal",
    "zero_signal_position",
    "thermal_equilibrium",
    "preloads",
    "preloads_after_rotation",
    "preload_seconds",
    "dwell_seconds",
    "zero_wait_seconds",
    "transducer_temperature",
    "thermometer_expanded",
    "temperature_coefficient_pct_per_k",
)
# The fields of a document that `Setup.expectations` gives.
EXPECTATIONS = ("last_calibration", "data_sheet_sensitivity")


class Setup(ABC):
    """Each procedure has one subclass. The defaults are those of static force steps in a force machine."""

    title: StrOrPromise
    method_schema: ClassVar[type[BaseModel]]
    readings_schema: ClassVar[type[BaseModel]]
    document_schema: ClassVar[type[BaseModel]]
    result_schema: ClassVar[type]
    setup_checks: ClassVar[tuple[Check, ...]] = ()

    kinds: ClassVar[tuple[str, ...]] = (InstrumentType.Kind.TRANSDUCER, InstrumentType.Kind.MEASURING_DEVICE)
    machine_kinds: ClassVar[set[Machine.Kind]] = set(Machine.Kind) - {Machine.Kind.EXCITER}
    # A result is compared with the instrument's last one of the same measurand.
    measurand: ClassVar[str] = "static"
    required: ClassVar[tuple[str, ...]] = ("machine", "resolution")
    # The fields of a run without which there is no certificate.
    required_on_certificate: ClassVar[tuple[str, ...]] = ("mounting_parts", "mounting_position")
    # Where a field of the document is entered in a run, if not in its method or its readings.
    run_fields: ClassVar[dict[str, str]] = {}
    # What a readings file looks like, for the page that asks for one.
    file_layout: ClassVar[StrOrPromise] = ""
    # The names of the procedure's own roles in a mapping, by key. Those of `step_roles` come on top.
    file_roles: ClassVar[dict[str, StrOrPromise]] = {}
    # The page of the manual that explains how readings are entered.
    manual_page: ClassVar[str] = "bench"
    # How many even steps up to the nominal force a first run suggests.
    usual_steps: ClassVar[int] = 5
    # The field of a run that holds the unit of the calibration item's own display.
    display_field: ClassVar[str] = "reading_unit"
    # Which of a run's `SPECIAL_FIELDS` the procedure takes.
    special_fields: ClassVar[tuple[str, ...]] = ()
    # The items of the inspection, by key, if the procedure lists them.
    checklist: ClassVar[dict[str, StrOrPromise]] = {}

    # Setting up a run

    @abstractmethod
    def label(self, run: Run) -> str:
        """Name the run's method in a few words, such as “Sequence A”."""

    def is_first_choice(self, instrument: Instrument) -> bool:
        """Tell whether to suggest this procedure for the instrument, ahead of the others that suit it."""
        return False

    def first_run(self, calibration: Calibration) -> Run:
        """Return an unsaved run with suggestions from the instrument's type, for the form to show."""
        instrument_type = calibration.instrument.type
        run = Run(calibration=calibration, force_unit=instrument_type.force_unit)
        if instrument_type.directions != Directions.BOTH:
            run.direction = instrument_type.directions
        if instrument_type.kind == InstrumentType.Kind.MEASURING_DEVICE:
            run.reading_unit = instrument_type.force_unit
        if count := self.usual_steps:
            top = instrument_type.nominal_force
            run.readings = {"forces": [plain(top * step / count) for step in range(1, count + 1)]}
        return run

    def repeated(self, method: Method) -> Method:
        """Return the part of a method that holds for another run of the same instrument."""
        repeated = deepcopy(method)
        rows = [each for each in repeated.pop("further_components", ()) if each.get("kept_for") != "run"]
        return repeated | ({"further_components": rows} if rows else {})

    def counterpart(self, run: Run) -> str | None:
        """Name another procedure that can evaluate the same readings, if there is one."""
        return None

    def method_of_copy(self, run: Run) -> Method:
        """Return the nearest method for a run that was copied from this procedure's counterpart."""
        return run.method

    def clean(self, run: Run) -> None:
        """Bring `method` and `readings` into their stored shape, or refuse them."""
        with refused_under("method"):
            run.method = validate(self.method_schema, run.method).model_dump(exclude_defaults=True)
        with refused_under("readings"):
            run.readings = self.normalised(run.method, run.readings)
        if unfit := [step for step, force in enumerate(run.forces) if force <= 0]:
            message = _("Force steps are positive, in tension too. Leave out the zero.")
            raise invalid((f"readings.forces.{step}", message) for step in unfit)

    def setup_problems(self, run: Run) -> Problems:
        """Return what is wrong with the run before any reading is taken."""
        fields = sound_fields(self.document_schema, self.own_document(run))
        return self.run_problems(run_checks(self.setup_checks, fields))

    def unsuitable_equipment(self, run: Run) -> Iterator[tuple[str, str]]:
        """Yield the reasons why the run's equipment cannot make or measure its forces."""
        outside = machine_uncertainty(run).outside
        for field, machine in (("machine", run.machine_then), ("second_machine", run.second_machine_then)):
            if machine is None:
                continue
            own = [
                force for force, at in zip(outside, machines_at(run, outside), strict=True) if at == machine
            ]
            names = {"forces": "; ".join(map(shown, own[:10])), "unit": run.force_unit}
            if machine.kind not in self.machine_kinds:
                yield field, _("An exciter cannot make static forces. Choose a force machine.")
            elif own and machine.corrections_in(run.direction):
                message = _(
                    "This machine has no range, or no correction, for %(forces)s %(unit)s in this direction."
                )
                yield field, message % names
            elif own:
                yield field, _("This machine has no range for %(forces)s %(unit)s in this direction.") % names

    def standards(self, run: Run) -> list[ForceStandard]:
        """Return the force standards that the run is measured with."""
        return []

    # Readings

    def conditions(self, run: Run) -> Iterable[str]:
        """Return the fields of `CONDITIONS` that the bench asks for in this run."""
        return CONDITIONS

    @abstractmethod
    def normalised(self, method: Method, readings: Any) -> Readings:
        """Return readings in their stored shape, or raise `InvalidDocument`. Forces alone are enough."""

    def emptied(self, run: Run) -> Readings:
        """Return the run's steps without their readings."""
        return self.normalised(run.method, {"forces": run.readings["forces"]})

    def unused_cells(self, method: Method, readings: Readings) -> set[str]:
        """Return the cells that the stored shape has and the grid does not. They stay empty."""
        return set()

    def typed_cells(self, run: Run) -> set[str]:
        """Return the cells that the bench saves one by one, as they are typed."""
        return cells(run.readings).keys() - self.unused_cells(run.method, run.readings)

    @abstractmethod
    def named_readings(self, method: Method, readings: Readings) -> dict[str, Any]:
        """Return every cell under a name that still tells a reader where it was once the steps change."""

    @abstractmethod
    def suspects(self, run: Run) -> Problems:
        """Return the readings that look like a slip, each with the reason."""

    @abstractmethod
    def file_reader(self, run: Run) -> Reader:
        """Return the roles that the run needs in a file, with the function that stores their values."""

    def complete_import(self, before: Run, after: Run) -> Iterator[str]:
        """Adjust a run whose readings have just come from a file, and yield a note for each adjustment."""
        return iter(())

    @abstractmethod
    def blank_workbook(self, run: Run) -> bytes:
        """Return an XLSX file with the run's steps, to be filled in and read back."""

    # The document for the engine

    @abstractmethod
    def own_document(self, run: Run) -> dict[str, Any]:
        """Return a document of what the run holds so far, with the uncertainties of its equipment."""

    def document_of(self, run: Run) -> dict[str, Any]:
        """Return the document that a budget is made from. It may add what earlier certificates say."""
        return self.own_document(run)

    def under_latest_rulings(self, document: dict[str, Any], direction: str) -> dict[str, Any]:
        """Return a document of an earlier edition as the latest edition of the rulings would have it."""
        return document | {"rulings": LATEST_EDITION}

    def expectations(self, run: Run) -> dict[str, Any]:
        """Return the fields that the result's plausibility is judged by. They change no figure."""
        return {}

    def run_field(self, field: str) -> str:
        """Return the field of the run in which a field of its document is entered."""
        head = field.split(".")[0]
        if head in self.readings_schema.model_fields:
            return f"readings.{field}"
        return (
            f"method.{field}"
            if head in self.method_schema.model_fields
            else self.run_fields.get(field, field)
        )

    def run_problems(self, problems: Iterable[Problem]) -> list[tuple[str, str]]:
        """Put the engine's refusals into the reader's words, each under the run's own field."""
        return list(
            dict.fromkeys((self.run_field(field), message) for field, message in problem_messages(problems))
        )

    def finding_messages(self, findings: Iterable[Finding]) -> list[tuple[str, str]]:
        """Put the engine's findings into the reader's words, each under the run's own field."""
        return [(self.run_field(each["field"]), finding_text(each)) for each in findings]

    # A priori knowledge

    def apriori_needed(self, run: Run) -> tuple[str, ...] | None:
        """Name the characteristics that the run does not measure. None means the procedure takes none."""
        return None

    def lacks_apriori(self, run: Run) -> bool:
        """Tell whether an a priori value must still be chosen, or chosen again."""
        return False

    def refused_sources(self, run: Run) -> Problems:
        """Return the a priori values whose records may not be used in this run, each with the reason."""
        return ()

    def doubts(self, run: Run) -> list[Finding]:
        """Return warnings that follow from the laboratory's records, which the engine cannot see."""
        return []

    # The certificate

    def missing_in_run(self, run: Run) -> Iterator[tuple[str, str]]:
        """Yield what the certificate must state and the run does not hold yet."""
        for field in self.required_on_certificate:
            if getattr(run, field) in (None, ""):
                yield field, _("The certificate must state this.")

    def missing_in_calibration(self, calibration: Calibration, runs: Iterable[Run]) -> Problems:
        """Return what the certificate must state and the calibration does not hold yet."""
        return ()


# The models hold the dictionary, and cannot name this class without importing it in a circle.
SETUPS = cast(dict[str, Setup], RUN_PROCEDURES)


def setup_of(run: Run) -> Setup:
    return SETUPS[run.calibration.procedure]


def first_procedure(instrument: Instrument) -> str:
    """Name the procedure that the form of a new calibration suggests for an instrument."""
    fitting = [name for name, setup in SETUPS.items() if instrument.type.kind in setup.kinds]
    return max(fitting, key=lambda name: SETUPS[name].is_first_choice(instrument))


def any_schema(name: str) -> Any:
    """Return the union of all procedures' `method_schema` or the like, for the API's description."""
    return reduce(or_, (getattr(setup, name) for setup in SETUPS.values()))
