from laboratory.models.audit import Audited, AuditEntry
from laboratory.models.idempotency import IdempotencyKey
from laboratory.models.jobs import Job
from laboratory.models.laboratory import CertificateLanguage, Laboratory
from laboratory.models.record import NumberField, Record, four_digit_year, positive
from laboratory.models.users import Role, User

__all__ = [
    "AuditEntry",
    "Audited",
    "CertificateLanguage",
    "IdempotencyKey",
    "Job",
    "Laboratory",
    "NumberField",
    "Record",
    "Role",
    "User",
    "four_digit_year",
    "positive",
]
