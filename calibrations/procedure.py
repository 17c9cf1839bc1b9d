"""What the services need to know of a procedure, and what most procedures answer alike."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any, ClassVar

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from pydantic import BaseModel

from calibrations import knowledge
from calibrations.files import FileReadings, Options
from calibrations.files.units import same_unit
from calibrations.machine_uncertainty import machine_uncertainty
from calibrations.models import Calibration, Directions, ForceStandard, InstrumentType, Machine, Run
from calibrations.readings import Readings
from forcemath import Problem
from forcemath.messages import Finding
from forcemath.plausibility import last_calibration_from
from forcemath.rounding import plain
from forcemath.rulings import LATEST_EDITION
from forcemath.units import factor
from forcemath.validation import Check, run_checks, sound_fields, validate
from laboratory.errors import invalid, refused_under, worded
from laboratory.wording import finding_text, shown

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
# The fields of a document that `Procedure.expectations` gives.
EXPECTATIONS = ("last_calibration", "data_sheet_sensitivity")


class Procedure:
    method_schema: ClassVar[type[BaseModel]]
    readings_schema: ClassVar[type[BaseModel]]
    document_schema: ClassVar[type[BaseModel]]
    setup_checks: ClassVar[tuple[Check, ...]] = ()

    kinds: ClassVar[tuple[str, ...]] = (InstrumentType.Kind.TRANSDUCER, InstrumentType.Kind.MEASURING_DEVICE)
    required: ClassVar[tuple[str, ...]] = ("machine", "resolution")
    # Fields of a run that the certificate states.
    stated: ClassVar[tuple[str, ...]] = ("mounting_parts", "mounting_position")
    # Where a field of the document is entered in a run, if not in its method or its readings.
    run_fields: ClassVar[dict[str, str]] = {}
    # What a readings file looks like, for the page that asks for one.
    file_layout: ClassVar[StrOrPromise] = ""
    # It runs on an exciter, and has tables by frequency in place of a grid of force steps.
    dynamic: ClassVar[bool] = False

    # How many even steps up to the nominal force a first run suggests.
    usual_steps: ClassVar[int] = 5

    def label(self, run: Run) -> str:
        """The method in a few words."""
        raise NotImplementedError

    def first_run(self, calibration: Calibration) -> Run:
        """Suggestions from the instrument's type, all of them in view on the form."""
        instrument_type = calibration.instrument.type
        run = Run(calibration=calibration, force_unit=instrument_type.force_unit)
        if instrument_type.directions != Directions.BOTH:
            run.direction = instrument_type.directions
        if instrument_type.kind == InstrumentType.Kind.MEASURING_DEVICE:
            run.reading_unit = instrument_type.force_unit
        if not self.dynamic:
            top, count = instrument_type.nominal_force, self.usual_steps
            run.readings = {"forces": [plain(top * step / count) for step in range(1, count + 1)]}
        return run

    def conditions(self, run: Run) -> Iterable[str]:
        return CONDITIONS

    def normalised(self, method: Method, readings: Any) -> Readings:
        """Readings from outside in the stored shape, or `InvalidDocument`. Forces alone give empty ones."""
        raise NotImplementedError

    def unused_cells(self, method: Method, readings: Readings) -> set[str]:
        """Those that the stored shape has and the grid does not. They stay empty."""
        return set()

    def emptied(self, run: Run) -> Readings:
        return self.normalised(run.method, {"forces": run.readings["forces"]})

    def repeated(self, method: Method) -> Method:
        """What of a method holds for another run of the instrument."""
        return deepcopy(method)

    def named_readings(self, method: Method, readings: Readings) -> dict[str, Any]:
        """Every cell under a name that still tells a reader where it was once the steps change."""
        raise NotImplementedError

    def read_file(self, run: Run, content: bytes, name: str, options: Options) -> FileReadings:
        raise NotImplementedError

    def blank_workbook(self, run: Run) -> bytes:
        raise NotImplementedError

    def suspects(self, run: Run) -> Problems:
        """The readings that look like a slip."""
        return ()

    def own_document(self, run: Run) -> dict[str, Any]:
        """Whatever the run holds so far, with the uncertainties from the equipment's records."""
        raise NotImplementedError

    def document_of(self, run: Run) -> dict[str, Any]:
        """For a budget. It may add what earlier certificates say."""
        return self.own_document(run)

    def under_latest_rulings(self, document: dict[str, Any], direction: str) -> dict[str, Any]:
        """Return a document of an earlier edition as the latest edition of the rulings would have it."""
        return document | {"rulings": LATEST_EDITION}

    def expectations(self, run: Run) -> dict[str, Any]:
        """Return what the result's plausibility is judged by. These fields change no figure."""
        known, kind = self.document_schema.model_fields, run.calibration.instrument.type
        force_unit = "N" if self.dynamic else run.force_unit
        found: dict[str, Any] = {}
        if "last_calibration" in known and (last := knowledge.last_run(run)):
            number, result = last
            found["last_calibration"] = last_calibration_from(result, number, force_unit, run.reading_unit)
        if "data_sheet_sensitivity" in known and kind.rated_output and same_unit(run.reading_unit, "mV/V"):
            nominal_force = kind.nominal_force * factor(kind.force_unit, force_unit)
            found["data_sheet_sensitivity"] = kind.rated_output / nominal_force
        return found

    def standards(self, run: Run) -> list[ForceStandard]:
        return []

    def clean(self, run: Run) -> None:
        """Bring `method` and `readings` into their stored shape, or refuse them."""
        with refused_under("method"):
            run.method = validate(self.method_schema, run.method).model_dump(exclude_defaults=True)
        with refused_under("readings"):
            run.readings = self.normalised(run.method, run.readings)
        if unfit := [step for step, force in enumerate(run.forces) if force <= 0]:
            message = _("Force steps are positive, in tension too. Leave out the zero.")
            raise invalid((f"readings.forces.{step}", message) for step in unfit)

    def run_field(self, field: str) -> str:
        head = field.split(".")[0]
        if head in self.readings_schema.model_fields:
            return f"readings.{field}"
        return (
            f"method.{field}"
            if head in self.method_schema.model_fields
            else self.run_fields.get(field, field)
        )

    def run_problems(self, problems: Iterable[Problem]) -> list[tuple[str, str]]:
        return list(dict.fromkeys((self.run_field(field), message) for field, message in worded(problems)))

    def worded(self, findings: Iterable[Finding]) -> list[tuple[str, str]]:
        """Put the engine's findings into the reader's words, each under the run's own field."""
        return [(self.run_field(each["field"]), finding_text(each)) for each in findings]

    def setup_problems(self, run: Run) -> Problems:
        """What is wrong before any reading is taken."""
        fields = sound_fields(self.document_schema, self.own_document(run))
        return self.run_problems(run_checks(self.setup_checks, fields))

    def unsuitable_equipment(self, run: Run) -> Iterator[tuple[str, str]]:
        if run.machine and run.machine.kind == Machine.Kind.EXCITER:
            yield "machine", _("An exciter cannot make static forces. Choose a force machine.")
        elif outside := machine_uncertainty(run).outside:
            message = _("This machine has no range for %(forces)s %(unit)s in this direction.")
            yield "machine", message % {"forces": "; ".join(map(shown, outside[:10])), "unit": run.force_unit}

    def takes_apriori(self, run: Run) -> bool:
        return False

    def lacks_apriori(self, run: Run) -> bool:
        return False

    def refused_sources(self, run: Run) -> Problems:
        return ()

    def missing_in_run(self, run: Run) -> Iterator[tuple[str, str]]:
        """What the certificate must state and the run does not hold yet."""
        for field in self.stated:
            if getattr(run, field) in (None, ""):
                yield field, _("The certificate must state this.")

    def missing_in_calibration(self, calibration: Calibration, runs: Iterable[Run]) -> Problems:
        return ()


def missing_chain(calibration: Calibration) -> Iterator[tuple[str, str]]:
    """A transducer's signal holds only for the measuring chain it was read with (DKD-R 3-3, section 8)."""
    if not calibration.amplifier and not calibration.customer_amplifier:
        yield "amplifier", _("Choose the laboratory’s amplifier, or name the customer’s.")
    needed = ["excitation", "cable_length_m", "filter"]
    if calibration.excitation != Calibration.Excitation.OTHER:
        needed += ["excitation_volts", "wiring"]
    if calibration.excitation == Calibration.Excitation.CARRIER:
        needed.append("carrier_frequency_hz")
    for field in needed:
        if getattr(calibration, field) in (None, ""):
            yield field, _("The certificate must state this.")
