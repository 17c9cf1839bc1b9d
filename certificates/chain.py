"""This module keeps the hash chain over all certificates. Stored chains need its rules never to change."""

import json
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any

from certificates.models import Certificate, ChainLink, Withdrawal
from laboratory.models import Laboratory

START = "0" * 64


def lock() -> Laboratory:
    """Lock the laboratory until the transaction ends, so that numbers and links are given one at a time."""
    return Laboratory.locked()


def append(certificate: Certificate, event: str) -> None:
    lock()
    last = ChainLink.objects.last()
    link = ChainLink(position=last.position + 1 if last else 1, certificate=certificate, event=event)
    link.digest = digest(certificate, event)
    link.hash = link_hash(link, last.hash if last else START)
    link.save(force_insert=True)


def link_hash(link: ChainLink, previous: str) -> str:
    return _hash_of([previous, link.position, link.certificate_id, link.event, link.digest])


def digest(certificate: Certificate, event: str) -> str:
    """Return the hash of a certificate's event, from the records as the database holds them now."""
    if event == ChainLink.Event.FILES:
        files = certificate.files.all()
        return _hash_of({file.kind: [sha256(file.content).hexdigest(), file.sealed_by] for file in files})
    if event == ChainLink.Event.WITHDRAWN:
        withdrawals = Withdrawal.objects.filter(certificate=certificate)
        return _hash_of(list(withdrawals.values_list("reason", "by", "at")))
    steps = certificate.calibration.reviews.values_list("action", "calibration_version", "reason", "by", "at")
    names = ("number", "calibration_id", "issued_by_id", "issued_at", "replaces_id", "check_key", "content")
    return _hash_of({name: getattr(certificate, name) for name in names} | {"reviews": list(steps)})


def _hash_of(value: Any) -> str:
    return sha256(json.dumps(_canonical(value), sort_keys=True).encode()).hexdigest()


def _canonical(value: Any) -> Any:
    """Make a value alike on all databases: PostgreSQL's JSON turns 1e16 into an integer, and -0 into 0."""
    if isinstance(value, dict):
        return {key: _canonical(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_canonical(inner) for inner in value]
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    return float(value) + 0.0 if type(value) in (int, float) else value
