"""The path from a certificate up to the outside certificates, as it stood at each approval."""

from dataclasses import dataclass, field
from typing import Any, Literal

from django.urls import reverse
from django.utils.translation import gettext as _

from apriori.earlier import run_of
from budgets.report import span
from budgets.reports import report_of
from calibrations.models import Direction, Stage
from certificates.content import standards_of
from certificates.models import Certificate
from laboratory.wording import shown
from traceability.models import MachineStudy

Kind = Literal["certificate", "standard", "machine", "amplifier", "study", "outside"]


@dataclass
class Link:
    """`uncertainty` is W with k = 2, over the range in which the link below used it. Dates are ISO."""

    kind: Kind
    name: str
    id: int | None = None
    url: str = ""
    uncertainty: str = ""
    valid_from: str | None = None
    valid_until: str | None = None
    problem: str = ""
    above: list["Link"] = field(default_factory=list)

    @property
    def intact(self) -> bool:
        return not self.problem and all(each.intact for each in self.above)

    @property
    def kind_label(self) -> str:
        return {
            "certificate": _("Our certificate"),
            "standard": _("Force standard"),
            "machine": _("Force machine"),
            "amplifier": _("Amplifier"),
            "study": _("Machine study"),
            "outside": _("Outside certificate"),
        }[self.kind]


def chain_of(certificate: Certificate) -> list[Link]:
    """One for each run."""
    return [_run(certificate, run) for run in certificate.content["runs"]]


def _run(certificate: Certificate, run: dict[str, Any]) -> Link:
    content, report = certificate.content, report_of(run["document"], run["result"])
    above = [_standard(each, run["direction"]) for each in standards_of(run, report)]
    if machine := run["machine"]:
        study = MachineStudy.objects.filter(pk=machine.get("studies", {}).get(run["direction"])).first()
        link = _equipment("machine", machine, report.machine_uncertainty)
        link.above = [_study(study)] if study else link.above
        above.append(link)
    if amplifier := content["amplifier"]:
        parts = (amplifier[f"{part}_expanded_pct"] for part in ("indicator", "adapter"))
        above.append(_equipment("amplifier", amplifier, "; ".join(f"{shown(each)} %" for each in parts)))
    name = f"{certificate} · {Direction(run['direction']).label} · {Stage(run['stage']).label}"
    return Link(
        "certificate",
        name,
        certificate.pk,
        certificate.get_absolute_url(),
        report.expanded_span,
        valid_from=content["calibration"]["calibrated_on"],
        problem="" if certificate.valid else str(certificate.state.label),
        above=above,
    )


def _equipment(kind: Kind, stated: dict[str, Any], uncertainty: str) -> Link:
    dates = stated["valid_from"], stated["valid_until"]
    outside = Link("outside", stated["traceability"], None, "", "", *dates)
    return Link(
        kind,
        stated["name"],
        stated["id"],
        reverse(kind, args=[stated["id"]]),
        uncertainty,
        *dates,
        above=[outside],
    )


def _standard(stated: dict[str, Any], direction: str) -> Link:
    link = _equipment("standard", stated, stated["uncertainty"])
    if stated["certificate"]:
        run = run_of(Certificate.objects.get(pk=stated["certificate"]), direction)
        assert run is not None
        link.above = [_run(run.certificate, run.stated)]
    return link


def _study(study: MachineStudy) -> Link:
    document, dates = study.document, (study.valid_from.isoformat(), study.valid_until.isoformat())
    rows = [*document.get("readings", ()), *document.get("transducers", ())]
    stated = [
        row.get("calibration_expanded_pct")
        or row.get("reference_expanded_pct")
        or document["reference_expanded_pct"]
        for row in rows
    ]
    outside = Link("outside", study.traceability, None, "", span(stated, "%") if stated else "", *dates)
    uncertainty = report_of(document, study.result).expanded_span
    name = f"{study} · {study.kind_label}"
    return Link("study", name, study.pk, study.get_absolute_url(), uncertainty, *dates, above=[outside])
