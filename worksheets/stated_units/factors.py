"""This module refuses a factor in a heading, as in "Force [10 N]": "x 1000" can mean multiply or divide."""

import re
from collections.abc import Sequence

from worksheets.errors import Report
from worksheets.headings import Heading
from worksheets.stated_units.in_headings import MAX_HEADING
from worksheets.units import convertible, same_unit, unit_symbol, units_in
from worksheets.wording import gettext as _

# A power of ten that is neither an angle nor the start of a longer number.
_TENS = r"(?:1(?:[., ]000)+|10+|0?[.,]0*1)(?![\d°]|[.,/]\d)"
NUMBER = r"(?:\d+(?:[.,]\d+| \d{3})*|[.,]\d+)"
_OPERATIONS = (
    r"10 ?(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])",  # 10^3, 10⁻³
    r"\b10*e[+-]?\d",  # 1e3
    r"(?:[\[(]|\bin )(?:10[-−]|e[+-])\d(?![\d.,])",  # [10-3 V], whose superscript was lost
    r"thousand|tausend",
    rf"(?:·|(?<![^\W\d])x|(?-i:[NV])x) ?{_TENS}",  # x 1000, Nx10
    rf"(?<![\w.,]){_TENS} ?[x×*](?![^\W_])",  # 1000 x
    r"(?:[×*]|\bfa[ck]tor\W*) ?(?!1(?![\d.,]))\d",  # × 2, factor 5, but not × 1
    # mV/V / 10, but neither a date, a type such as U9C/10, nor "/ 10 kN"
    rf"(?:^|(?:(?<!\w)[^\W\d_]+|%)[\])]? ?)[/÷] ?{_TENS}(?! ?[^\W\d])",
    rf"(?:(?:\b(?:k?N|V)|%) ?x|\(x(?= \d|\d+[.,])) ?(?!1(?![\d.,])){NUMBER}[\])]",  # [kN x 2], but not (X2)
)
_OPERATION = re.compile("|".join(_OPERATIONS), re.I)
# A number before a unit: in the unit's place, in round brackets, or just after a word.
_AMOUNT = re.compile(
    rf"(?:(?P<placed>^|\[|\bin |/) ?|(?P<round>\() ?|[ _])(?P<number>{NUMBER})"
    r"[ _·*]?(?P<unit>(?:[^\W\d]|%)[^\s\[\]()]*) ?(?:[\])]|$)"
)
_BEFORE_A_SIZE = re.compile(
    r"(?:\b(?:max\w*|nom\w*|nenn\w*|fnom|to|bis|range|capacity|transducer|\w*aufnehmer|cell|sensor)\.?"
    r"|\.\.|[-–…=≤:±])\s*$",
    re.I,
)


def has_operation(text: str) -> bool:
    """Tell whether a text holds a scaling such as "x 1000", "/ 10" or "10⁻³"."""
    return bool(_OPERATION.search(text[:MAX_HEADING]))


def factor_in(parts: Sequence[str], needed: str, columns: int = 0) -> str:
    """Return the heading row with a factor, or "". A number up to `columns` may count: "Machine 2 kN"."""
    parts = [part[:MAX_HEADING] for part in parts]
    if re.search(r"\d", needed) and len(needed) > 1:
        # The run's own unit may be a scaled one, such as "0.01 mm".
        parts = [part for part in parts if needed not in part]
    for part in parts:
        if has_operation(part):
            return part
        for amount in _AMOUNT.finditer(part):
            if _is_factor(amount, " | ".join(parts).replace(amount[0], " ", 1), needed, columns):
                return part
    return ""


def _is_factor(amount: re.Match[str], rest: str, needed: str, columns: int) -> bool:
    """Tell whether an amount is a factor, as in "Force [10 kN]", or a size, as in "Force in N (10 kN)"."""
    unit, is_tens = unit_symbol(amount["unit"]), bool(re.fullmatch(_TENS, amount["number"]))
    is_alike = same_unit(amount["unit"], needed) or convertible(unit or "", unit_symbol(needed) or "")
    is_alone = not (units_in(rest) or f"[{needed}]" in rest)
    if amount["placed"]:
        return is_alike or (is_tens and is_alone and unit != "°")
    if _BEFORE_A_SIZE.search(amount.string[: amount.start()]):
        return False
    if amount["round"]:
        # "(10 s)" is more likely a waiting time than a unit, and "(2 mV/V)" the nominal sensitivity.
        return is_alone and is_tens and (is_alike or (unit is None and amount["number"] != "10"))
    if amount["number"].isdecimal() and 0 < int(amount["number"]) <= columns:
        return False
    return is_alone and is_alike and is_tens


def check_factor(heading: Heading, needed: str, report: Report, columns: int = 0) -> None:
    if part := factor_in(heading.parts, needed, columns):
        message = _(
            "Cell %(cell)s: the heading “%(text)s” has a scale factor. "
            "Give the values in %(to)s, without a factor."
        )
        report.refuse(heading.cell, message, text=part, to=needed)
