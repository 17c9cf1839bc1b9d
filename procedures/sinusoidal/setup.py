"""This module sets up a sinusoidal run, and checks its equipment and what its certificate needs."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibrations.machine_uncertainty import machine_uncertainty
from calibrations.models import Calibration, Direction, Machine, Run
from calibrations.readings import Readings
from calibrations.setup import Method, Problems, Setup
from forcemath.rounding import significant, within
from forcemath.sinusoidal.document import SinusoidalDocument
from forcemath.sinusoidal.result import SinusoidalResult
from forcemath.sinusoidal.slips import suspects
from forcemath.units import factor
from laboratory.errors import Conflict
from laboratory.wording import shown
from procedures.expectations import expectations
from procedures.measuring_chain import missing_chain_of_transducer
from procedures.sinusoidal import document, static_calibration
from procedures.sinusoidal.blank_workbook import blank_workbook
from procedures.sinusoidal.labels import ROLE_LABELS
from procedures.sinusoidal.readings import (
    GROUPS,
    SinusoidalMethod,
    SinusoidalReadings,
    named_cells,
    normalise,
)
from worksheets import FileError, Reader


class Sinusoidal(Setup):
    title = gettext_lazy("Sinusoidal (DKD-R 3-10)")
    method_schema, readings_schema, document_schema = SinusoidalMethod, SinusoidalReadings, SinusoidalDocument
    result_schema = SinusoidalResult
    machine_kinds = {Machine.Kind.EXCITER}
    measurand = "dynamic"
    manual_page = "dynamic"
    file_roles = ROLE_LABELS
    usual_steps = 0
    required = ("machine",)
    required_on_certificate = ("mounting_parts", "temperature_min", "temperature_max")

    def label(self, run: Run) -> str:
        lowest, highest = (run.method["agreement"][f"{end}_frequency"] for end in ("lowest", "highest"))
        return f"DKD-R 3-10 · {shown(lowest)} Hz … {shown(highest)} Hz"

    def first_run(self, calibration: Calibration) -> Run:
        run = super().first_run(calibration)
        run.direction, run.force_unit = run.direction or Direction.COMPRESSION, "N"
        run.method = {"low_frequency_limit": 100, "scan_points": 1}
        if len(exciters := Machine.objects.filter(kind=Machine.Kind.EXCITER)[:2]) == 1:
            run.machine = exciters[0]
        return run

    def conditions(self, run: Run) -> Iterable[str]:
        return ("temperature_min", "temperature_max", "air_pressure_hpa", "humidity_pct")

    def normalised(self, method: Method, readings: Any) -> Readings:
        return normalise(method, readings)

    def emptied(self, run: Run) -> Readings:
        return normalise(run.method, {})

    def typed_cells(self, run: Run) -> set[str]:
        raise Conflict(_("This run has no grid of force steps. Save its tables on its own page."))

    def repeated(self, method: Method) -> Method:
        """Leave out a typed static calibration, which holds for only one direction, state and year."""
        return {name: value for name, value in super().repeated(method).items() if name != "static"}

    def named_readings(self, method: Method, readings: Readings) -> dict[str, Any]:
        return named_cells(method, readings)

    def file_reader(self, run: Run) -> Reader:
        raise FileError(_("A sinusoidal run takes its files by load mass. Send them to its uploads."))

    def blank_workbook(self, run: Run) -> bytes:
        return blank_workbook(run)

    def suspects(self, run: Run) -> Problems:
        return self.finding_messages(suspects(self.own_document(run)))

    def own_document(self, run: Run) -> dict[str, Any]:
        return document.document(run)

    def document_of(self, run: Run) -> dict[str, Any]:
        return self.own_document(run) | ({"static": static} if (static := self.static(run)) else {})

    def expectations(self, run: Run) -> dict[str, Any]:
        return expectations(run, "N")

    def static(self, run: Run) -> dict[str, Any] | None:
        """Return the static sensitivity to compare p1 with: the one typed in, or else a certificate's."""
        forces = document.force_amplitudes(run, ("loads",))
        return run.method.get("static") or static_calibration.nearest_sensitivity(
            run, median(forces or [0.0])
        )

    def run_field(self, field: str) -> str:
        return document.run_field(field)

    def setup_problems(self, run: Run) -> Problems:
        method, agreed = run.method, run.method["agreement"]
        if run.resolution is not None:
            yield "resolution", _("A sinusoidal run has no resolution. It is part of the random uncertainty.")
        if agreed["highest_frequency"] <= agreed["lowest_frequency"]:
            yield "method.agreement.highest_frequency", _("The range ends below its start.")
        if not within(agreed["lowest_frequency"], method["low_frequency_limit"]):
            yield "method.low_frequency_limit", _("The head mass needs a frequency within the agreed range.")
        for group in GROUPS:
            loads = method.get(group, [])
            if (loads or group == "loads") and len({each["mass"] for each in loads}) < 2:
                yield f"method.{group}", _("Measure with at least two different load masses (section 3.2).")
            names = [each["name"] for each in loads]
            for index in (at for at, name in enumerate(names) if names.index(name) != at):
                yield f"method.{group}.{index}.name", _("Another load mass has this name.")
        known = [row["frequency"] for row in method.get("amplifier_response", ())]
        if len(known) == 1 or any(lower >= higher for lower, higher in pairwise(known)):
            yield "method.amplifier_response", _("Give two or more frequencies, in ascending order.")
        if "static" in method and not method["static"]["sensitivity"]:
            yield "method.static.sensitivity", _("Give a sensitivity other than zero.")

    def unsuitable_equipment(self, run: Run) -> Iterator[tuple[str, str]]:
        if run.machine and run.machine.kind != Machine.Kind.EXCITER:
            yield "machine", _("The sinusoidal method needs an exciter with its vibrometer.")
            return
        forces, kind = document.force_amplitudes(run), run.calibration.instrument.type
        if outside := machine_uncertainty(run, document.in_force_unit(run, forces)).outside:
            listed = "; ".join(list(dict.fromkeys(shown(significant(each, 4)) for each in outside))[:10])
            message = _("The exciter has no range for force amplitudes of %(forces)s %(unit)s.")
            yield "machine", message % {"forces": listed, "unit": run.force_unit}
        if not within(max(forces, default=0.0) * factor("N", kind.force_unit), 1.5 * kind.nominal_force):
            message = _("A force amplitude is far above the nominal force of %(force)s. Check the units.")
            yield "method.loads", message % {"force": kind.capacity}

    def missing_in_run(self, run: Run) -> Iterator[tuple[str, str]]:
        yield from super().missing_in_run(run)
        if None not in (ends := [run.temperature_min, run.temperature_max]) and ends != sorted(ends):
            yield "temperature_max", _("The range ends below its start.")
        corrected = "amplifier_response" in run.method
        if run.calibration.amplifier and not corrected:
            message = _("The response of the laboratory’s amplifier must be known (section 3.3.2).")
            yield "method.amplifier_response", message
        if not run.calibration.amplifier and corrected:
            message = _("The customer’s amplifier is calibrated with the transducer. Leave its response out.")
            yield "method.amplifier_response", message
        if not run.calibration.amplifier and not run.method["agreement"].get("amplifier_suited"):
            yield "method.agreement.amplifier_suited", _("Check this and confirm it (section 3.3.2).")

    def missing_in_calibration(self, calibration: Calibration, runs: Iterable[Run]) -> Problems:
        return missing_chain_of_transducer(calibration)
