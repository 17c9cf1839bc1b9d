"""The sine fit, on records whose amplitude and frequency are known."""

import numpy as np
import pytest

from forcemath.sinusoidal.sine_fit import SineFitError, fit_sine

RATE = 10_000


def wave(frequency, count=1000, phase=0.7):
    return np.sin(2 * np.pi * frequency * np.arange(count) / RATE + phase)


def noise(seed=0, count=1000):
    return np.random.default_rng(seed).normal(size=count)


def fit(*channels):
    return fit_sine(np.column_stack(channels), 1 / RATE)


@pytest.mark.parametrize("frequency", [53.7, 100, 777.7, 1500])
def test_offset_drift_and_harmonics_leave_no_error(frequency):
    dirty = (
        3 * wave(frequency)
        + 0.3 * wave(2 * frequency)
        + 0.4 * wave(3 * frequency)
        + np.linspace(40, 45, 1000)
    )
    found = fit(dirty, 1e-4 * wave(frequency, phase=2))
    assert found.frequency == pytest.approx(frequency, rel=1e-7)
    assert [each.amplitude for each in found.channels] == pytest.approx([3, 1e-4], rel=1e-6)
    assert found.channels[0].distortion_pct == pytest.approx(100 * 0.5 / 3, rel=1e-5)


def test_uncertainties_are_the_cramer_rao_bounds():
    found = fit(wave(432.1, 5000) + 0.05 * noise(count=5000))
    assert found.channels[0].amplitude_u == pytest.approx(0.05 * np.sqrt(2 / 5000), rel=0.12)
    assert found.frequency_u == pytest.approx(0.05 * np.sqrt(24 / 5000**3) * RATE / (2 * np.pi), rel=0.05)


def test_filtered_noise_is_not_taken_for_white():
    records = (wave(200.3, 2000) + np.convolve(noise(seed, 2000), [0.01] * 9, "same") for seed in range(80))
    found = [fit(record).channels[0] for record in records]
    assert np.std([(each.amplitude - 1) / each.amplitude_u for each in found]) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("frequency", [100, 123.4, 1000, 2000])
@pytest.mark.parametrize("steps", [30, 2000])
@pytest.mark.parametrize("dither", [0, 0.3, 1])
def test_a_converter_s_steps_are_not_clipping(frequency, steps, dither):
    found = fit(np.round(steps * wave(frequency) + dither * noise()))
    assert found.channels[0].amplitude == pytest.approx(steps, abs=0.6)


@pytest.mark.parametrize(
    ("channels", "words", "channel"),
    [
        ([wave(2000, 30)], "only 30 samples", None),
        ([wave(45)], "fewer than 5 periods", None),
        ([wave(12)], "fewer than 5 periods", None),
        ([wave(2700)], "Raise the sampling rate", None),
        ([wave(4000)], "Raise the sampling rate", None),
        ([noise()], "No sine", 0),
        ([wave(100), noise()], "No sine", 1),
        ([wave(100), wave(100), wave(170)], "No sine", 2),
        ([wave(100), np.ones(1000)], "No sine", 1),
        ([wave(100), np.arange(1000.0)], "No sine", 1),
        ([wave(123.4), wave(123.4).clip(-0.98, 2)], "clipped at -0.98", 1),
        ([(wave(1000) + 1e-3 * noise()).clip(-2, 0.9)], "clipped at 0.9", 0),
    ],
)
def test_refusals(channels, words, channel):
    with pytest.raises(SineFitError, match=words) as caught:
        fit(*channels)
    assert caught.value.channel == channel
