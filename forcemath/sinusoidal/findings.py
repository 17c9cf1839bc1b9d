"""This module reports what is doubtful about a sinusoidal calibration that could be evaluated."""

from collections.abc import Iterator
from statistics import fmean

from forcemath.cmc_floor import raised_to
from forcemath.messages import Finding, Severity, finding, say
from forcemath.plausibility import LastStep, implausible_sensitivity, implausible_uncertainty
from forcemath.rounding import about, within
from forcemath.rulings import FIRST_EDITION
from forcemath.sinusoidal.document import SinusoidalDocument
from forcemath.sinusoidal.head_mass import Mounting
from forcemath.sinusoidal.line import chance
from forcemath.sinusoidal.result import SinusoidalLoadResult, SinusoidalStep
from forcemath.sinusoidal.slips import suspects
from forcemath.sinusoidal.sources import standard
from forcemath.steps import is_same
from forcemath.uncertainty import COVERAGE_FACTOR

MIN_QUALITY = 20
# Our thresholds, far beyond what accelerometers and a soft connection explain.
MAX_RESIDUAL_PCT = 5
MAX_GAIN_ERROR = 0.2
# A measured frequency is never quite the one that was set.
FREQUENCY_SLACK = 1.01
# A run has about ten lines, and a sound run should seldom have a warning to answer.
SCATTER_BY_CHANCE = 2e-4


def findings(
    document: SinusoidalDocument,
    upright: Mounting,
    inverted: Mounting | None,
    loads: list[SinusoidalLoadResult],
    steps: list[SinusoidalStep],
) -> Iterator[Finding]:
    """Yield all notes, warnings and departures of a sinusoidal calibration."""
    yield from _agreement_findings(document)
    yield from (slips := suspects(document.model_dump()))
    marked = {each["field"].rsplit(".", 2)[0] for each in slips}
    yield from _plausibility_findings(document, loads, steps)
    yield from _scatter_findings(upright, "loads", marked)
    if upright.line["estimate"] < 0:
        message = say(
            "The head mass comes out as {estimate} kg. It is taken as 0, with a wider uncertainty.",
            estimate=about(upright.line["estimate"], 2),
        )
        yield finding("negative_head_mass", "warning", "loads", message)
    if inverted:
        yield from _scatter_findings(inverted, "inverted_loads", marked)
    if inverted and inverted.line["estimate"] < 0:
        message = say(
            "The base mass comes out as {estimate} kg. It is taken as 0, with a wider uncertainty.",
            estimate=about(inverted.line["estimate"], 2),
        )
        yield finding("negative_base_mass", "warning", "inverted_loads", message)
    yield from _low_frequency_findings(upright, loads)
    if not document.static:
        message = say("There is no static calibration to compare p1 with. Section 1.2 asks for one.")
        yield finding("no_static_calibration", "warning", "static", message)
    if not document.frequency_standard_pct and any(load.resonance for load in document.loads):
        message = say(
            "The frequency’s uncertainty is not given, so resonance and stiffness contain none for it."
        )
        yield finding("no_frequency_uncertainty", "warning", "frequency_standard_pct", message)
    for index, load in enumerate(loads):
        yield from _load_findings(load, f"loads.{index}")
        if document.rulings == FIRST_EDITION:
            yield from _neglected_connection_findings(load, upright.mass, f"loads.{index}.resonance")
        else:
            yield from _connection_findings(load, f"loads.{index}.resonance")
    raised = [raised_to(COVERAGE_FACTOR * step["standard_pct"], step["cmc_pct"]) for step in steps]
    if count := raised.count("cmc"):
        message = say(
            "At {count} of {points} points the calculated uncertainty is below the laboratory’s CMC, so the "
            "CMC is stated.",
            count=count,
            points=len(steps),
        )
        yield finding("cmc_floor", "note", "cmc_pct", message)


def _agreement_findings(document: SinusoidalDocument) -> Iterator[Finding]:
    if not (agreed := document.agreement):
        return
    measured = [frequency for load in document.loads for frequency in load.frequencies]
    lowest, highest = min(measured), max(measured)
    messages = []
    if max(lowest / agreed.lowest_frequency, agreed.highest_frequency / highest) > FREQUENCY_SLACK:
        messages.append(
            say(
                "The frequencies from {lowest} to {highest} Hz do not cover the agreed range (section 3.2).",
                lowest=lowest,
                highest=highest,
            )
        )
    if (agreed.stiffness or agreed.damping) and not any(load.resonance for load in document.loads):
        messages.append(say("Stiffness or damping was agreed (section 3.2), but there is no sweep."))
    if agreed.base_mass and not document.inverted_loads:
        messages.append(say("The base mass was agreed (section 3.2), but there is no inverted mounting."))
    yield from (finding("agreement_not_met", "departure", "agreement", each) for each in messages)


def _plausibility_findings(
    document: SinusoidalDocument, loads: list[SinusoidalLoadResult], steps: list[SinusoidalStep]
) -> Iterator[Finding]:
    if last := document.last_calibration:
        # The loads share their frequencies, and need not be those of last time: the largest W counts.
        largest = [
            LastStep(
                at=step.at, expanded_pct=max(x.expanded_pct for x in last.steps if is_same(x.at, step.at))
            )
            for step in last.steps
        ]
        last = last.model_copy(update={"steps": largest})
    frequencies = [step["frequency"] for step in steps]
    expanded_pct = [step["expanded_pct"] for step in steps]
    yield from implausible_uncertainty(frequencies, expanded_pct, last)
    p1 = fmean(load["p1"] for load in loads)
    yield from implausible_sensitivity(p1, last, document.data_sheet_sensitivity)


