"""This module checks what a sinusoidal document must satisfy across its fields."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from pydantic import ValidationError

from forcemath.messages import say
from forcemath.problems import Problem, missing
from forcemath.rounding import within
from forcemath.schema import SMALLEST
from forcemath.sinusoidal.document import (
    MAX_LOADS,
    SinusoidalAmplifierResponse,
    SinusoidalLoad,
    SinusoidalStatic,
)
from forcemath.sinusoidal.resonance import SweepError, fit_sweep
from forcemath.validation import Check

# Two parameters, and one more to see whether equation 6 fits.
MIN_FREQUENCIES = 3
# Of the amplifier's highest gain. Beyond it, the response is not relative to 1: in per cent, say.
PASS_BAND = (0.5, 2.0)

Loads = Sequence[SinusoidalLoad | None]
"""None stands for a load that is malformed, which is reported already."""


def _well_formed_loads(data: Any) -> Loads:
    loads: list[SinusoidalLoad | None] = []
    for item in data[:MAX_LOADS] if isinstance(data, list) else []:
        loads.append(None)
        with suppress(ValidationError):
            loads[-1] = SinusoidalLoad.model_validate(item)
    return loads


def _with_fields(name: str, loads: Loads | None) -> list[tuple[str, SinusoidalLoad]]:
    return [(f"{name}.{index}", load) for index, load in enumerate(loads or ()) if load]


def _check_length(field: str, values: Any, frequencies: list[float]) -> Iterator[Problem]:
    if isinstance(values, list) and len(values) != len(frequencies):
        message = say(
            "Give one value for each of the {frequencies} frequencies, not {count}.",
            frequencies=len(frequencies),
            count=len(values),
        )
        yield Problem(field, message)


def _check_mounting(name: str, loads: Loads) -> Iterator[Problem]:
    if None not in loads and len({load.mass for load in loads if load}) < 2:
        yield Problem(name, say("Measure with at least two different load masses (section 3.2)."))
    for field, load in _with_fields(name, loads):
        for column in ("acceleration", "signal", "k_corr"):
            yield from _check_length(f"{field}.{column}", getattr(load, column), load.frequencies)
        for index, scan in enumerate(load.acceleration):
            if scan == []:
                yield missing(f"{field}.acceleration.{index}")


def _check_loads(loads: Loads) -> Iterator[Problem]:
    yield from _check_mounting("loads", loads)
    for field, load in _with_fields("loads", loads):
        if len(set(load.frequencies)) < MIN_FREQUENCIES:
            yield Problem(f"{field}.frequencies", say("Measure at three or more different frequencies."))
        if not (sweep := load.resonance):
            continue
        if problems := list(_check_length(f"{field}.resonance.ratio", sweep.ratio, sweep.frequencies)):
            yield from problems
            continue
        try:
            fit_sweep(sweep)
        except SweepError as error:
            yield Problem(f"{field}.resonance", error.message)


def _check_inverted(inverted_loads: Loads | None) -> Iterator[Problem]:
    if inverted_loads:
        yield from _check_mounting("inverted_loads", inverted_loads)
    for field, load in _with_fields("inverted_loads", inverted_loads):
        if load.resonance:
            yield Problem(f"{field}.resonance", say("The inverted mounting needs no resonance sweep."))


def _check_low_frequencies(
    loads: Loads, inverted_loads: Loads | None, low_frequency_limit: float
) -> Iterator[Problem]:
    for field, load in _with_fields("loads", loads) + _with_fields("inverted_loads", inverted_loads):
        if not any(within(frequency, low_frequency_limit) for frequency in load.frequencies):
            message = say(
                "Each load mass needs a frequency of at most {limit} Hz, the low-frequency limit.",
                limit=low_frequency_limit,
            )
            yield Problem(f"{field}.frequencies", message)


def _check_amplifier(
    loads: Loads, inverted_loads: Loads | None, amplifier_response: SinusoidalAmplifierResponse | None
) -> Iterator[Problem]:
    if not amplifier_response:
        return
    known = amplifier_response.frequencies
    yield from _check_length("amplifier_response.gain", amplifier_response.gain, known)
    if not PASS_BAND[0] <= max(amplifier_response.gain, default=1) <= PASS_BAND[1]:
        yield Problem("amplifier_response.gain", say("Give the gain as a ratio, where 1 is ideal."))
    if any(lower >= higher for lower, higher in pairwise(known)):
        yield Problem("amplifier_response.frequencies", say("Give the frequencies in ascending order."))
        return
    for field, load in _with_fields("loads", loads) + _with_fields("inverted_loads", inverted_loads):
        for index, frequency in enumerate(load.frequencies):
            if not (within(known[0], frequency) and within(frequency, known[-1])):
                message = say(
                    "The amplifier’s response is known from {lowest} to {highest} Hz, not at {frequency} Hz.",
                    lowest=known[0],
                    highest=known[-1],
                    frequency=frequency,
                )
                yield Problem(f"{field}.frequencies.{index}", message)


def _check_static(static: SinusoidalStatic | None) -> Iterator[Problem]:
    if static and abs(static.sensitivity) < SMALLEST:
        yield Problem("static.sensitivity", say("Give a sensitivity other than zero."))


CHECKS: tuple[Check, ...] = (
    _check_loads,
    _check_inverted,
    _check_low_frequencies,
    _check_amplifier,
    _check_static,
)
SALVAGE = dict.fromkeys(("loads", "inverted_loads"), _well_formed_loads)
