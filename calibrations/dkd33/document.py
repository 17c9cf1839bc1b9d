"""A run as a document for the engine, and the engine's problems as fields of the run."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from calibrations import knowledge
from calibrations.dkd33.readings import as_numbers, normalised
from calibrations.machine_uncertainty import machine_uncertainty
from calibrations.models import Calibration, Directions, Run
from forcemath import InvalidDocument, Problem
from forcemath.dkd33.checks import SETUP_CHECKS
from forcemath.dkd33.document import Dkd33Document, Dkd33Method
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.validation import run_checks, sound_fields, validate
from laboratory.errors import invalid, worded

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
RUN_FIELDS = {
    **{f"loading.{name}": name for name in LOADING},
    **{f"temperature.{name}": field for name, field in TEMPERATURE.items()},
    "temperature": "temperature_max",
    "machine_expanded_pct": "machine",
    "cmc_pct": "machine",
    "indicator_expanded_pct": "method.model",
    "adapter_expanded_pct": "method.model",
}


def document_of(run: Run) -> dict[str, Any]:
    """Whatever the run holds so far, with the uncertainties from the equipment's records."""
    calibration = run.calibration
    instrument_type = calibration.instrument.type
    temperature = {name: getattr(run, field) for name, field in TEMPERATURE.items()}
    if temperature["coefficient_pct_per_k"] is None:
        temperature["coefficient_pct_per_k"] = instrument_type.temperature_coefficient_pct_per_k
    loading = {name: getattr(run, name) for name in LOADING}
    document = {
        "procedure": calibration.procedure,
        **run.method,
        "force_unit": run.force_unit,
        "reading_unit": run.reading_unit,
        "resolution": run.resolution,
        **as_numbers(run.readings),
        "temperature": _given(temperature),
        "loading": _given(loading) | {"both_directions": instrument_type.directions == Directions.BOTH},
        "reference_standard": calibration.instrument.reference_standard,
    }
    machine = machine_uncertainty(run)
    if not machine.outside:
        document.update(machine_expanded_pct=machine.expanded_pct, cmc_pct=machine.cmc_pct)
    if amplifier := calibration.amplifier:
        document["indicator_expanded_pct"] = amplifier.indicator_expanded_pct
        document["adapter_expanded_pct"] = amplifier.adapter_expanded_pct
    return document


def document_with_history(run: Run) -> dict[str, Any]:
    """For a budget. The history changes no figure, so the bench and the planner do without it."""
    return document_of(run) | knowledge.history(run)


def refused_sources(run: Run) -> list[tuple[str, str]]:
    return [(f"method.apriori.{name}", reason) for name, reason in knowledge.refusals(run).items()]


def lacks_apriori(run: Run) -> bool:
    needed = set(SEQUENCES[run.method["sequence"]].apriori)
    return bool(needed - run.method.get("apriori", {}).keys() or knowledge.refusals(run))


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def run_field(field: str) -> str:
    """Where a field of the document is entered in a run."""
    head = field.split(".")[0]
    if head in ("forces", "cycles", "last_preload"):
        return f"readings.{field}"
    return f"method.{field}" if head in Dkd33Method.model_fields else RUN_FIELDS.get(field, field)


def run_problems(problems: Iterable[Problem]) -> list[tuple[str, str]]:
    return list(dict.fromkeys((run_field(field), message) for field, message in worded(problems)))


def clean(run: Run) -> None:
    """Bring `method` and `readings` into their stored shape, or refuse them."""
    try:
        run.method = validate(Dkd33Method, run.method).model_dump(exclude_defaults=True)
    except InvalidDocument as error:
        raise invalid(worded(error.problems, "method")) from None
    try:
        run.readings = normalised(run.method["sequence"], run.readings)
    except InvalidDocument as error:
        raise invalid(worded(error.problems, "readings")) from None
    if unfit := [step for step, force in enumerate(run.forces) if force <= 0]:
        message = _("Force steps are positive, in tension too. Leave out the zero.")
        raise invalid((f"readings.forces.{step}", message) for step in unfit)


def setup_problems(run: Run) -> list[tuple[str, str]]:
    """What is wrong before any reading is taken. A priori values may still be missing."""
    problems = run_checks(SETUP_CHECKS, sound_fields(Dkd33Document, document_of(run)))
    missing = {f"apriori.{name}" for name in ("reproducibility", "repeatability", "hysteresis")}
    missing -= {f"apriori.{name}" for name in run.method.get("apriori", {})}
    return run_problems(problem for problem in problems if problem.field not in missing)


def missing_statements(run: Run) -> Iterator[tuple[str, str]]:
    """What section 8 wants on the certificate and the run does not hold yet."""
    for field in ("mounting_parts", "mounting_position", "zero_signal", "zero_signal_position"):
        if not getattr(run, field):
            yield field, _("The certificate must state this.")
    for name, value in run.method.get("apriori", {}).items():
        if not value.get("reference", "").strip():
            yield (
                f"method.apriori.{name}.reference",
                _("The certificate must state where this value comes from."),
            )
    if "conformity" in run.method and not run.method["conformity"].get("origin", "").strip():
        yield "method.conformity.origin", _("The certificate must state where this value comes from.")


def missing_chain(calibration: Calibration, runs: Iterable[Run]) -> Iterator[tuple[str, str]]:
    """A transducer's signal holds only for the measuring chain it was read with (section 8)."""
    if not any(run.method["model"] == "coefficient" for run in runs):
        return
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
