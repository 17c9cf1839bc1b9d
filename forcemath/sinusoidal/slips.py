"""This module finds sinusoidal readings that disagree with the rest of their run. No figure changes."""

from collections.abc import Iterator, Sequence
from math import ceil, hypot, isnan, log10, sqrt
from statistics import fmean, median
from typing import Any

import numpy as np

from forcemath.messages import Finding, finding, say
from forcemath.rounding import about, exact, last_place
from forcemath.schema import Array
from forcemath.sinusoidal import outliers
from forcemath.sinusoidal.points import scan_mean
from forcemath.sinusoidal.resonance import FITTED_DOWN_TO, first_below
from forcemath.sinusoidal.rows import Row, amplitude_rows, positive, sweeps
from forcemath.suspects.slips import unexpected

# A point within this many of its stated standard uncertainties is sound, however well the others agree.
STATED = 3
# No instrument repeats better. Computed data do, and would show the models' own errors.
LEAST_SCATTER, LEAST_SWEEP_SCATTER = 1e-6, 1e-4
# A cubic, and two points more to judge a third by.
MIN_SWEEP = 7


def suspects(data: dict[str, Any]) -> list[Finding]:
    """Warn of each cell that the rest of its run contradicts. The document may be half finished."""
    found: list[Finding] = []
    if rows := list(amplitude_rows(data)):
        random = (positive(data.get("random_standard_pct")) or 0.0) / 100
        found += _amplitude_slips(rows, random, positive(data.get("low_frequency_limit")) or 0.0)
    for field, points in sweeps(data):
        found += _sweep_slips(field, points)
    return found


def _amplitude_slips(rows: list[Row], random: float, low_frequency_limit: float) -> Iterator[Finding]:
    """Judge signal over acceleration by its load's line over ω² (equation 6), and by the scatter of all."""
    loads = {name: [row for row in rows if row.load == name] for name in dict.fromkeys(x.load for x in rows)}
    usual = {name: median(row.transfer for row in own) for name, own in loads.items()}
    signals = {name: [row.signal for row in own] for name, own in loads.items()}
    rounding = {name: _finest_place(own) / sqrt(12) / median(own) for name, own in signals.items()}
    scale = np.array([usual[row.load] for row in rows])
    values = np.array([row.transfer for row in rows]) / scale
    least = np.array([rounding[row.load] for row in rows])
    squares = (np.array([row.frequency for row in rows]) / max(row.frequency for row in rows)) ** 2
    of_load = np.array([[row.load == name for name in loads] for row in rows], dtype=float)
    lines = np.hstack((of_load, of_load * squares[:, None]))

    tied = _tied_lines(rows, squares, scale, low_frequency_limit)
    far = outliers.search(lines, values, least.clip(LEAST_SCATTER), tied)
    prediction = outliers.predict(lines, values, far)
    # What a term in ω⁴ of unit size would add to each point's misfit.
    bends = abs(squares**2 - outliers.predict(lines, squares**2, far).expected)
    scans = _ScanScatter(rows, random)
    for index, row in enumerate(rows):
        misfit = values[index] / prediction.expected[index] if prediction.expected[index] > 0 else np.nan
        if stray := scans.stray(index, misfit, index in far):
            yield stray
        elif index in far and not isnan(misfit):
            sound = np.delete(np.arange(len(rows)), far)
            sound = sound[[rows[each].load == row.load for each in sound]]
            fall = np.ptp(values[sound]) / (np.ptp(squares[sound]) or np.inf)
            # Equation 6 drops a term of up to 1.5 times the square of the fall (equation 4).
            allowed = STATED * hypot(random, scan_mean(row.scan)[1]) + 2 * min(fall, 1) ** 2 * bends[index]
            if abs(misfit - 1) > allowed:
                yield _blame_cell(row, misfit, [rows[each] for each in sound], prediction.scatter)


def _tied_lines(rows: list[Row], squares: Array, scale: Array, low_frequency_limit: float) -> Array | None:
    """Build the model in which a mounting's intercepts and slopes are linear in the load mass (equation 5).

    K_corr and remounting disturb it, so it only decides between points that a load's own line cannot.
    """
    if not all(row.mass for row in rows):
        return None
    masses, columns = np.array([row.mass for row in rows], dtype=float), []
    for mounting in dict.fromkeys(row.mounting for row in rows):
        is_own = np.array([row.mounting == mounting for row in rows])
        level = is_own * scale[is_own].min() / scale
        columns += [level, level * masses / masses.max()]
        if any(row.frequency > low_frequency_limit for row in rows if row.mounting == mounting):
            columns += [each * squares for each in columns[-2:]]
    return np.column_stack(columns)


def _blame_cell(row: Row, misfit: float, others: list[Row], scatter: float) -> Finding:
    """Mark the signal, unless the load's acceleration was held steady and is off by just the misfit."""
    if len(row.scan) == 1 and len(others) > 1:
        expected = row.scan[0] * misfit
        if max(abs(fmean(each.scan) - expected) for each in others) < abs(row.scan[0] - expected) / 2:
            return _outlier(f"{row.load}.acceleration.{row.index}", row.scan[0], expected, scatter)
    return _outlier(f"{row.load}.signal.{row.index}", row.signal, row.signal / misfit, scatter)


