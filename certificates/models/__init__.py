from certificates.models.certificate import (
    Certificate,
    CertificateFile,
    ChainLink,
    Logo,
    NumberCounter,
    Withdrawal,
)
from certificates.models.reassessment import Reassessment
from certificates.models.review import Correction, Draft, Review

__all__ = [
    "Certificate",
    "CertificateFile",
    "ChainLink",
    "Correction",
    "Draft",
    "Logo",
    "NumberCounter",
    "Reassessment",
    "Review",
    "Withdrawal",
]
