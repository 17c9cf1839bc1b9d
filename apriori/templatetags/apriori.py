"""A priori knowledge on the pages of other apps, and the parts that its own pages share."""

from typing import Any

from django import template

from apriori.earlier import runs_of
from apriori.sources.finding import Source
from budgets.dkd33.budget_tables import COMPONENTS
from calibrations.dkd33 import labels
from calibrations.models import Direction, Instrument
from certificates.stated import valid_certificates
from forcemath.dkd33.apriori import applied_factor
from laboratory.tabular import Figure, uncertainty
from laboratory.wording import span

register = template.Library()


@register.simple_tag
def history_budgets(instrument: Instrument) -> list[tuple[Any, int]]:
    """For each direction, the latest issued budget, if it was compared with earlier ones."""
    certificates = valid_certificates(calibration__instrument=instrument)
    latest = ((direction, next(runs_of(certificates, direction), None)) for direction in Direction)
    return [
        (direction.label, run.stated["budget"])
        for direction, run in latest
        if run and run.result.get("history")
    ]


@register.inclusion_tag("apriori/value.html")
def apriori_value(source: Source) -> dict[str, Any]:
    value = source.value
    return value | {
        "span": span(value["value_pct"], "%"),
        "factor": round(applied_factor(source.parsed), 3),
        "given_as": labels.GIVEN_AS.get(value.get("given_as", "")),
    }


@register.filter
def source_label(value: dict[str, Any]) -> Any:
    return labels.SOURCES[value["source"]]


@register.filter
def evaluation_label(prediction: dict[str, Any]) -> Any:
    return labels.EVALUATIONS[prediction["evaluation"]]


@register.filter
def largest(prediction: dict[str, Any]) -> Figure:
    return uncertainty(prediction["largest_expanded_pct"])


@register.filter
def unknown(prediction: dict[str, Any]) -> str:
    return ", ".join(str(COMPONENTS[name][0]) for name in dict.fromkeys(prediction["unknown"]))


@register.filter
def subject(finding: dict[str, Any]) -> Any:
    return labels.CHARACTERISTICS.get(finding["field"].removeprefix("apriori."), "")
