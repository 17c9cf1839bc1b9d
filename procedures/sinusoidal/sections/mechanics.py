"""This module reports the transducer's mechanics: its own masses, resonance, stiffness and damping."""

from collections.abc import Iterator
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from budgets.section import Section
from forcemath.rulings import FIRST_EDITION
from laboratory.tabular import Cell, Column, Table, digits, measured
from laboratory.templatetags.figures import worded
from laboratory.wording import shown
from procedures.sinusoidal.sections.columns import expanded, mass_column, quotient, with_uncertainty
from procedures.sinusoidal.sections.figures import SinusoidalFigures

FURTHER_PARAMETERS = {"stiffness": _("Stiffness"), "damping": _("Damping"), "base_mass": _("Base mass")}


def own_mass(report: SinusoidalFigures, key: str) -> tuple[Cell, Cell]:
    """Return `head_mass` or `base_mass` in kg, and its expanded uncertainty."""
    of_mass = expanded(report.result[f"{key}_u"])
    return measured(report.result[key], of_mass), of_mass


def mass_line(report: SinusoidalFigures, key: str) -> Section:
    """Report `head_mass` or `base_mass` with the line that gives it (equation 7, section 3.3.3)."""
    is_head, (mass, of_mass) = key == "head_mass", own_mass(report, key)
    title, line = _("Head mass") if is_head else _("Base mass"), report.result[f"{key}_line"]["points"]
    transfer = with_uncertainty(
        _("Signal over acceleration"),
        "H_0",
        quotient(report.reading_unit, "m/s²"),
        [each["transfer"] for each in line],
        [expanded(each["transfer_u"]) for each in line],
    )
    how = _(
        "From this calibration: signal over acceleration, averaged up to {limit} Hz, is a straight line "
        "over the load mass. The head mass is its intercept over its slope (equation 7)."
    )
    inverted = _("Determined like the head mass, with the transducer mounted upside down (section 3.3.3).")
    note = format_lazy(how, limit=shown(report.document["low_frequency_limit"])) if is_head else inverted
    return Section(
        "headMass" if is_head else "baseMass",
        title,
        [(title, mass, "kg"), (_("Its expanded uncertainty"), of_mass, "kg")],
        table=Table(title, [mass_column(line), *transfer]),
        chart=key.replace("_", "-"),
        notes=[note],
        folded=not is_head,
    )


def _pair(label: Any, symbol: str, unit: str, rows: list[Any], key: str) -> list[Column]:
    values, beside = [row[key] for row in rows], [expanded(row[f"{key}_u"]) for row in rows]
    return with_uncertainty(label, symbol, unit, values, beside, powers=key.endswith("stiffness"))


def resonance(report: SinusoidalFigures) -> Iterator[Section]:
    """Yield the sections on the resonance, and on stiffness and damping (equations 8 and 9)."""
    loads = [load for load in report.loads if load["resonance"]]
    peaks = [load["resonance"] for load in loads]
    title = _("Resonance")
    columns = [
        mass_column(loads),
        *_pair(_("Resonance frequency"), "f_0", "Hz", peaks, "frequency"),
        Column(_("Width of the peak"), "Δf", "Hz", [digits(each["half_width"], 3) for each in peaks]),
        *_pair(_("Quality factor"), "Q", "", peaks, "quality"),
    ]
    note = _(
        "The curve of a damped oscillator is fitted to the acceleration of the load mass over that of "
        "the table. Δf is its width at 1/√2 of the peak. The bands are for k = 2."
    )
    yield Section("resonance", title, table=Table(title, columns), chart="resonance", notes=[note])
    yield _stiffness_and_damping(report, loads)
    # Results that were stored before edition 2 lack the key.
    if corrected := [load for load in loads if load.get("corrected_stiffness")]:
        yield _corrected_stiffness_and_damping(corrected)


def _stiffness_and_damping(report: SinusoidalFigures, loads: list[Any]) -> Section:
    title = _("Stiffness and damping")
    columns = [
        mass_column(loads),
        *_pair(FURTHER_PARAMETERS["stiffness"], "k_f", "N/m", loads, "stiffness"),
        *_pair(FURTHER_PARAMETERS["damping"], "b_f", "kg/s", loads, "damping"),
    ]
    if report.result["rulings"] == FIRST_EDITION:
        note = _(
            "Determined dynamically from the resonance (equations 8 and 9). These take the connection to the "
            "load mass as rigid, and the uncertainties contain nothing for that."
        )
    else:
        note = _(
            "Determined dynamically from the resonance (equations 8 and 9). These take the connection to the "
            "load mass as rigid, and the uncertainties include the error of doing so."
        )
    codes = ("soft_connection", "unknown_connection")
    soft = [worded(each) for each in report.result["findings"] if each["code"] in codes]
    return Section("stiffnessAndDamping", title, table=Table(title, columns), notes=[note, *soft])


def _corrected_stiffness_and_damping(loads: list[Any]) -> Section:
    title = _("Stiffness and damping, corrected for the connection")
    columns = [
        mass_column(loads),
        *_pair(_("Corrected stiffness"), "k′_f", "N/m", loads, "corrected_stiffness"),
        *_pair(_("Corrected damping"), "b′_f", "kg/s", loads, "corrected_damping"),
    ]
    note = _(
        "The connection’s stiffness k_c is estimated from p_2 (equation 4), and its effect on the resonance "
        "is taken out. This goes beyond the guideline. It assumes that the connection is what makes the "
        "sensitivity fall with frequency."
    )
    return Section("correctedStiffnessAndDamping", title, table=Table(title, columns), notes=[note])
