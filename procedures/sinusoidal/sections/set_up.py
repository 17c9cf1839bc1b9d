"""This module reports what was agreed with the customer (section 3.2), and the load masses."""

from collections.abc import Iterator

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from budgets.section import Fact, Section
from laboratory.tabular import Cell, Column, Table, digits, entered
from laboratory.wording import enumerated, shown, span
from procedures.sinusoidal.sections.columns import mass_column
from procedures.sinusoidal.sections.figures import SinusoidalFigures
from procedures.sinusoidal.sections.mechanics import FURTHER_PARAMETERS

ACCELERATIONS = {
    "load": _("Agreed acceleration of the load mass"),
    "table": _("Agreed acceleration of the table"),
}


def _agreement_facts(report: SinusoidalFigures) -> Iterator[Fact]:
    if not (agreed := report.document.get("agreement")):
        return
    frequencies = span([agreed["lowest_frequency"], agreed["highest_frequency"]], "Hz")
    yield _("Agreed frequency range"), frequencies, ""
    accelerations = "; ".join(map(shown, agreed["accelerations"]))
    yield ACCELERATIONS[agreed.get("acceleration_of", "load")], accelerations, "m/s²"
    if further := [label for name, label in FURTHER_PARAMETERS.items() if agreed.get(name)]:
        yield _("Further agreed parameters"), enumerated(further), ""
    if agreed.get("amplifier_suited"):
        yield _("The customer’s amplifier"), _("Its delay and sampling rate were checked."), ""
    if agreed.get("note"):
        yield _("Further agreements"), agreed["note"], ""


def set_up(report: SinusoidalFigures) -> Section:
    document, facts = report.document, list(_agreement_facts(report))
    if response := document.get("amplifier_response"):
        gains, known = span(response["gain"]), span(response["frequencies"], "Hz")
        corrected = format_lazy(_("Corrected: gain {gain} at {range}"), gain=gains, range=known)
        facts.append((_("The amplifier’s frequency response"), corrected, ""))
    common, random = digits(document["common_standard_pct"], 3), entered(document["random_standard_pct"])
    facts.append((_("Shared standard uncertainty of acceleration and signal"), common, "%"))
    facts.append((_("Random standard uncertainty of a point"), random, "%"))
    if of_frequency := document.get("frequency_standard_pct"):
        facts.append((_("Standard uncertainty of the frequency"), entered(of_frequency), "%"))
    upright, inverted = document["loads"], document.get("inverted_loads") or []
    loads = [*upright, *inverted]
    columns = [
        Column(_("Mounting"), "", "", [_("upright")] * len(upright) + [_("inverted")] * len(inverted)),
        Column(_("Name"), "", "", [load.get("name") or "–" for load in loads]),
        mass_column(loads),
        Column(_("Standard uncertainty"), "u(m_t)", "kg", [entered(load["mass_u"]) for load in loads]),
    ]
    factors = [load.get("k_corr", 1.0) for load in loads]
    of_factors = [load.get("k_corr_standard_pct", 0.0) for load in loads]
    if any(each != 1 for each in factors) or any(of_factors):
        cells: list[Cell] = [
            _("by frequency") if isinstance(each, list) else entered(each) for each in factors
        ]
        if any(isinstance(each, list) for each in factors):
            cells = [format_lazy("{}", each) for each in cells]  # A column is all figures or all words.
        columns += [
            Column(_("Correction factor"), "K_corr", "", cells),
            Column(_("Standard uncertainty"), "w_K", "%", [entered(each) for each in of_factors]),
        ]
    title = _("Set-up and load masses")
    return Section("setUp", title, facts, table=Table(title, columns), folded=True)