def _scatter_severity(birge_ratio: float, points: int, is_marked: bool) -> Severity:
    """Grade scatter about a line: it is only a note if a marked cell or chance can account for it."""
    freedom = points - 2
    return "note" if is_marked or chance(birge_ratio**2 * freedom, freedom) > SCATTER_BY_CHANCE else "warning"


def _scatter_findings(mounting: Mounting, field: str, marked: set[str]) -> Iterator[Finding]:
    """Report scatter beyond the stated uncertainties. `marked` has the fields of the loads with a slip."""
    fields = [f"{field}.{index}" for index in range(len(mounting.sources.points))]
    for own, points in zip(fields, mounting.sources.points, strict=True):
        if points.birge_ratio > 1:
            message = say(
                "With {mass} kg the points scatter {ratio} times as much as their random uncertainty, which "
                "was widened by that factor. Look for a wrong amplitude or a rocking load mass.",
                mass=points.load.mass,
                ratio=about(points.birge_ratio, 2),
            )
            severity = _scatter_severity(points.birge_ratio, len(points.transfer), own in marked)
            yield finding("excess_scatter", severity, own, message)
    if mounting.line["birge_ratio"] > 1:
        message = say(
            "The loads lie {ratio} times as far from their line as their uncertainties explain, which were "
            "widened by that factor. Check the load masses.",
            ratio=about(mounting.line["birge_ratio"], 2),
        )
        severity = _scatter_severity(mounting.line["birge_ratio"], len(fields), not marked.isdisjoint(fields))
        yield finding("mass_line_scatter", severity, field, message)


def _low_frequency_findings(mounting: Mounting, loads: list[SinusoidalLoadResult]) -> Iterator[Finding]:
    """Warn if the sensitivity already changes below the limit (DKD-R 3-10 sheet 2, section 3.3.1)."""
    for points, load in zip(mounting.sources.points, loads, strict=True):
        change = abs(load["p2"]) * float(points.low_weights @ points.omega_squared)
        if change > COVERAGE_FACTOR * standard(points.low_weights * points.random):
            message = say(
                "With {mass} kg the sensitivity has already changed by {change} % at the frequencies that "
                "give the head mass. Lower the low-frequency limit.",
                mass=load["mass"],
                change=about(100 * change, 2),
            )
            yield finding("low_frequency_limit", "warning", "low_frequency_limit", message)
            return


def _load_findings(load: SinusoidalLoadResult, field: str) -> Iterator[Finding]:
    if load["e_n"] is not None and not within(abs(load["e_n"]), 1):
        message = say(
            "With {mass} kg, p1 does not agree with the static sensitivity: E_n is {e_n}.",
            mass=load["mass"],
            e_n=about(load["e_n"], 3),
        )
        yield finding("static_disagrees", "warning", field, message)
    if not (resonance := load["resonance"]):
        return
    if not within(MIN_QUALITY, resonance["quality"]):
        message = say(
            "With {mass} kg the quality factor is {quality}. Section 3.3.5 asks for at least 20.",
            mass=load["mass"],
            quality=about(resonance["quality"], 3),
        )
        yield finding("low_quality_factor", "warning", f"{field}.resonance", message)
    if resonance["residual_pct"] > MAX_RESIDUAL_PCT or abs(resonance["gain"] - 1) > MAX_GAIN_ERROR:
        message = say(
            "With {mass} kg the sweep’s shape or height is not that of one damped oscillator. Look for a "
            "second resonance, too fast a sweep or a wrongly scaled acceleration.",
            mass=load["mass"],
        )
        yield finding("resonance_shape", "warning", f"{field}.resonance", message)


def _connection_findings(load: SinusoidalLoadResult, field: str) -> Iterator[Finding]:
    corrected, corrected_u = load["corrected_stiffness"], load["corrected_stiffness_u"]
    if not (stiffness := load["stiffness"]):
        return
    if corrected is None or corrected_u is None:
        message = say(
            "With {mass} kg the connection is too soft, or too poorly known, to correct stiffness and "
            "damping for it. Their uncertainties allow for a connection as soft as the transducer. Check the "
            "mounting, the head mass and the amplifier’s response.",
            mass=load["mass"],
        )
        yield finding("unknown_connection", "warning", field, message)
    elif corrected - stiffness > COVERAGE_FACTOR * corrected_u:
        message = say(
            "With {mass} kg the connection lowers the stiffness by about {share} %, and the damping by about "
            "twice that. Their uncertainties cover this, and the corrected values are free of it.",
            mass=load["mass"],
            share=about(100 * (1 - stiffness / corrected), 2),
        )
        yield finding("soft_connection", "note", field, message)


def _neglected_connection_findings(
    load: SinusoidalLoadResult, head_mass: float, field: str
) -> Iterator[Finding]:
    """Note a soft connection, which edition 1 neglects. Expanding equation 4, p2 is μ/k_c + (b_f/k_f)²/2."""
    stiffness, stiffness_u, damping = load["stiffness"], load["stiffness_u"], load["damping"]
    if not (head_mass and stiffness and damping) or stiffness_u is None:
        return
    of_connection = load["p2"] - (damping / stiffness) ** 2 / 2
    # k_f/k_c, times the square of the load's share of the moving mass.
    share = stiffness * of_connection * load["mass"] / head_mass / (load["mass"] + head_mass)
    if of_connection > COVERAGE_FACTOR * load["p2_u"] and share > COVERAGE_FACTOR * stiffness_u / stiffness:
        message = say(
            "With {mass} kg, p2 points to a connection that lowers the stiffness by about {share} %, and the "
            "damping by twice that. Their uncertainties leave this out.",
            mass=load["mass"],
            share=about(100 * share, 2),
        )
        yield finding("soft_connection", "note", field, message)
