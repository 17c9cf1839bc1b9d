"""This module finds the font files of our PDFs, and measures how wide a text is in them."""

from functools import cache
from pathlib import Path

from django.conf import settings
from matplotlib import get_data_path
from matplotlib.ft2font import FT2Font, LoadFlags

FAMILY = "Source Sans Pro"
# In em. Another font draws such a letter, so it is taken to be wide.
MISSING_LETTER = 1.25


def font_file(style: str = "Regular") -> Path:
    return Path(settings.FONT_DIR, f"SourceSansPro-{style}.ttf")


def fallback_file() -> Path:
    """Return a font for what ours lacks, such as an exponent's minus, since a server may have none."""
    return Path(get_data_path(), "fonts/ttf/DejaVuSans.ttf")


def text_width(text: str, style: str = "Regular") -> float:
    """Return the width of the text in em, without kerning."""
    advances = _advances(style)
    return sum(advances.get(letter, MISSING_LETTER) for letter in text)


@cache
def _advances(style: str) -> dict[str, float]:
    font = FT2Font(str(font_file(style)))
    return {
        chr(code): font.load_char(code, LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM
        for code in font.get_charmap()
    }
