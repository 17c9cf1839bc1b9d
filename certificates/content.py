"""Everything a certificate states, as plain JSON. The PDF is rendered from this alone."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import Model

import forcemath
from budgets.models import Budget
from calibrations.models import Calibration
from calibrations.services.bench import CONDITIONS
from laboratory.models import Laboratory

Content = dict[str, Any]

FORMAT = 1
BOOKKEEPING = ("version", "created_at", "updated_at", "status", "logo")
RUN_FIELDS = ("direction", "stage", "mounting_parts", "mounting_position", *CONDITIONS)


def content_of(calibration: Calibration, budgets: Iterable[Budget]) -> Content:
    """Without `issue`, which approval adds, it is a draft."""
    return {
        "format": FORMAT,
        "software_version": forcemath.__version__,
        "language": calibration.certificate_language,
        "issue": None,
        "laboratory": _values(Laboratory.current()),
        "customer": _values(calibration.customer),
        "instrument": _values(calibration.instrument) | {"type": _values(calibration.instrument.type)},
        "calibration": _values(calibration) | {"technician": str(calibration.technician)},
        "amplifier": _values(calibration.amplifier) if calibration.amplifier else None,
        "runs": [
            {name: getattr(budget.run, name) for name in RUN_FIELDS}
            | {
                "machine": _values(budget.run.machine),
                "budget": budget.pk,
                "document": budget.document,
                "result": budget.result,
            }
            for budget in budgets
        ],
    }


def content_of_document(document: dict[str, Any], result: dict[str, Any], language: str) -> Content:
    """A draft for a document that belongs to no calibration."""
    return {
        "format": FORMAT,
        "software_version": forcemath.__version__,
        "language": language,
        "issue": None,
        "runs": [{"document": document, "result": result}],
    }


def _values(record: Model) -> dict[str, Any]:
    names = (field.name for field in record._meta.concrete_fields if not field.is_relation)
    values = {name: getattr(record, name) for name in names if name not in BOOKKEEPING}
    return {name: value.isoformat() if isinstance(value, date) else value for name, value in values.items()}
