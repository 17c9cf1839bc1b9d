"""This tag shows the verdict of a record in a list."""

from typing import Any

from django import template

from calibrations.verdict import Verdict

register = template.Library()


@register.inclusion_tag("calibrations/verdicts.html")
def verdicts(record: Any) -> dict[str, Any]:
    """Show a record's `verdict`, and its `verdict_as_found` if that was adverse. It may have neither."""
    left = Verdict(getattr(record, "verdict", None) or Verdict.NOT_ASSESSED)
    found = Verdict(getattr(record, "verdict_as_found", None) or Verdict.NOT_ASSESSED)
    return {
        "left": left if left.tone else None,
        "found": found if found.is_adverse else None,
        "void": getattr(record, "valid", None) is False,
    }
