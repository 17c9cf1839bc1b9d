"""This module words each a priori value so that a reader can work out its contribution (Table 10)."""

from collections.abc import Iterator
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apriori.labels import CHARACTERISTICS, GIVEN_AS, SOURCES
from forcemath.dkd33.sequences import HYSTERESIS_SHARE
from laboratory.wording import shown
from procedures.dkd33.budget_tables import divisor_text
from procedures.dkd33.figures import Dkd33Figures


def apriori_values(report: Dkd33Figures) -> Iterator[dict[str, Any]]:
    """Yield each value as the document gives it, with its `label`, `sentence` and `source_label`."""
    for name, label in CHARACTERISTICS.items():
        if used := report.result["apriori"].get(name):
            given = report.document["apriori"][name]
            yield given | {
                "label": label,
                "sentence": _sentence(report, name, given, used["factor"]),
                "source_label": format_lazy(_("Source {source}"), source=SOURCES[used["source"]]),
            }


def _sentence(report: Dkd33Figures, name: str, given: dict[str, Any], factor: float) -> StrOrPromise:
    values = given["value_pct"] if isinstance(given["value_pct"], list) else [given["value_pct"]]
    times: StrOrPromise = format_lazy(_("times the factor {factor}"), factor=shown(round(factor, 3)))
    if given.get("factor_included"):
        times = _("including the factor t")
    if specimens := given.get("specimens"):
        times = format_lazy("{} (n\u00a0=\u00a0{})", times, specimens)
    sentence = format_lazy(
        _("{values} {reference}, {factor}, divisor {divisor}"),
        values="; ".join(f"{shown(value)}\u00a0%" for value in values),
        reference=report.of_force(given["full_scale"]) if given.get("full_scale") else _("of the reading"),
        factor=times,
        divisor=_divisor(report, name),
    )
    kind = GIVEN_AS.get(given.get("given_as", ""))
    return format_lazy("{}: {}", kind, sentence) if kind else sentence


def _divisor(report: Dkd33Figures, name: str) -> str:
    """Return all that divides a value: its distribution's divisor, and the evaluation's share of ν."""
    divisor = next(row["divisor"] for row in report.steps[0]["budget"] if row["quantity"] == name)
    share = HYSTERESIS_SHARE[report.result["evaluation"]] if name == "hysteresis" else 1
    return divisor_text(divisor / share)
