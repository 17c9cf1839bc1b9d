"""This module makes a sinusoidal run's document, with the uncertainties from its equipment's records."""

from math import hypot
from statistics import fmean, linear_regression
from typing import Any

from calibrations.machine_uncertainty import machine_uncertainty
from calibrations.models import Run
from calibrations.readings import as_numbers
from forcemath.rounding import exact, within
from forcemath.uncertainty import COVERAGE_FACTOR
from forcemath.units import factor
from procedures.sinusoidal.readings import GROUPS, Load, Row, loads_of

# The engine's columns, as the readings call them.
_CELLS = {"frequencies": "frequency", "acceleration": "accelerations"}


def document(run: Run) -> dict[str, Any]:
    method, amplifier = run.method, run.calibration.amplifier
    # One figure holds for all points, so it is that of the worst range in use.
    exciter = machine_uncertainty(run, in_force_unit(run, force_amplitudes(run)))
    expanded = [max(exciter.expanded_pct, default=0.0)]
    expanded += [amplifier.indicator_expanded_pct, amplifier.adapter_expanded_pct] if amplifier else []
    common = hypot(hypot(*expanded) / COVERAGE_FACTOR, method.get("common_standard_pct", 0.0))
    optional = {
        "frequency_standard_pct": method.get("frequency_standard_pct"),
        "cmc_pct": max(exciter.cmc_pct, default=None),
        "inverted_loads": _loads(run, "inverted_loads"),
    }
    if response := method.get("amplifier_response"):
        optional["amplifier_response"] = _curve(response, "gain")
    return {
        "procedure": run.calibration.procedure,
        "signal_unit": run.reading_unit,
        **{name: method[name] for name in ("agreement", "low_frequency_limit", "random_standard_pct")},
        "common_standard_pct": common,
        "loads": _loads(run, "loads"),
        **{name: value for name, value in optional.items() if value},
    }


def _loads(run: Run, group: str) -> list[dict[str, Any]]:
    return [_load(run, each) for each in loads_of(run.method) if each.group == group]


def _load(run: Run, load: Load) -> dict[str, Any]:
    points, sweep = (as_numbers(load.entry_in(run.readings)[table]) for table in ("points", "sweep"))
    entry = load.given | amplitudes(points, load.given.get("k_corr", 1.0))
    if sweep:
        entry["resonance"] = _curve(sweep, "ratio")
    return entry


def _curve(rows: list[Row], key: str) -> dict[str, Any]:
    return {"frequencies": [row["frequency"] for row in rows], key: [row[key] for row in rows]}


def amplitudes(points: list[Row], usual_k_corr: Any) -> dict[str, Any]:
    """Turn a load mass's rows of numbers into its fields in the document, which are lists by column."""
    scans = [[each for each in row["accelerations"] if each is not None] for row in points]
    fields = {
        "frequencies": [row["frequency"] for row in points],
        "acceleration": [each[0] if len(each) == 1 else each for each in scans],
        "signal": [row["signal"] for row in points],
    }
    if any(row["k_corr"] is not None for row in points):
        fields["k_corr"] = [usual_k_corr if row["k_corr"] is None else row["k_corr"] for row in points]
    return fields


def force_amplitudes(run: Run, groups: tuple[str, ...] = GROUPS) -> list[float]:
    """Estimate each complete row's force in N. It only chooses a range or step, so a rough one will do."""
    forces = []
    for group in groups:
        rows = [
            (load.given["mass"], row["frequency"], row["signal"], acceleration)
            for load in loads_of(run.method)
            if load.group == group
            for row in as_numbers(load.entry_in(run.readings)["points"])
            if (scans := [each for each in row["accelerations"] if each is not None])
            and (acceleration := fmean(scans) * (row["k_corr"] or load.given.get("k_corr", 1.0))) > 0
        ]
        low = [
            (mass, signal / acceleration)
            for mass, frequency, signal, acceleration in rows
            if frequency and signal and within(frequency, run.method["low_frequency_limit"])
        ]
        own = 0.0
        if len({mass for mass, _transfer in low}) > 1:
            slope, intercept = linear_regression([each[0] for each in low], [each[1] for each in low])
            own = max(0.0, intercept / slope) if slope > 0 else 0.0
        forces += [(mass + own) * acceleration for mass, _frequency, _signal, acceleration in rows]
    return forces


def in_force_unit(run: Run, forces: list[float]) -> list[float]:
    return [float(exact(each * factor("N", run.force_unit))) for each in forces]


def run_field(field: str) -> str:
    """Return the field of the run in which a field of the document is entered."""
    match field.split("."):
        case [group, index, "resonance", *rest] if group in GROUPS:
            return _cell(f"readings.{group}.{index}.sweep", rest)
        case [group, index, "frequencies" | "acceleration" | "signal" | "k_corr", *_] as parts if (
            group in GROUPS
        ):
            return _cell(f"readings.{group}.{index}.points", parts[2:])
        case ["signal_unit"]:
            return "reading_unit"
        case ["cmc_pct"]:
            return "machine"
        case ["amplifier_response", *_]:
            return "method.amplifier_response"
    return f"method.{field}" if field else ""


def _cell(table: str, rest: list[str]) -> str:
    return f"{table}.{rest[1]}.{_CELLS.get(rest[0], rest[0])}" if len(rest) > 1 else table
