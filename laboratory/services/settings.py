"""This service saves the laboratory's settings and logo."""

from io import BytesIO

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from laboratory.errors import invalid, require
from laboratory.models import Laboratory, User
from laboratory.services import records

MAX_LOGO_BYTES = 5_000_000
MAX_LOGO_PIXELS = 40_000_000
LOGO_SIZE = (900, 360)  # Over 400 dots per inch at the size it is printed.


def save_laboratory(actor: User, laboratory: Laboratory, logo: bytes | None = None) -> Laboratory:
    """Save the laboratory's settings. A `logo` replaces the stored one, and empty bytes remove it."""
    require(actor.may_administer)
    if logo is not None:
        laboratory.logo = _as_png(logo) if logo else b""
    return records.save(actor, laboratory)


def _as_png(upload: bytes) -> bytes:
    """Encode an uploaded picture afresh as PNG, so that nothing but pixels reaches a certificate."""
    refusal = invalid([("logo", _("Choose a PNG or JPEG picture of at most 5 MB."))])
    if len(upload) > MAX_LOGO_BYTES:
        raise refusal
    try:
        with Image.open(BytesIO(upload), formats=["PNG", "JPEG"]) as original:
            if original.width * original.height > MAX_LOGO_PIXELS:
                raise refusal
            picture = ImageOps.exif_transpose(original).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise refusal from None
    picture.thumbnail(LOGO_SIZE)
    png = BytesIO()
    picture.save(png, "PNG")
    return png.getvalue()
