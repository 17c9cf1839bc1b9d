"""This module sets up an ISO 7500-1 run, and makes its document with the records of its standards."""

import re
from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibrations.further_components import document_components
from calibrations.models import Calibration, ForceStandard, InstrumentType, Run
from calibrations.readings import Readings, as_numbers, filled_cells, keep_missing
from calibrations.setup import Method, Problems, Setup
from forcemath.iso7500.checks import SETUP_CHECKS
from forcemath.iso7500.document import Iso7500Document
from forcemath.iso7500.preview import preview
from forcemath.iso7500.result import Iso7500Result
from forcemath.machines.weights import check_plausible
from laboratory.errors import invalid, problem_messages
from laboratory.wording import shown
from procedures.expectations import expectations
from procedures.iso7500 import files, labels
from procedures.iso7500.checklist import CHECKLIST
from procedures.iso7500.method import Iso7500Method, has_weights, series_count
from procedures.iso7500.readings import Iso7500Readings, named_cells, normalise, turning_cells, weighed_cells
from procedures.iso7500.standards import StandardInRun
from worksheets import Reader


class Iso7500(Setup):
    title = "ISO 7500-1"
    method_schema, readings_schema, document_schema = Iso7500Method, Iso7500Readings, Iso7500Document
    result_schema = Iso7500Result
    setup_checks = SETUP_CHECKS
    kinds = (InstrumentType.Kind.TESTING_MACHINE,)
    required = ("resolution",)
    checklist = CHECKLIST
    display_field = "force_unit"
    special_fields = ("range_name", "display_unit")
    required_on_certificate = ("mounting_parts",)
    file_layout = gettext_lazy(
        "The file has a column of force steps, and for each series the machine’s and the standard’s display. "
        "A row at zero force comes before and after each standard’s steps."
    )
    file_roles = {role: labels.DISPLAYS[key] for key, role in files.ROLES.items()}
    run_fields = {
        "temperature": "temperature_max",
        "temperature.min": "temperature_min",
        "temperature.max": "temperature_max",
        "resolution": "method.resolutions",
        "loading.preloads": "preloads",
        "loading.preloads_after_rotation": "preloads_after_rotation",
        "loading.positions": "method.positions",
    }

    def label(self, run: Run) -> str:
        return f"ISO 7500-1 · {labels.MODES[run.method['mode']]}"

    def first_run(self, calibration: Calibration) -> Run:
        run = super().first_run(calibration)
        run.method = {"mode": "constant_indicated"}
        return run

    def conditions(self, run: Run) -> Iterable[str]:
        turned = ["preloads_after_rotation"] if "positions" in run.method else []
        return ("temperature_min", "temperature_max", "air_pressure_hpa", "humidity_pct", "preloads", *turned)

    def normalised(self, method: Method, readings: Any) -> Readings:
        return normalise(method, readings)

    def unused_cells(self, method: Method, readings: Readings) -> set[str]:
        return turning_cells(method, readings) | weighed_cells(method, readings)

    def named_readings(self, method: Method, readings: Readings) -> dict[str, Any]:
        return named_cells(readings)

    def file_reader(self, run: Run) -> Reader:
        own = {"direction": run.direction, "capacity": run.method.get("range_top", run.capacity)}
        return files.reader(run.method, run.force_unit, run.reading_unit, run.readings["forces"], **own)

    def complete_import(self, before: Run, after: Run) -> Iterator[str]:
        for display, zeros in (("readings", "zero"), ("indicated", "indicated_zero_after")):
            is_absent = not any(f".{display}." in field for field in filled_cells(after.readings))
            if is_absent and keep_missing(
                rf"(series\.\d+|complementary)\.{zeros}\.", before.readings, after.readings
            ):
                yield _("The zeros of the display that the file leaves out stay as they are in the run.")
        after.method = deepcopy(after.method)
        yield from _adopt_series(after)
        for each in self.in_run(after):
            if has_weights(each.entry) and each.loads.keys() != set(each.forces):
                each.complete_loads()
                yield _("The weights get the nearest pieces at new steps. Check them in the set-up.")

    def blank_workbook(self, run: Run) -> bytes:
        return files.blank_workbook(run)

    def suspects(self, run: Run) -> Problems:
        return self.finding_messages(preview(self.own_document(run))[1])

    def standards(self, run: Run) -> list[ForceStandard]:
        keys = [each["standard"] for each in run.method["standards"]]
        found = ForceStandard.objects.in_bulk(keys)
        if unknown := [index for index, key in enumerate(keys) if key not in found]:
            raise invalid((f"method.standards.{index}", _("There is no such standard.")) for index in unknown)
        return [found[key] for key in keys]

    def in_run(self, run: Run) -> list[StandardInRun]:
        return StandardInRun.all_in(run, self.standards(run))

    def clean(self, run: Run) -> None:
        if run.machine:
            message = _("A testing machine is verified with standards, in no force machine.")
            raise invalid([("machine", message)])
        super().clean(run)
        standards = self.in_run(run)
        if problems := [problem for each in standards for problem in each.wrong_kind()]:
            raise invalid(problems)
        weights = [each for each in standards if each.record.is_weights]
        if problems := [
            *_series_and_positions(run),
            *(problem for each in weights for problem in _site_and_loads(each)),
        ]:
            raise invalid(problems)
        for each in weights:
            each.complete_loads()
        if len(weights) == len(standards):
            run.method["mode"], run.reading_unit = "constant_reference", run.force_unit

    def unsuitable_equipment(self, run: Run) -> Iterator[tuple[str, str]]:
        for each in self.in_run(run):
            for reason in each.record.refusals(
                run.calibration.calibrated_on, run.direction, run.reading_unit
            ):
                yield each.field, reason
            yield from each.wrong_loads()

    def run_field(self, field: str) -> str:
        return super().run_field(re.sub(r"\.weights\.conventional_masses.*", ".weights.loads", field))

    def expectations(self, run: Run) -> dict[str, Any]:
        return expectations(run, run.force_unit)

    def own_document(self, run: Run) -> dict[str, Any]:
        method, in_run = run.method, self.in_run(run)
        approximation = {"approximation_pct": method.get("approximation_pct", 0.0)}
        standards = [
            each.for_document() | ({} if each.record.is_weights else approximation) for each in in_run
        ]
        served = [(each.record, [step in each.steps for step in range(len(run.forces))]) for each in in_run]
        return {
            "procedure": run.calibration.procedure,
            **{
                name: method[name]
                for name in ("mode", "range_top", "cmc_pct", "accessories")
                if name in method
            },
            "force_unit": run.force_unit,
            "reading_unit": run.reading_unit,
            "resolution": method.get("resolutions", run.resolution),
            "zero_resolution": run.resolution,
            **as_numbers(run.readings),
            "standards": standards,
            "temperature": {"min": run.temperature_min, "max": run.temperature_max},
            **document_components(method.get("further_components", ()), served),
            **_loading(run),
        }


