"""What is doubtful in a sinusoidal calibration that could be evaluated."""

from collections.abc import Iterator

from forcemath.messages import Finding, finding, say
from forcemath.rounding import about, within
from forcemath.sinusoidal.document import SinusoidalDocument
from forcemath.sinusoidal.head_mass import Mounting
from forcemath.sinusoidal.result import SinusoidalLoadResult, SinusoidalStep
from forcemath.sinusoidal.sources import standard
from forcemath.uncertainty import COVERAGE_FACTOR

MIN_QUALITY = 20
# Our thresholds, far beyond what accelerometers and a soft connection explain.
MAX_RESIDUAL_PCT = 5
MAX_GAIN_ERROR = 0.2
# A measured frequency is never quite the one that was set.
FREQUENCY_SLACK = 1.01


def findings(
    document: SinusoidalDocument,
    upright: Mounting,
    inverted: Mounting | None,
    loads: list[SinusoidalLoadResult],
    steps: list[SinusoidalStep],
) -> Iterator[Finding]:
    yield from _of_agreement(document)
    yield from _of_mounting(upright, "loads")
    if upright.line["estimate"] < 0:
        message = say(
            "The head mass comes out as {estimate} kg. It is taken as 0, with a wider uncertainty.",
            estimate=about(upright.line["estimate"], 2),
        )
        yield finding("negative_head_mass", "warning", "loads", message)
    if inverted:
        yield from _of_mounting(inverted, "inverted_loads")
    if inverted and inverted.line["estimate"] < 0:
        message = say(
            "The base mass comes out as {estimate} kg. It is taken as 0, with a wider uncertainty.",
            estimate=about(inverted.line["estimate"], 2),
        )
        yield finding("negative_base_mass", "warning", "inverted_loads", message)
    yield from _of_low_frequencies(upright, loads)
    if not document.static:
        message = say("There is no static calibration to compare p1 with. Section 1.2 asks for one.")
        yield finding("no_static_calibration", "warning", "static", message)
    if not document.frequency_standard_pct and any(load.resonance for load in document.loads):
        message = say(
            "The frequency’s uncertainty is not given, so resonance and stiffness contain none for it."
        )
        yield finding("no_frequency_uncertainty", "warning", "frequency_standard_pct", message)
    for index, load in enumerate(loads):
        yield from _of_load(load, f"loads.{index}")
        yield from _of_connection(load, upright.mass, f"loads.{index}.resonance")
    if raised := sum(step["cmc_pct"] > COVERAGE_FACTOR * step["standard_pct"] for step in steps):
        message = say(
            "At {count} of {points} points the calculated uncertainty is below the laboratory’s CMC, so the "
            "CMC is stated.",
            count=raised,
            points=len(steps),
        )
        yield finding("cmc_floor", "note", "cmc_pct", message)


def _of_agreement(document: SinusoidalDocument) -> Iterator[Finding]:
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


def _of_mounting(mounting: Mounting, field: str) -> Iterator[Finding]:
    for index, points in enumerate(mounting.sources.points):
        if points.birge_ratio > 1:
            message = say(
                "With {mass} kg the points scatter {ratio} times as much as their random uncertainty, which "
                "was widened by that factor. Look for a wrong amplitude or a rocking load mass.",
                mass=points.load.mass,
                ratio=about(points.birge_ratio, 2),
            )
            yield finding("excess_scatter", "warning", f"{field}.{index}", message)
    if mounting.line["birge_ratio"] > 1:
        message = say(
            "The loads lie {ratio} times as far from their line as their uncertainties explain, which were "
            "widened by that factor. Check the load masses.",
            ratio=about(mounting.line["birge_ratio"], 2),
        )
        yield finding("mass_line_scatter", "warning", field, message)


def _of_low_frequencies(mounting: Mounting, loads: list[SinusoidalLoadResult]) -> Iterator[Finding]:
    """Section 3.3.1 takes the sensitivity to be constant up to the limit."""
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


def _of_load(load: SinusoidalLoadResult, field: str) -> Iterator[Finding]:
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


def _of_connection(load: SinusoidalLoadResult, head_mass: float, field: str) -> Iterator[Finding]:
    """Equations 8 and 9 take k_c as infinite, but by equation 4 p2 is μ/k_c + (b_f/k_f)²/2."""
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
