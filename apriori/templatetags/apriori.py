"""These tags show a priori knowledge, on this app's pages and on those of other apps."""

from typing import Any

from django import template

from apriori import labels
from apriori.earlier_runs import runs_of
from apriori.sources.lookup import Source
from calibrations.models import Direction, Instrument
from certificates.issued_runs import valid_certificates
from forcemath.dkd33.apriori import applied_factor
from laboratory.tabular import Figure, uncertainty
from laboratory.wording import span

register = template.Library()


@register.simple_tag
def history_budgets(instrument: Instrument) -> list[tuple[Any, int]]:
    """Return each direction with its latest issued budget, if that was compared with earlier ones."""
    certificates = valid_certificates(calibration__instrument=instrument)
    latest = ((direction, next(runs_of(certificates, direction), None)) for direction in Direction)
    return [
        (direction.label, run.content["budget"])
        for direction, run in latest
        if run and run.result.get("history")
    ]


@register.inclusion_tag("apriori/value.html")
def apriori_value(source: Source) -> dict[str, Any]:
    value = source.value
    return value | {
        "span": span(value["value_pct"], "%"),
        "factor": round(applied_factor(source.apriori_value), 3),
        "given_as": labels.GIVEN_AS.get(value.get("given_as", "")),
    }


@register.filter
def source_label(value: dict[str, Any]) -> Any:
    return labels.SOURCES[value["source"]]


@register.filter
def largest(prediction: dict[str, Any]) -> Figure:
    return uncertainty(prediction["largest_expanded_pct"])


@register.filter
def subject(finding: dict[str, Any]) -> Any:
    return labels.CHARACTERISTICS.get(finding["field"].removeprefix("apriori."), "")
