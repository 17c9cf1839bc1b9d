"""This module finds the amplitudes and the shared frequency of evenly sampled channels.

Each channel is an offset, a drift, the sine and its harmonics, fitted by least squares. So a record need
not hold a whole number of periods.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import hypot, pi, sqrt

import numpy as np

from forcemath.messages import Message, say
from forcemath.rounding import about
from forcemath.schema import Array

MIN_PERIODS = 5
MIN_SAMPLES_PER_PERIOD = 4
MIN_SAMPLES = 40
HARMONICS = 5
# The share of a channel's variance, drift aside, that the sine must explain.
DOMINANT = 0.5
_ITERATIONS = 20
_BLOCK = 50_000
_NOISE_LINES = 50


class SineFitError(ValueError):
    """This error says why a record has no usable sine. `channel` is the one at fault, if any."""

    def __init__(self, message: Message, channel: int | None = None) -> None:
        super().__init__(message)
        self.message, self.channel = message, channel


@dataclass(frozen=True)
class ChannelSine:
    """This is one channel's sine, with its amplitude and standard uncertainty in the channel's unit."""

    amplitude: float
    amplitude_u: float
    distortion_pct: float
    """The harmonics over the sine."""
    residual_pct: float
    """What the model leaves, over the sine; both as RMS values."""


@dataclass(frozen=True)
class RecordSine:
    """This is a record's sine: its frequency and standard uncertainty in Hz, and each channel's fit."""

    frequency: float
    frequency_u: float
    periods: float
    channels: list[ChannelSine]


def fit_sine(samples: Array, interval: float, progress: Callable[[float], None] | None = None) -> RecordSine:
    """Fit one sine to `samples`, which has a column per channel and a row every `interval` seconds."""
    count = len(samples)
    if count < MIN_SAMPLES:
        raise SineFitError(say("The record has only {count} samples. Record for longer.", count=count))
    for channel, values in enumerate(samples.T):
        if not np.isfinite(values).all() or not np.ptp(values):
            raise _no_sine(channel)
    # Time runs from −1/2 to 1/2, so a frequency is a number of periods and the equations are well scaled.
    time = (np.arange(count) - (count - 1) / 2) / count
    scaled = samples - samples.mean(axis=0)
    scales = scaled.std(axis=0)
    scaled /= scales
    scaled -= np.outer(time, time @ scaled / (time @ time))

    periods = _strongest_line(scaled)
    if periods < MIN_PERIODS - 1 or periods > count / (MIN_SAMPLES_PER_PERIOD - 0.5):
        # Noise alone has a strongest line too, and should not be blamed on the recorder's settings.
        if _largest_share(time, scaled, periods) < DOMINANT / 2:
            raise _no_sine(0)
        _check_sampling(periods, count)
    harmonics = max(1, min(HARMONICS, int((count / 2 - 1) / (periods + 0.5))))
    for iteration in range(_ITERATIONS):
        fit = _LinearFit(time, scaled, periods, harmonics)
        if progress:
            progress(1 - 0.5 ** (iteration + 1))
        if settled := abs(fit.step) < max(1e-8, fit.periods_u / 100):
            break
        periods += min(0.25, max(-0.25, fit.step))

    amplitudes = np.hypot(*fit.coefficients[2:4])
    shares = amplitudes**2 / 2 / np.maximum(scaled.var(axis=0), 1e-12)
    if shares.min() < DOMINANT or not settled:
        raise _no_sine(int(shares.argmin()))
    _check_sampling(periods, count)
    channels = []
    for channel, residuals in enumerate(fit.residuals().T):
        amplitude, noise = float(amplitudes[channel]), sqrt(fit.variances[channel])
        cosine, sine, *higher = fit.coefficients[2:, channel] * scales[channel]
        wave = cosine * np.cos(2 * pi * periods * time) + sine * np.sin(2 * pi * periods * time)
        _check_clipping(samples[:, channel], wave, noise * scales[channel], channel)
        channels.append(
            ChannelSine(
                amplitude=hypot(cosine, sine),
                amplitude_u=float(scales[channel])
                * fit.amplitude_u(channel, _noise_near_sine(residuals, periods)),
                distortion_pct=100 * hypot(*higher) / hypot(cosine, sine),
                residual_pct=100 * sqrt(2) * noise / amplitude,
            )
        )
    duration = count * interval
    return RecordSine(periods / duration, fit.periods_u / duration, periods, channels)


class _LinearFit:
    """This is the fit at a fixed frequency, with the Gauss-Newton `step` to a better one."""

    def __init__(self, time: Array, samples: Array, periods: float, harmonics: int) -> None:
        self.time, self.samples, self.periods = time, samples, periods
        self.orders = np.arange(1, harmonics + 1)
        size = 2 + 2 * harmonics
        basis, timed, data = slice(size), slice(size, 2 * size - 2), slice(2 * size - 2, None)
        blocks = (np.hstack((x, x[:, 2:] * x[:, 1:2], samples[rows])) for rows, x in self._blocks())
        products = np.sum([block.T @ block for block in blocks], axis=0)
        self.inverse = np.linalg.pinv(products[basis, basis], hermitian=True)
        self.coefficients = self.inverse @ products[basis, data]
        left = products - products[:, basis] @ self.inverse @ products[basis, :]
        self.variances = np.maximum(np.diag(left[data, data]) / (len(time) - size - 1), 1e-14)

        # A channel's derivative by the frequency is this combination of the columns multiplied by time.
        rates = 2 * pi * self.orders[:, None]
        derivative = np.empty_like(self.coefficients[2:])
        derivative[::2], derivative[1::2] = rates * self.coefficients[3::2], -rates * self.coefficients[2::2]
        information = (derivative * (left[timed, timed] @ derivative) / self.variances).sum() + 1e-30
        self.step = float((derivative * left[timed, data] / self.variances).sum() / information)
        self.periods_u = 1 / sqrt(information)
        self.by_periods = self.inverse @ products[basis, timed] @ derivative

    def _blocks(self) -> Iterator[tuple[slice, Array]]:
        """Yield the model's columns in blocks of rows, since all at once would take too much memory."""
        for start in range(0, len(self.time), _BLOCK):
            rows = slice(start, start + _BLOCK)
            time = self.time[rows]
            waves = np.cumprod(np.tile(np.exp(2j * pi * self.periods * time)[:, None], len(self.orders)), 1)
            yield rows, np.column_stack((np.ones_like(time), time, waves.view(float)))

    def residuals(self) -> Array:
        return np.vstack([self.samples[rows] - x @ self.coefficients for rows, x in self._blocks()])

    def amplitude_u(self, channel: int, near_variance: float) -> float:
        """Return the standard uncertainty of a channel's amplitude, from noise and from the frequency."""
        direction = self.coefficients[2:4, channel] / hypot(*self.coefficients[2:4, channel])
        variance = max(self.variances[channel], near_variance) * (
            direction @ self.inverse[2:4, 2:4] @ direction
        )
        return hypot(sqrt(variance), self.periods_u * (direction @ self.by_periods[2:4, channel]))


