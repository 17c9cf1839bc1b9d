"""This module reads the usable rows of a sinusoidal document that may be half finished."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import isnan
from statistics import fmean
from typing import Any

import numpy as np
from pydantic import ValidationError

from forcemath import typed
from forcemath.schema import MAX_STEPS, SMALLEST
from forcemath.sinusoidal.document import MAX_LOADS, MAX_SWEEP, SinusoidalAmplifierResponse


@dataclass(frozen=True)
class Row:
    """A row is one frequency of one load, as entered. `load` is a field, such as `inverted_loads.1`."""

    load: str
    index: int
    mass: float | None
    frequency: float
    scan: list[float]
    signal: float
    correction: float
    """K_corr times the amplifier's gain."""

    @property
    def mounting(self) -> str:
        return self.load.partition(".")[0]

    @property
    def transfer(self) -> float:
        """Return the signal per m/s² of mean acceleration, corrected for K_corr and amplifier."""
        return self.signal / fmean(self.scan) / self.correction


def positive(value: Any) -> float | None:
    """Return the value if a document would accept it as a positive number, or else None."""
    number = typed.number(value, SMALLEST)
    return None if isnan(number) else number


def amplitude_rows(data: dict[str, Any]) -> Iterator[Row]:
    """Yield every row of both mountings that has a frequency, a signal and an acceleration."""
    response = _usable_response(data.get("amplifier_response"))
    for field, load in _loads_with_fields(data):
        columns = (_as_list(load.get(name), MAX_STEPS) for name in ("frequencies", "acceleration", "signal"))
        k_corr = load.get("k_corr", 1.0)
        factors = k_corr if isinstance(k_corr, list) else [k_corr] * MAX_STEPS
        for index, (at, cell, amplitude, factor) in enumerate(zip(*columns, factors, strict=False)):
            scan = [each for each in map(positive, cell if isinstance(cell, list) else [cell]) if each]
            frequency, signal, correction = positive(at), positive(amplitude), positive(factor)
            if not (scan and frequency and signal and correction):
                continue
            if response:
                correction *= float(np.interp(frequency, response.frequencies, response.gain))
            yield Row(field, index, positive(load.get("mass")), frequency, scan, signal, correction)


def sweeps(data: dict[str, Any]) -> Iterator[tuple[str, list[tuple[float, float, int]]]]:
    """Yield each sweep's field, and its complete points in ascending order: frequency, ratio and index."""
    for field, load in _loads_with_fields(data):
        if isinstance(sweep := load.get("resonance"), dict):
            columns = (
                map(positive, _as_list(sweep.get(name), MAX_SWEEP)) for name in ("frequencies", "ratio")
            )
            cells = enumerate(zip(*columns, strict=False))
            yield f"{field}.resonance", sorted((at, ratio, k) for k, (at, ratio) in cells if at and ratio)


def _loads_with_fields(data: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    for mounting in ("loads", "inverted_loads"):
        for index, load in enumerate(_as_list(data.get(mounting), MAX_LOADS)):
            if isinstance(load, dict):
                yield f"{mounting}.{index}", load


def _as_list(value: Any, most: int) -> list[Any]:
    return value[:most] if isinstance(value, list) else []


def _usable_response(given: Any) -> SinusoidalAmplifierResponse | None:
    with suppress(ValidationError):
        response = SinusoidalAmplifierResponse.model_validate(given)
        if len(response.gain) == len(response.frequencies):
            return response
    return None
