"""The hash chain over all certificates. Released chains rest on these rules, so they never change."""

import json
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any

from certificates.models import Certificate, ChainLink, Withdrawal
from laboratory.models import Laboratory

START = "0" * 64


def lock() -> Laboratory:
    """Held until the transaction ends, so that numbers and links are given out one at a time."""
    return Laboratory.locked()


def append(certificate: Certificate, event: str) -> None:
    lock()
    last = ChainLink.objects.last()
    link = ChainLink(position=last.position + 1 if last else 1, certificate=certificate, event=event)
    link.digest = digest(certificate, event)
    link.hash = link_hash(link, last.hash if last else START)
    link.save(force_insert=True)


def link_hash(link: ChainLink, previous: str) -> str:
    return _hashed([previous, link.position, link.certificate_id, link.event, link.digest])


def digest(certificate: Certificate, event: str) -> str:
    """Of the event as the database holds it now."""
    if event == ChainLink.Event.FILES:
        files = certificate.files.all()
        return _hashed({file.kind: [sha256(file.content).hexdigest(), file.sealed_by] for file in files})
    if event == ChainLink.Event.WITHDRAWN:
        withdrawals = Withdrawal.objects.filter(certificate=certificate)
        return _hashed(list(withdrawals.values_list("reason", "by", "at")))
    steps = certificate.calibration.reviews.values_list("action", "calibration_version", "reason", "by", "at")
    names = ("number", "calibration_id", "issued_by_id", "issued_at", "replaces_id", "check_key", "content")
    return _hashed({name: getattr(certificate, name) for name in names} | {"reviews": list(steps)})


def _hashed(value: Any) -> str:
    return sha256(json.dumps(_canonical(value), sort_keys=True).encode()).hexdigest()


def _canonical(value: Any) -> Any:
    """The same on every database: PostgreSQL's JSON makes 1e16 an integer, and drops the sign of zero."""
    if isinstance(value, dict):
        return {key: _canonical(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_canonical(inner) for inner in value]
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    return float(value) + 0.0 if type(value) in (int, float) else value