def _noise_near_sine(residuals: Array, periods: float) -> float:
    """Return the variance of white noise as strong as the residuals are near the sine's frequency."""
    line = round(periods)
    spectrum = np.fft.rfft(residuals)[max(1, line - _NOISE_LINES) : line + _NOISE_LINES + 1]
    return float(np.mean(np.abs(spectrum) ** 2)) / len(residuals)


def _strongest_line(samples: Array) -> float:
    """Return the frequency of the spectrum's highest peak, in periods per record."""
    count = len(samples)
    # Padded to a power of two: the lines lie closer, and no awkward length slows the transform.
    length, window = 1 << (2 * count - 1).bit_length(), np.hanning(count)
    power = np.zeros(length // 2 + 1)
    for values in samples.T:
        power += np.abs(np.fft.rfft(values * window, length)) ** 2 / max(values.var(), 1e-12)
    peak = int(power[1:-1].argmax()) + 1
    before, top, after = np.log(power[peak - 1 : peak + 2] + 1e-300)
    curvature = before - 2 * top + after
    shift = np.clip((before - after) / curvature / 2, -0.5, 0.5) if curvature < 0 else 0
    return float((peak + shift) * count / length)


def _largest_share(time: Array, samples: Array, periods: float) -> float:
    """Return the largest share of a channel's variance that a sine of this frequency explains."""
    left = _LinearFit(time, samples, periods, 1).variances
    return float((1 - left / np.maximum(samples.var(axis=0), 1e-14)).max())


def _no_sine(channel: int) -> SineFitError:
    message = say(
        "No sine dominates this channel at the record’s frequency. Check the channel, and record one "
        "frequency at a steady amplitude."
    )
    return SineFitError(message, channel)


def _check_sampling(periods: float, count: int) -> None:
    # A record planned on a limit may be estimated just beyond it.
    if periods < 0.99 * MIN_PERIODS:
        message = say(
            "The record holds fewer than {periods} periods. Record for longer.", periods=MIN_PERIODS
        )
        raise SineFitError(message)
    if count / periods < 0.99 * MIN_SAMPLES_PER_PERIOD:
        raise SineFitError(
            say(
                "A period has only {samples} samples. Raise the sampling rate to at least {needed} times "
                "the frequency.",
                samples=about(count / periods, 3),
                needed=MIN_SAMPLES_PER_PERIOD,
            )
        )


def _check_clipping(values: Array, wave: Array, noise: float, channel: int) -> None:
    """Refuse a channel if more samples share its extreme value than steps and sampling explain."""
    levels = np.unique(values)
    for extreme, nearest in ((levels[0], levels[:20]), (levels[-1], levels[-20:])):
        flat = wave[values == extreme]
        step, share = np.diff(nearest).min(), len(flat) / len(values)
        moves_on = np.ptp(flat) > 1.5 * step + 5 * min(noise, step) + 1e-3 * wave.max()
        lacks_noise = share > 0.02 and len(flat) >= 8 and noise > 3 * step
        if (moves_on and share > 0.005 and len(flat) >= 4) or lacks_noise:
            message = say(
                "The channel is clipped at {value}. Choose a larger measuring range.",
                value=about(extreme, 5),
            )
            raise SineFitError(message, channel)
