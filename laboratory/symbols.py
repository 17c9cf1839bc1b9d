"""This module gives symbols real subscripts, in column heads and inside our own sentences.

Our texts are lazy, since they are translated. What a user typed is a plain `str`, and is never marked up.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.functional import Promise, lazy
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django_stubs_ext import StrOrPromise

from forcemath.messages import filled
from laboratory.wording import finding_text, shown

_SUBSCRIPT = re.compile(r"_([^\s(),]+(?:,\d+)?)")
# One letter with a subscript, but no {placeholder}. Stored findings also have p1, p2 and the series X1 to X6.
_IN_SENTENCE = re.compile(r"(?<![\w{])(?:([^\W\d_]′?)_([A-Za-z0-9]+)|(p(?=[12])|X(?=[1-6]))(\d))(?!\w)")


class Sentence(str):
    """A sentence is plain text for the DCC and exports, and carries the `html` that templates show."""

    html: SafeString

    def __str__(self) -> str:
        return self

    def __html__(self) -> SafeString:
        return self.html


def parts(symbol: str) -> list[str]:
    """Split a symbol such as U(p_1) into what stands on the line and its subscripts, in turn."""
    return _SUBSCRIPT.split(symbol)


def symbol_html(symbol: str) -> SafeString:
    """Set a symbol in italics, with what follows an underscore as an upright subscript."""
    tags = ("<i>{}</i>", "<sub>{}</sub>")
    pieces = (tags[at % 2].format(conditional_escape(part)) for at, part in enumerate(parts(symbol)) if part)
    return mark_safe("".join(pieces))


def formula(text: str) -> StrOrPromise:
    """Declare a text that needs no translation to be ours, so that its symbols get their subscripts."""
    return lazy(str, str)(text)


def paragraph(sentences: Sequence[StrOrPromise]) -> StrOrPromise:
    """Join sentences of ours lazily, so that each language gets one paragraph."""
    return format_lazy(" ".join(["{}"] * len(sentences)), *sentences) if sentences else ""


def text_html(text: Any) -> SafeString:
    """Escape a text in the active language, and give the symbols in one of ours their subscripts."""
    if not isinstance(text, Promise):
        return conditional_escape(text)
    words = str(text)
    return words.html if isinstance(words, Sentence) else _with_subscripts(words)


def finding_sentence(finding: Mapping[str, Any]) -> Sentence:
    """Word a finding in the active language. Its values may be a user's text, so they stay as they are."""
    values = {
        name: conditional_escape(value) if isinstance(value, str) else value
        for name, value in finding["values"].items()
    }
    sentence = Sentence(finding_text(finding))
    sentence.html = mark_safe(filled(_with_subscripts(gettext(finding["template"])), values, shown))
    return sentence


def _with_subscripts(words: str) -> SafeString:
    return mark_safe(_IN_SENTENCE.sub(r"\1\3<sub>\2\4</sub>", conditional_escape(words)))
