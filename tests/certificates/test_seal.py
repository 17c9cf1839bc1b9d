import io

import pytest
from asn1crypto.x509 import Certificate
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.exceptions import ImproperlyConfigured
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from certificates.seal import seal_pdf
from labsite.demo.seal import make_test_key


@pytest.fixture
def key_file(settings, tmp_path):
    settings.SEAL_FILE = tmp_path / "seal.p12"
    return settings.SEAL_FILE


@pytest.mark.slow
def test_the_seal_validates_and_fails_after_one_changed_byte(lab, key_file):
    root = Certificate.load(make_test_key(key_file).public_bytes(Encoding.DER))
    certificate = lab.issued()
    pdf = lab.rendered(certificate)

    def status(content):
        (signature,) = PdfFileReader(io.BytesIO(content)).embedded_signatures
        return validate_pdf_signature(signature, ValidationContext(trust_roots=[root]))

    assert (status(pdf).bottom_line, status(pdf).coverage) == (True, SignatureCoverageLevel.ENTIRE_FILE)
    assert certificate.files.get(kind="pdf").sealed_by == "TEST KEY of the Forcelab demo"
    assert PdfFileReader(io.BytesIO(pdf)).input_version == (1, 7)  # That of PDF/A-3.
    at = pdf.index(b"stream\n") + 20
    changed = status(pdf[:at] + bytes([pdf[at] ^ 1]) + pdf[at + 1 :])
    assert (changed.intact, changed.bottom_line) == (False, False)


def test_without_a_key_nothing_is_sealed():
    assert seal_pdf(b"%PDF") == (b"%PDF", "")


def test_a_key_that_cannot_be_used_is_never_passed_over(key_file, settings):
    make_test_key(key_file, days=-1)
    with pytest.raises(ImproperlyConfigured, match="not valid today"):
        seal_pdf(b"%PDF")
    settings.SEAL_PASSWORD = "wrong"
    with pytest.raises(ImproperlyConfigured, match="cannot be read"):
        seal_pdf(b"%PDF")
