from laboratory.models.jobs import Job
from laboratory.models.laboratory import CertificateLanguage, Laboratory
from laboratory.models.record import NumberField, Record, positive
from laboratory.models.users import Role, User

__all__ = ["CertificateLanguage", "Job", "Laboratory", "NumberField", "Record", "Role", "User", "positive"]
