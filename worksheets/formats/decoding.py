"""This module finds the encoding of a text file and decodes it."""

import codecs
import re

from worksheets.wording import gettext as _

# No text has these characters.
CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
_GERMAN_AND_SIGNS = frozenset("äöüßÄÖÜ°µ²±–\u00a0")
_USUAL = _GERMAN_AND_SIGNS | frozenset("éèêëàâáãçíîïñóôõúùûåæøÉÅØº³´·×§€—‘’“”„…")
_SAMPLE = 100_000


def decode(content: bytes) -> tuple[str, tuple[str, ...]]:
    """Return the file's text, and a note if its encoding had to be guessed."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace"), ()
    start = content.rstrip(b"\0")[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return content.decode("utf-16-be" if even > odd else "utf-16-le", "replace"), ()
    text = content.decode(errors="replace")
    # Valid UTF-8 does not come about by chance, so a stray byte in it is only that.
    broken = text.count("\ufffd")
    if broken <= (len(text) - len(text.encode("ascii", "ignore"))) / 2:
        return text, ()
    encoding = _code_page(content[:_SAMPLE])
    note = _("The file does not state its encoding. It was read as %(encoding)s.") % {"encoding": encoding}
    return content.decode(encoding, "replace"), (note,)


def _code_page(sample: bytes) -> str:
    # A table has too few letters for statistics, so the code pages of our users are tried first.
    special = bytes(byte for byte in sample if byte > 127)
    texts = {encoding: special.decode(encoding, "replace") for encoding in _WESTERN}
    usual = [encoding for encoding, text in texts.items() if _USUAL.issuperset(text)]
    if usual:
        return max(usual, key=lambda encoding: sum(each in _GERMAN_AND_SIGNS for each in texts[encoding]))

    from charset_normalizer import from_bytes

    best = from_bytes(sample).best()
    keeps_digits = best is not None and b"0123456789,;".decode(best.encoding, "replace") == "0123456789,;"
    return best.encoding if best is not None and keeps_digits else _WESTERN[0]
