"""This module reports the dynamic sensitivity: its parameters, their covariance, and the measured points."""

from dataclasses import replace
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from budgets.report import RAISED_TO_CMC
from budgets.section import Fact, Section
from forcemath.cmc_floor import raised_to
from forcemath.uncertainty import COVERAGE_FACTOR
from laboratory.tabular import Column, Table, digits, entered, fixed, measured, scientific, uncertainty
from laboratory.wording import shown
from procedures.sinusoidal.sections.columns import (
    PowerColumn,
    expanded,
    mass_column,
    quotient,
    with_uncertainty,
)
from procedures.sinusoidal.sections.figures import SinusoidalFigures


def p1_columns(report: SinusoidalFigures) -> list[Column]:
    """Return the columns of each load mass's p1 and its expanded uncertainty, marked if raised to the CMC."""
    of_p1, raised = [], []
    for load in report.loads:
        p1, calculated_pct = load["p1"], 100 * COVERAGE_FACTOR * load["p1_u"] / load["p1"]
        of_p1.append(uncertainty(p1 * load["p1_expanded_pct"] / 100, p1 * report.cmc_pct / 100))
        raised.append(RAISED_TO_CMC if raised_to(calculated_pct, report.cmc_pct) else None)
    value, beside = with_uncertainty(
        _("Sensitivity at 0 Hz"), "p_1", report.unit, report.of_loads("p1"), of_p1
    )
    return [value, replace(beside, footnotes=raised)]


def parameters(report: SinusoidalFigures) -> Section:
    """Report p1 and p2 of each load mass (equation 6), and compare p1 with the static sensitivity."""
    of_p2 = [expanded(each) for each in report.of_loads("p2_u")]
    highest = [entered(each) for each in report.of_loads("highest_frequency")]
    columns = [
        mass_column(report.loads),
        Column(_("Measured up to"), "f_max", "Hz", highest),
        *p1_columns(report),
        *with_uncertainty(_("Decrease"), "p_2", "s²", report.of_loads("p2"), of_p2, powers=True),
    ]
    notes = [
        _(
            "The dynamic sensitivity is S = p₁ · (1 − p₂ · ω²), with ω = 2π · f. For each load mass, "
            "p₁ and p₂ come from a weighted regression of signal over force, where force is load mass "
            "plus head mass, times acceleration (equations 2 and 6). They hold for this load mass and "
            "its connection."
        )
    ]
    facts: list[Fact] = [(_("Static calibration"), _("None was available for comparison."), "")]
    if static := report.document.get("static"):
        of_static = uncertainty(abs(static["sensitivity"]) * static["expanded_pct"] / 100)
        facts = [
            *([(_("Static calibration"), static["label"], "")] if static.get("label") else []),
            *([(_("At the force"), entered(static["force"]), "N")] if static.get("force") else []),
            (_("Static sensitivity"), measured(abs(static["sensitivity"]), of_static), report.unit),
            (_("Its expanded uncertainty"), of_static, report.unit),
        ]
        e_n = [fixed(each, 2) for each in report.of_loads("e_n")]
        columns.append(Column(_("Against static"), "E_n", "", e_n))
        notes.append(_("p₁ agrees with the static sensitivity if Eₙ lies between −1 and 1."))
    title = _("Dynamic sensitivity")
    return Section("sensitivityParameters", title, facts, table=Table(title, columns), notes=notes)


def curves(report: SinusoidalFigures) -> Section:
    note = _(
        "Above: the measured points and the regression, over p₁. The bands (k = 2) leave out what all "
        "frequencies share. Below: the whole expanded uncertainty of the sensitivity."
    )
    return Section("chart", _("Sensitivity against frequency"), chart="sensitivity", notes=[note])


def covariances(report: SinusoidalFigures) -> Section:
    """Report the covariance of p1 and p2, which gives the uncertainty at any frequency (equation 12)."""

    def powers(label: Any, symbol: str, unit: str, key: str) -> Column:
        return PowerColumn(label, symbol, unit, [scientific(each, 3) for each in report.of_loads(key)])

    columns = [
        mass_column(report.loads),
        powers(_("Standard uncertainty"), "u(p_1)", report.unit, "p1_u"),
        powers(_("Standard uncertainty"), "u(p_2)", "s²", "p2_u"),
        powers(_("Covariance"), "u(p_1, p_2)", quotient(report.reading_unit, "N", "s²"), "covariance"),
        Column(_("Correlation"), "ρ", "", [fixed(each, 3) for each in report.of_loads("correlation")]),
    ]
    notes: list[Any] = [
        _(
            "At any frequency, u²(S) = c₁² · u²(p₁) + c₂² · u²(p₂) + 2 · c₁ · c₂ · u(p₁, p₂), with "
            "c₁ = 1 − p₂ · ω² and c₂ = −p₁ · ω². The expanded uncertainty is twice u(S)."
        )
    ]
    if report.cmc_pct:
        notes.append(format_lazy(_("It is never less than the CMC of {cmc} %."), cmc=shown(report.cmc_pct)))
    title = _("Covariance of the parameters")
    return Section("covariance", title, table=Table(title, columns), notes=notes, folded=True)


def points(report: SinusoidalFigures, index: int) -> Section:
    """Report the points that were measured with one load mass, and their sensitivity (equation 2)."""
    given = report.document["loads"][index]
    rows = [at for at, each in enumerate(report.column("load")) if each == index]
    steps = [report.steps[at] for at in rows]
    absolute, relative = (
        [every[at] for at in rows] for every in (report.expanded("fitted"), report.expanded())
    )
    raised = report.raised[rows[0] : rows[-1] + 1]

    def column(label: Any, symbol: str, unit: str, key: str, count: int) -> Column:
        return Column(label, symbol, unit, [digits(step[key], count) for step in steps])

    found = [
        fixed(step["sensitivity"], each.decimals + 1) for step, each in zip(steps, absolute, strict=True)
    ]
    columns = [
        Column(_("Frequency"), "f", "Hz", [entered(step["frequency"]) for step in steps]),
        column(_("Acceleration"), "a", "m/s²", "acceleration", 5),
        column(_("Force"), "F", "N", "force_amplitude", 5),
        Column(_("Signal"), "X", report.reading_unit, [digits(each, 6) for each in given["signal"]]),
        Column(_("Measured"), "S_j", report.unit, found),
        *with_uncertainty(_("Sensitivity"), "S", report.unit, [step["fitted"] for step in steps], absolute),
        Column(_("Uncertainty"), "W", "%", relative, footnotes=raised),
    ]
    if isinstance(given.get("k_corr"), list):
        factors = [entered(each) for each in given["k_corr"]]
        columns.insert(1, Column(_("Correction factor"), "K_corr", "", factors))
    title = format_lazy(_("Points with {mass} kg"), mass=shown(given["mass"]))
    note = _("Amplitudes are peak values. The acceleration is the mean of the scan points, times K_corr.")
    notes = [] if index else [note]
    return Section("sensitivity", title, table=Table(title, columns), notes=notes, folded=True)
