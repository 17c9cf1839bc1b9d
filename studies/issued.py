"""What an issued certificate, its instrument's history and its type give a study to start from."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apriori.earlier import LONGEST_HISTORY, valid_certificates
from calibrations.models import Direction, InstrumentType, Stage
from certificates.models import Certificate
from forcemath.in_use.certificate import CALIBRATIONS, change_pct, stated
from forcemath.rounding import round_up
from forcemath.units import factor


@dataclass(frozen=True)
class StatedRun:
    """One run as its certificate froze it."""

    certificate: Certificate
    run: dict[str, Any]

    def __str__(self) -> str:
        return f"{Direction(self.direction).label} · {Stage(self.stage).label}"

    @property
    def direction(self) -> str:
        return str(self.run["direction"])

    @property
    def stage(self) -> str:
        return str(self.run["stage"])

    @property
    def calibrated_on(self) -> date:
        return date.fromisoformat(self.certificate.content["calibration"]["calibrated_on"])

    @property
    def adjusted_since(self) -> bool:
        return runs_of(self.certificate, self.direction)[-1].stage != self.stage

    def settled(self) -> dict[str, Any]:
        """The fields of the document that a study cannot change."""
        kind, document = self.certificate.content["instrument"]["type"], stated(self.run["result"])
        document["calibration"]["reference"] = self.certificate.number
        scale = factor(kind["force_unit"], document["force_unit"])
        return document | {"nominal_force": kind["nominal_force"] * scale}

    def suggested(self) -> dict[str, Any]:
        """The fields that it may change. No condition in use is assumed, except that the day is today."""
        resolution, drift = self.run["document"]["resolution"], self._drift()
        effects = coefficients_of(self.certificate.calibration.instrument.type)
        conditions: dict[str, Any] = {
            name: {"calibration": each} for name, each in self._conditions().items()
        }
        if effects.keys() & {"storage_sensitivity", "storage_zero"}:
            conditions["storage"] = {
                "use": {"value": max((timezone.localdate() - self.calibrated_on).days, 0)}
            }
        return {
            "resolution": max(resolution) if isinstance(resolution, list) else resolution,
            "conditions": conditions,
            "effects": effects,
            "terms": {"drift": drift} if drift else {},
        }

    def _conditions(self) -> dict[str, dict[str, float]]:
        values = {
            "humidity": self.run.get("humidity_pct"),
            "pressure": self.run.get("air_pressure_hpa"),
            "excitation": self.certificate.content["calibration"].get("excitation_volts"),
        }
        found = {name: {"value": value} for name, value in values.items() if value is not None}
        # The middle of the span. The span itself is in the certificate's uncertainty already.
        room = self.run["document"]["temperature"]
        found["temperature"] = {"value": round((room["min"] + room["max"]) / 2, 9)}
        if thermometer := room.get("thermometer_expanded"):
            found["temperature"]["standard"] = thermometer / 2
        return found

    def _drift(self) -> dict[str, Any] | None:
        """From the state in which the instrument left to that in which it came back: without adjustments."""
        certificates = valid_certificates(calibration__instrument=self.certificate.calibration.instrument_id)
        days: dict[date, list[StatedRun]] = {}
        for certificate in certificates[:LONGEST_HISTORY]:
            runs = runs_of(certificate, self.direction)
            # Two certificates of one day may share their readings, which would show no drift at all.
            if runs and (runs[0].calibrated_on not in days or certificate == self.certificate):
                days[runs[0].calibrated_on] = runs
        changes = [
            (change, earlier[-1].certificate, later[0].certificate)
            for later, earlier in pairwise(days.values())
            if (change := change_pct(earlier[-1].run["result"], later[0].run["result"])) is not None
        ]
        if not changes:
            return None
        change, before, after = max(changes, key=lambda each: each[0])
        source = _("Largest change in {count} calibrations: from {earlier} to {later}")
        return {
            "limit_pct": float(round_up(change)),
            "source": source.format(count=len(days), earlier=before, later=after),
        }


def runs_of(certificate: Certificate, direction: str = "") -> list[StatedRun]:
    """Those that a study can start from; as found before as left."""
    runs = (run for run in certificate.content["runs"] if run["result"]["procedure"] in CALIBRATIONS)
    chosen = [StatedRun(certificate, run) for run in runs if direction in ("", run["direction"])]
    return sorted(chosen, key=lambda run: (run.direction, run.stage == Stage.AS_LEFT))


def run_of(certificate: Certificate, direction: str, stage: str) -> StatedRun | None:
    """By default in the state in which the instrument left. None if that leaves no run, or two directions."""
    runs = [run for run in runs_of(certificate, direction) if stage in ("", run.stage)]
    return runs[-1] if len({run.direction for run in runs}) == 1 else None


def coefficients_of(kind: InstrumentType) -> dict[str, Any]:
    found = {each.effect: each.stated() for each in kind.effect_coefficients.all()}
    if kind.temperature_coefficient_pct_per_k is not None:
        bound = {"limit_pct": abs(kind.temperature_coefficient_pct_per_k), "per": "K", "of": "reading"}
        found.setdefault("temperature_sensitivity", bound | {"source": str(kind)})
    return found
