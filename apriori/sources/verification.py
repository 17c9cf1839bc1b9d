"""This module checks a run's a priori values against their records, and finds what speaks against them."""

import numpy as np
from django.utils.translation import gettext as _

from apriori.sources.lookup import NotApplicable, Source, source_named, sources
from calibrations.models import Run
from forcemath.dkd33.apriori import REPRODUCIBILITY_DIVISORS, of_reading_pct
from forcemath.messages import Finding, Message, finding, say
from forcemath.rounding import within


def refusals(run: Run) -> dict[str, str]:
    """Return, by characteristic, why a cited record no longer gives the value that the run holds."""
    found = {}
    for name, value in run.method.get("apriori", {}).items():
        if "record" not in value:
            continue
        try:
            source = source_named(run, name, value["record"], value.get("reference", ""))
        except NotApplicable as refusal:
            found[name] = str(refusal)
        else:
            if source.value != value:
                message = _("This is not what %(source)s gives for this run. Choose the source again.")
                found[name] = message % {"source": source.reference}
    return found


def doubts(run: Run) -> list[Finding]:
    """Warn of what speaks against the run's a priori values, those that were typed in too."""
    found = []
    for name, value in run.method.get("apriori", {}).items():
        usable = [each for each in sources(run, name) if not each.refusal]
        chosen = next((each for each in usable if each.value == value), Source("", "", "", value))
        against = doubts_about(run, chosen, usable)
        found += [finding(code, "warning", f"apriori.{name}", message) for code, message in against.items()]
    return found


def doubts_about(run: Run, source: Source, others: list[Source]) -> dict[str, Message]:
    """Return the doubts about a source, by code. A source with doubts ranks behind those without."""
    doubts = {}
    if source.questioned:
        message = say("New evidence questions this limit, and no quality manager has answered it yet.")
        doubts["limit_questioned"] = message
    for own in (each for each in others if each.record.startswith("certificate:")):
        divisor = REPRODUCIBILITY_DIVISORS[source.value.get("given_as", "standard_uncertainty")]
        claimed = of_reading_pct(source.apriori_value, np.array(run.forces)) / divisor
        if not all(map(within, own.value["value_pct"], claimed.tolist())):
            doubts["instrument_showed_more"] = say(
                "This instrument showed more than that in {certificate} (section 1).",
                certificate=own.reference,
            )
    return doubts
