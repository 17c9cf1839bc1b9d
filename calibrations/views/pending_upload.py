"""These functions carry a small upload through its preview page, in a signed form field."""

import base64
import zlib

from django.core.signing import BadSignature, Signer
from django.utils.translation import gettext as _

from worksheets import FileError

# The preview carries the file in a field, so an import that is abandoned leaves nothing behind.
# Django takes 2.5 MB of fields; the longest list allowed needs a fraction of that.
_MAX_CARRIED = 2_000_000
_SALT = "carried-upload"


def packed(name: str, content: bytes) -> str:
    text = base64.urlsafe_b64encode(zlib.compress(name.encode() + b"\0" + content)).decode()
    if len(text) > _MAX_CARRIED:
        message = _("“%(name)s” holds much more than a list. Copy the table into a new file.")
        raise FileError(message % {"name": name})
    return Signer(salt=_SALT).sign(text)


def unpacked(carried: str) -> tuple[str, bytes]:
    try:
        text = Signer(salt=_SALT).unsign(carried)
    except BadSignature:
        raise FileError(_("This upload is no longer waiting for confirmation.")) from None
    name, _end, content = zlib.decompress(base64.urlsafe_b64decode(text)).partition(b"\0")
    return name.decode(), content