class _ScanScatter:
    """This is the relative scatter among the scan points of each row, to judge a single point by."""

    def __init__(self, rows: list[Row], random: float) -> None:
        self.rows, self.random = rows, max(random, LEAST_SCATTER)
        scanned = [(index, row.scan) for index, row in enumerate(rows) if len(row.scan) > 1]
        self.cells = sum(len(scan) for _index, scan in scanned)
        self.digit = _finest_place([each for _index, scan in scanned for each in scan]) if scanned else 0.0
        variances = sorted((float(np.log(scan).var(ddof=1)), len(scan) - 1, at) for at, scan in scanned)
        # The widest rows may hold slips of their own.
        self.sound = {at: each for *each, at in variances[: len(variances) - min(3, len(variances) // 8)]}
        self.squares = sum(variance * freedom for variance, freedom in self.sound.values())
        self.freedom = sum(freedom for _variance, freedom in self.sound.values())

    def stray(self, index: int, misfit: float, is_far: bool) -> Finding | None:
        """Mark a scan point far from its fellows. `misfit` is the row's transfer over that expected."""
        row = self.rows[index]
        if (count := len(row.scan)) < 2:
            return None
        # Of two points, only the signal can tell which is wrong.
        wanted = fmean(row.scan) * misfit
        centre = wanted if count == 2 else median(row.scan)
        *fellows, reading = sorted(row.scan, key=lambda each: abs(each - centre))
        expected = fmean(fellows)
        # A rocking load mass can set one of two or three points apart, but leaves their mean right.
        explains = abs(expected - wanted) < abs(fmean(row.scan) - wanted) / 2
        if count < 4 and not explains and (count == 2 or not isnan(misfit)):
            return None
        own_variance, own_freedom = self.sound.get(index, (0.0, 0))
        freedom = self.freedom - own_freedom
        scatter = max(
            sqrt(max(0.0, self.squares - own_variance * own_freedom) / max(freedom, 1)),
            float(np.log(fellows).std(ddof=1)) if count > 2 else 0.0,
            self.digit / sqrt(12) / expected,
            self.random,
        )
        # A mean that is off its line by just this point is evidence of its own.
        limit = STATED if is_far and explains else outliers.limit(int(freedom) + count - 2, self.cells)
        if abs(np.log(reading / expected)) <= limit * scatter * sqrt(count / (count - 1)):
            return None
        message = say(
            "The other scan points suggest about {expected} m/s², not {reading} m/s². Check the value.",
            expected=_round_to_scatter(expected, scatter),
            reading=reading,
        )
        return finding("outlier", "warning", f"{row.load}.acceleration.{row.index}", message)


def _sweep_slips(field: str, points: list[tuple[float, float, int]]) -> Iterator[Finding]:
    """Judge the ratios around the peak. Their inverse square is nearly a parabola over f²."""
    if len(points) < MIN_SWEEP:
        return
    frequencies, ratio, indices = np.array(points).T
    # The median of three neighbours finds the peak and weights the points, whatever one slip does.
    padded = np.pad(ratio, 1, mode="reflect")
    smooth = np.median([padded[:-2], ratio, padded[2:]], axis=0)
    lower, upper = first_below(smooth, int(smooth.argmax()), FITTED_DOWN_TO)
    squares, ratio, smooth, indices = (x[lower : upper + 1] for x in (frequencies**2, ratio, smooth, indices))
    if len(ratio) < MIN_SWEEP or not np.ptp(squares):
        return
    cubic = np.vander((squares - squares.mean()) / np.ptp(squares), 4) * (smooth[:, None] / smooth.max()) ** 2
    values = (smooth / ratio) ** 2
    # Squaring doubles a relative error.
    least = 2 * (_finest_place(ratio.tolist()) / sqrt(12) / smooth).clip(LEAST_SWEEP_SCATTER)
    far = outliers.search(cubic, values, least)
    prediction = outliers.predict(cubic, values, far)
    for at in far:
        if prediction.expected[at] > 0:
            expected = smooth[at] / sqrt(prediction.expected[at])
            yield _outlier(f"{field}.ratio.{int(indices[at])}", ratio[at], expected, prediction.scatter / 2)


def _outlier(field: str, reading: float, expected: float, scatter: float) -> Finding:
    return unexpected(field, float(reading), _round_to_scatter(expected, scatter))


def _round_to_scatter(value: float, scatter: float) -> float:
    """Round an expected value to the digits that a relative scatter leaves certain."""
    return about(value, max(3, ceil(-log10(max(scatter, 10 * LEAST_SCATTER))) + 1))


def _finest_place(readings: Sequence[float]) -> float:
    """Return the finest decimal place that a column of readings uses."""
    return 10.0 ** min(0, *(last_place(exact(each).normalize()) for each in readings))
