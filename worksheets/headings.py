"""This module works out what a column holds from its English or German heading."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from worksheets.cells import Cell
from worksheets.units import units_in
from worksheets.wording import gettext as _


def whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", re.I)


FORCE = whole_words(
    r"forces?|loads?|\w*kraft(?:stufen?|werte?)?|kr(?:ä|ae)fte|(?:soll|pr\w+f)last|laststufen?|belastung"
    r"|^last(?!\W*pre)|^f(?:ref|nom|soll)?|sollwert|setpoint|nominal|reference|referenz|target"
)
READING = whole_words(
    r"readings?|indicat\w+|output|signal|display\w*|deflection|\w*anzeige\w*|angezeigte?"
    r"|messwerte?|\w+signal|ablesung|ausgang"
)
POSITION = whole_words(r"pos|positions?|angle|rotation|\w*stellung|\w*winkel|einbaulage|drehung")
SERIES = whole_words(r"series|\w*reihe|run|cycle|zyklus|durchgang|lauf|messung|measurement")
LABEL = whole_words(r"direction|richtung|units?|einheit(?:en)?")
STEP = whole_words(r"steps?|stufen?|schritt")
_PRELOAD = whole_words(r"pre-?\s?load\w*|vorbelastung\w*|vorlast\w*")
_COUNTER = whole_words(
    r"\w*time|timestamp|\w*zeit|zeitstempel|date|datum|^t|index|idx|^no|^nr|lfd|^id|sample|point"
    r"|\w*punkt|sec|seconds|unnamed|^#"
)
_REMARK = whole_words(
    r"remarks?|comments?|notes?|bemerkung\w*|kommentar\w*|notiz\w*|anmerkung\w*|hinweis\w*|status"
)
_ASIDE = whole_words(
    r"temp\w*|humidity|\w*feuchte\w*|pressure|luftdruck|mean|average|avg|mittel\w*|\w*deviation"
    r"|\w*abweichung\w*|error|fehler|uncertainty|\w*unsicherheit|hysteres\w+|\w*spanne"
    r"|repeatability|reproducibility|\w*präzision|diff\w*|excitation|speisespannung"
)
_UP = whole_words(
    r"up(?:wards?)?|inc|incr|increasing|rising|ascending|loading|auf|aufw\w*|\w*steigend\w*|zunehmend\w*"
)
_DOWN = whole_words(
    r"down(?:wards?)?|dec|decr|decreasing|falling|descending|unloading|ab|abw(?!eich)\w*"
    r"|\w*fallend\w*|abnehmend\w*|absteigend\w*|entlastung"
)
_PRIME = re.compile(r"(?:\d|(?<!\w)x)\s?['′’‘´`ʹ]", re.I)
_ANGLE = re.compile(
    r"(?<![\w.,])([-−]?\d{1,3}(?:[.,]\d+)?)\s*(?:[°º˚](?!\s?[CF]\b)|deg\b|degrees?\b|grad\b)", re.I
)
_NUMBER = re.compile(r"(?<![\d.,])(?<!\d[-/:])\d{1,2}(?![\d%]|[.,/:-]\d)")
_X_NUMBER = re.compile(r"\bx\s?['′’]?(\d{1,2})\b", re.I)
_SERIES_NUMBER = re.compile(r"(?:series|reihe)\s?(\d{1,2})\b", re.I)
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def angle_in(text: str) -> Decimal | None:
    match = _ANGLE.search(text.replace("_", " "))
    return Decimal(match[1].replace(",", ".").replace("−", "-")) if match else None


@dataclass(frozen=True)
class Heading:
    """A heading holds the texts above a column in `parts`, top first, and the `cell` to name in messages."""

    cell: Cell
    parts: tuple[str, ...] = ()

    @property
    def column(self) -> int:
        return self.cell.column

    @cached_property
    def text(self) -> str:
        return " | ".join(part[:200] for part in self.parts).lstrip("# ").translate(_SUBSCRIPTS)

    @cached_property
    def units(self) -> list[str]:
        return units_in(self.text)

    @cached_property
    def angle(self) -> Decimal | None:
        return angle_in(self.text)

    @cached_property
    def number(self) -> int | None:
        """Return the series' number: 4 for X4′, "Reihe 4" or "Up 4". The lowest row wins over its groups."""
        text = _ANGLE.sub(" ", self.text.replace("_", " "))
        numbers = _X_NUMBER.findall(text) or _SERIES_NUMBER.findall(text) or _NUMBER.findall(text)
        return int(numbers[-1]) if numbers else None

    @cached_property
    def direction(self) -> str | None:
        if _DOWN.search(self.text) or _PRIME.search(self.text) or "↓" in self.text:
            return "down"
        return "up" if _UP.search(self.text) or "↑" in self.text else None

    @property
    def is_preload(self) -> bool:
        # The blank workbook must be read back in whatever language it was written.
        return bool(_PRELOAD.search(self.text)) or _("Last preload") in self.parts

    @property
    def is_remark(self) -> bool:
        return bool(_REMARK.search(self.text))

    @property
    def is_position(self) -> bool:
        return bool(POSITION.search(self.text)) and not (self.is_series or self.is_force or self.is_reading)

    @property
    def is_series(self) -> bool:
        marked = self.number is not None or self.direction or self.angle is not None
        return bool(marked) and not (self.is_preload or self.is_aside)

    @property
    def is_reading(self) -> bool:
        return bool(READING.search(self.text)) and not self.is_aside

    @property
    def is_force(self) -> bool:
        other = self.is_preload or self.is_reading or self.is_aside or "mV/V" in self.units
        return bool(FORCE.search(self.text)) and not other

    @cached_property
    def is_aside(self) -> bool:
        """Tell whether the column holds times, counters, conditions, remarks or computed values."""
        if _ASIDE.search(self.text) or self.is_remark or "°C" in self.text or self.units in (["%"], ["‰"]):
            return True
        measured = FORCE.search(self.text) or READING.search(self.text) or set(self.units) - {"t"}
        counts = _COUNTER.search(self.text) or STEP.search(self.text) or self.parts == ("#",)
        return bool(counts) and not measured and not (SERIES.search(self.text) and self.number is not None)
