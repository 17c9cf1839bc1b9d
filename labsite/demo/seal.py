"""The demo seals its PDFs with a self-signed key, which proves nothing."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12

NAME = "TEST KEY of the Forcelab demo"


def make_test_key(path: Path, days: int = 3650) -> x509.Certificate:
    """Write a new self-signed key as PKCS #12 without a password, and return its certificate."""
    # RSA, since a seal with an elliptic curve needs PDF 2.0, and PDF/A-3 rests on 1.7.
    key, now = rsa.generate_private_key(65537, 2048), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, NAME)])
    signing_only = x509.KeyUsage(True, True, False, False, False, False, False, False, False)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(2))
        .not_valid_after(now + timedelta(days))
        .add_extension(signing_only, critical=True)
        .sign(key, hashes.SHA256())
    )
    # An interruption must not leave half a key, which the next start would take for the laboratory's own.
    fresh = path.with_suffix(".new")
    fresh.touch(mode=0o600)
    fresh.write_bytes(
        pkcs12.serialize_key_and_certificates(None, key, certificate, None, serialization.NoEncryption())
    )
    fresh.replace(path)
    return certificate
