"""This module checks the pattern of certificate numbers, and fills it in."""

import re
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

_NUMBER = re.compile(r"\{number(?::([1-9]))?\}")
_DATES = {"{year}": "%Y", "{yy}": "%y", "{month}": "%m"}


def check_pattern(pattern: str) -> None:
    if len(_NUMBER.findall(pattern)) != 1:
        raise ValidationError(_("Put {number} or {number:4} in once."))
    if not re.fullmatch(r"[A-Za-z0-9 ./_-]*", _NUMBER.sub("", _with_date(pattern, date.max))):
        raise ValidationError(_("Use letters, digits, spaces and . / _ - beside {year}, {yy} and {month}."))
    if "{month}" in pattern and not ("{year}" in pattern or "{yy}" in pattern):
        raise ValidationError(_("A month needs its year."))


def series(pattern: str, day: date) -> str:
    """Return the pattern with its date filled in. Numbers that share this text share one counter."""
    return _NUMBER.sub("{number}", _with_date(pattern, day))


def number(pattern: str, day: date, count: int) -> str:
    return _NUMBER.sub(lambda match: str(count).zfill(int(match[1] or 1)), _with_date(pattern, day))


def _with_date(pattern: str, day: date) -> str:
    for placeholder, code in _DATES.items():
        pattern = pattern.replace(placeholder, day.strftime(code))
    return pattern
