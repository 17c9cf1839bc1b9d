"""A verdict says whether an instrument meets its tolerance or a class."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Verdict(models.TextChoices):
    """These are the possible verdicts, in order from the best to the worst."""

    PASS = "pass", _("Pass")
    CLASSIFIED = "classified", _("Class met")
    NOT_ASSESSED = "not_assessed", _("Not assessed")
    CONDITIONAL_PASS = "conditional_pass", _("Conditional pass")
    PARTLY_CLASSIFIED = "partly_classified", _("No class at some steps")
    CONDITIONAL_FAIL = "conditional_fail", _("Conditional fail")
    NO_CLASS = "no_class", _("No class")
    FAIL = "fail", _("Fail")

    @property
    def tone(self) -> str:
        """Return "met", "doubtful" or "failed", which decides how it is drawn, or "" if nothing is judged."""
        return _TONES.get(self, "")

    @property
    def sign(self) -> str:
        """Return the sign that tells its tone without colour."""
        return _SIGNS.get(self.tone, "")

    @property
    def is_adverse(self) -> bool:
        return self.tone in ("doubtful", "failed")


_TONES = {
    Verdict.PASS: "met",
    Verdict.CLASSIFIED: "met",
    Verdict.CONDITIONAL_PASS: "doubtful",
    Verdict.PARTLY_CLASSIFIED: "doubtful",
    Verdict.CONDITIONAL_FAIL: "failed",
    Verdict.NO_CLASS: "failed",
    Verdict.FAIL: "failed",
}
_SIGNS = {"met": "✓", "doubtful": "!", "failed": "✕"}
