"""Everything a certificate states, as plain JSON. Its files are made from this alone."""

from collections.abc import Iterable
from datetime import date
from hashlib import sha256
from typing import Any

from django.db.models import Model

import forcemath
from budgets.models import Budget
from calibrations.models import Calibration
from calibrations.services.readings_files import originals
from certificates.models import Correction
from laboratory.models import Laboratory

Content = dict[str, Any]

FORMAT = 1
BOOKKEEPING = ("version", "created_at", "updated_at", "status", "unread", "last_autosave", "earlier_states")
# These tell the reader something about the result. Other findings are for the laboratory's review.
PRINTED_FINDINGS = (
    "raised_to_cmc",
    "raised_to_floor",
    "floor_declined",
    "smaller_factor",
    "reference_standard",
    "standard_reversibility",
    "cmc_floor",
    "negative_head_mass",
    "negative_base_mass",
    "static_disagrees",
    "low_quality_factor",
)
LETTERHEAD = ("name", "address", "country", "accreditation_number", "accreditation_body")


def content_of(calibration: Calibration, budgets: Iterable[Budget]) -> Content:
    """Without `issue`, which approval adds, it is a draft."""
    laboratory = Laboratory.current()
    logo = sha256(laboratory.logo).hexdigest() if laboratory.logo else ""
    return {
        "format": FORMAT,
        "software_version": forcemath.__version__,
        "language": calibration.certificate_language,
        "issue": None,
        "replaces": _replaced(calibration),
        "laboratory": {name: getattr(laboratory, name) for name in LETTERHEAD} | {"logo": logo},
        "customer": values_of(calibration.customer),
        "instrument": values_of(calibration.instrument) | {"type": values_of(calibration.instrument.type)},
        "calibration": values_of(calibration) | {"technician": str(calibration.technician)},
        "amplifier": values_of(calibration.amplifier) if calibration.amplifier else None,
        "runs": [
            values_of(budget.run)
            | {
                "machine": values_of(machine) if (machine := budget.run.machine_then) else None,
                "standards": [
                    values_of(each) | {"certificate": each.certificate_id}
                    for each in budget.run.procedure.standards(budget.run)
                ],
                "files": [{"name": each.name, "sha256": each.sha256} for each in originals(budget.run)],
                "budget": budget.pk,
                "document": budget.document,
                "result": budget.result,
            }
            for budget in budgets
        ],
    }


def standards_of(run: dict[str, Any], report: Any) -> list[dict[str, Any]]:
    """A stated run's standards, each with the steps that it measured and its W there."""
    return [
        each | {"used_range": report.standard_range(index), "uncertainty": report.standard_uncertainty(index)}
        for index, each in enumerate(run.get("standards", ()))
    ]


def printed_findings(result: dict[str, Any]) -> dict[str, list[Any]]:
    return {
        "departures": [each for each in result["findings"] if each["severity"] == "departure"],
        "notes": [each for each in result["findings"] if each["code"] in PRINTED_FINDINGS],
    }


def _replaced(calibration: Calibration) -> dict[str, str] | None:
    correction = Correction.objects.filter(calibration=calibration).first()
    if correction is None:
        return None
    old = correction.certificate
    return {"number": old.number, "date": old.content["issue"]["date"], "reason": correction.reason}


def content_of_document(document: dict[str, Any], result: dict[str, Any], language: str) -> Content:
    """A draft for a document that belongs to no calibration."""
    return {
        "format": FORMAT,
        "software_version": forcemath.__version__,
        "language": language,
        "issue": None,
        "runs": [{"document": document, "result": result}],
    }


def values_of(record: Model) -> dict[str, Any]:
    names = (field.name for field in record._meta.concrete_fields if not field.is_relation)
    values = {name: getattr(record, name) for name in names if name not in BOOKKEEPING}
    return {name: value.isoformat() if isinstance(value, date) else value for name, value in values.items()}
