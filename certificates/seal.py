"""This module seals a PDF with the laboratory's key."""

from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import PdfSignatureMetadata, SimpleSigner, sign_pdf
from pyhanko.sign.fields import MDPPerm, SigSeedSubFilter


def key_file() -> Path:
    return Path(settings.SEAL_FILE or settings.DATA_DIR / "seal.p12")


def is_configured() -> bool:
    return bool(settings.SEAL_FILE or settings.SEAL_PASSWORD or key_file().exists())


def seal_pdf(pdf: bytes) -> tuple[bytes, str]:
    """Return the PDF, sealed if a key is configured, and the key's owner. An unusable key fails the job."""
    if not is_configured():
        return pdf, ""
    signer = _signer()
    details = PdfSignatureMetadata(
        "Seal", subfilter=SigSeedSubFilter.PADES, certify=True, docmdp_permissions=MDPPerm.NO_CHANGES
    )
    output = sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), details, signer)
    return output.getvalue(), str(signer.subject_name)


def _signer() -> SimpleSigner:
    try:
        signer = SimpleSigner.load_pkcs12(key_file(), passphrase=settings.SEAL_PASSWORD.encode() or None)
    except (OSError, ValueError):
        signer = None
    if signer is None:
        raise ImproperlyConfigured("The seal’s key cannot be read. Check its file and its password.")
    if not signer.signing_cert.not_valid_before <= datetime.now(UTC) <= signer.signing_cert.not_valid_after:
        raise ImproperlyConfigured("The certificate of the seal’s key is not valid today.")
    return signer
