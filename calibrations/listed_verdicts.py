"""These functions add the verdicts of certificates to a list, within the list's own query."""

from typing import Any

from django.db.models import F, OuterRef, Q, QuerySet, Subquery

from calibrations.models import Calibration, Instrument

FIELDS = ("verdict", "verdict_as_found")
VALID = Q(certificates__isnull=False, certificates__withdrawal=None, certificates__replacement=None)


def with_verdicts(calibrations: QuerySet[Calibration]) -> QuerySet[Any]:
    """Give each calibration its certificate's verdicts, and say in `valid` whether that still holds."""
    return calibrations.annotate(valid=VALID, **{name: F(f"certificates__{name}") for name in FIELDS})


def with_last_verdicts(instruments: QuerySet[Instrument]) -> QuerySet[Any]:
    """Give each instrument the verdicts of its latest valid certificate."""
    latest = Calibration.objects.filter(VALID, instrument=OuterRef("pk")).order_by("-calibrated_on", "-id")
    verdicts = {name: Subquery(latest.values(f"certificates__{name}")[:1]) for name in FIELDS}
    return instruments.annotate(**verdicts)
