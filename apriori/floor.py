"""This module finds the full calibrations behind a run's a priori values. Their W is the run's floor."""

import re
from collections.abc import Mapping
from typing import Any

from apriori.earlier_runs import run_of
from apriori.models import Limit, Specimen
from certificates.models import Certificate
from forcemath.dkd33.floor import floor_fields


def floor(document: Mapping[str, Any], direction: str) -> dict[str, list[float]]:
    """Return the fields of a document's floor, or none if the laboratory holds no such calibration."""
    records = [value.get("record", "") for value in (document.get("apriori") or {}).values() if value]
    if not any(records):
        return {}
    # A limit keeps the specimens that it was released with, so its floor never changes either.
    specimens = [
        each["id"]
        for basis in Limit.objects.filter(pk__in=_keys(records, "limit")).values_list("basis", flat=True)
        for each in basis["specimens"]
        if each["counted"]
    ]
    of_specimens = Specimen.objects.filter(pk__in=specimens).values_list("certificate", flat=True)
    certificates = Certificate.objects.filter(pk__in=[*_keys(records, "certificate"), *of_specimens])
    runs = (run_of(certificate, direction, full=True) for certificate in certificates)
    return floor_fields(document, [(run.document, run.result) for run in runs if run])


def _keys(records: list[str], kind: str) -> list[int]:
    matches = (re.fullmatch(rf"{kind}:([0-9]{{1,18}})", record) for record in records)
    return [int(match[1]) for match in matches if match]
