"""This module fits a time record, which gives one point of a calibration: a frequency and its amplitudes."""

from collections.abc import Callable, Iterator
from typing import TypedDict

import numpy as np
from django.utils.translation import gettext as _

from forcemath.sinusoidal.sine_fit import MIN_SAMPLES, SineFitError, fit_sine
from laboratory.wording import translated
from procedures.sinusoidal.files.time_records.axis import sampling_interval
from procedures.sinusoidal.files.time_records.channels import (
    Channel,
    RecordChannels,
    RecordColumns,
    recognise,
    to_si,
)
from procedures.sinusoidal.files.time_records.table import TimeTable, split_record
from procedures.sinusoidal.files.units import ACCELERATIONS, SECONDS
from worksheets.errors import FileError, listed
from worksheets.formats.decoding import decode
from worksheets.limits import MEGABYTE

MAX_RECORD_BYTES = 50 * MEGABYTE
NOTED_ABOVE_PCT = 5
_DECODED, _PARSED = 0.1, 0.5


class RecordPoint(TypedDict):
    """A point is in Hz, the run's signal unit and m/s². `_u` is the standard uncertainty of the fit alone."""

    frequency: float
    frequency_u: float
    signal: float
    signal_u: float
    accelerations: list[float]
    accelerations_u: list[float]
    table_acceleration: float | None
    notes: list[str]


def read_time_record(
    content: bytes,
    name: str,
    signal_unit: str,
    columns: RecordColumns | None = None,
    progress: Callable[[float], None] | None = None,
) -> RecordPoint:
    """Fit a sine to each channel, or raise `FileError`. `progress` gets the share done, from 0 to 1."""
    if len(content) > MAX_RECORD_BYTES:
        message = _("“%(name)s” is larger than %(limit)s MB. Export a shorter part of the record.")
        raise FileError(message % {"name": name, "limit": MAX_RECORD_BYTES // MEGABYTE})
    columns, report = columns or RecordColumns(), progress or (lambda _share: None)
    text, encoding_notes = decode(content)
    table = split_record(text, name)
    del text
    report(_DECODED)
    found = recognise(table, signal_unit, columns)
    moving = [*found.accelerations, *filter(None, [found.table])]
    factors = [to_si(each, ACCELERATIONS, columns.acceleration_unit, "acceleration_unit") for each in moving]
    seconds = [to_si(each, SECONDS, columns.time_unit, "time_unit") for each in found.times]
    channels = [found.signal, *moving]
    stated = _stated_interval(table, channels)
    values = table.numbers(
        [each.index for each in (*channels, *found.times)],
        lambda share: report(_DECODED + share * (_PARSED - _DECODED)),
    )
    lines = table.line_numbers
    del table

    interval = stated or 0.0
    # The fit refuses a record of a few samples, with a better message.
    if found.times and len(values) >= MIN_SAMPLES:
        time, *others = values[:, len(channels) :].T
        interval = seconds[0] * sampling_interval(time, stated and stated / seconds[0], lines)
        for clock, other, factor in zip(found.times[1:], others, seconds[1:], strict=True):
            if len(apart := np.flatnonzero(np.abs(other * factor - time * seconds[0]) > interval / 2)):
                message = _(
                    "Line %(line)s: the times in columns %(columns)s differ. Record the channels with one "
                    "clock."
                )
                raise FileError(
                    message % {"line": lines[apart[0]], "columns": listed([found.times[0], clock])}
                )
    samples = values[:, : len(channels)] * np.array([1.0, *factors])
    try:
        sine = fit_sine(samples, interval, lambda share: report(_PARSED + share * (1 - _PARSED)))
    except SineFitError as error:
        reason = translated(error.message)
        if error.channel is not None:
            column = channels[error.channel]
            reason = _("Column %(column)s: %(reason)s") % {"column": column, "reason": reason}
        raise FileError(reason) from None

    notes = [*_notes(found, signal_unit), *encoding_notes]
    for channel, fit in zip(channels, sine.channels, strict=True):
        if (worst := max(fit.distortion_pct, fit.residual_pct)) > NOTED_ABOVE_PCT:
            note = _("Column %(column)s: harmonics, noise or unsteadiness reach %(share)s %% of the sine.")
            notes.append(note % {"column": channel, "share": round(worst)})
    report(1.0)
    signal, *loads = sine.channels[: 1 + len(found.accelerations)]
    return {
        "frequency": sine.frequency,
        "frequency_u": sine.frequency_u,
        "signal": signal.amplitude,
        "signal_u": signal.amplitude_u,
        "accelerations": [each.amplitude for each in loads],
        "accelerations_u": [each.amplitude_u for each in loads],
        "table_acceleration": sine.channels[-1].amplitude if found.table else None,
        "notes": notes,
    }


def _stated_interval(table: TimeTable, channels: list[Channel]) -> float | None:
    if not (stated := table.channels.intervals):
        return None
    intervals = {stated.get(each.index, 0.0) for each in channels}
    if len(intervals) > 1 or not all(intervals):
        message = _("The header does not give columns %(columns)s the same sampling interval.")
        raise FileError(message % {"columns": listed(channels)})
    return intervals.pop()


def _notes(found: RecordChannels, signal_unit: str) -> Iterator[str]:
    note = _("The signal is column %(signal)s, and the acceleration of the load mass column %(load)s.")
    yield note % {"signal": found.signal, "load": listed(found.accelerations)}
    if found.table:
        yield _("The table’s acceleration is column %(column)s.") % {"column": found.table}
    if not found.signal.unit:
        note = _("Column %(column)s states no unit. It was read as %(unit)s.")
        yield note % {"column": found.signal, "unit": signal_unit}
    for channel in (*found.accelerations, found.table):
        if channel and channel.unit not in ("", "m/s²"):
            note = _("Column %(column)s was converted from %(unit)s to m/s².")
            yield note % {"column": channel, "unit": channel.unit}