def _loading(run: Run) -> dict[str, Any]:
    """Return the document's `loading`, or nothing if the run records none of it."""
    recorded = {
        "preloads": run.preloads,
        "preloads_after_rotation": run.preloads_after_rotation if "positions" in run.method else None,
        **{name: run.method.get(name) for name in ("positions", "threaded_studs")},
    }
    loading = {name: value for name, value in recorded.items() if value is not None}
    return {"loading": loading} if loading else {}


def _adopt_series(run: Run) -> Iterator[str]:
    """Give the method the number of series that a file has brought, and say what that changes."""
    counts = {"count": len(run.readings["series"]), "before": series_count(run.method)}
    if counts["count"] == counts["before"]:
        return
    run.method["series"] = counts["count"]
    yield (
        _("The file has %(count)s increasing series, so the set-up changes from %(before)s to %(count)s.")
        % counts
    )
    # Nothing tells which series were added or left out, so no position is known to be right.
    if positions := run.method.pop("positions", None):
        message = _(
            "The positions of the standard (%(positions)s) no longer fit the series, and are removed. "
            "Enter them again in the set-up."
        )
        yield message % {"positions": "; ".join(f"{shown(each)}°" for each in positions)}


def _series_and_positions(run: Run) -> Iterator[tuple[str, str]]:
    count, given = series_count(run.method), len(run.readings["series"])
    if given != count:
        message = _("The method has %(count)s increasing series, but the readings have %(given)s.")
        yield "readings.series", message % {"count": count, "given": given}
    if len(run.method.get("positions", range(count))) != count:
        yield "method.positions", _("Give one position for each of the %(count)s series.") % {"count": count}


def _site_and_loads(weights: StandardInRun) -> Iterator[tuple[str, str]]:
    for name in ("gravity", "air_density"):
        yield from problem_messages(
            check_plausible(name, name, weights.entry["weights"][name]), f"{weights.field}.weights"
        )
    yield from weights.wrong_loads()
