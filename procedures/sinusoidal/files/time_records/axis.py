"""This module finds the sampling interval of a time record, whose time column is often rounded."""

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from worksheets.errors import FileError

# In intervals. A lost sample moves all later ones by a whole interval.
_JITTER = 0.1
# Rounding makes long steps again and again. Rarer ones than this are gaps.
_RARE = 0.01
# A logger's header rounds the interval too.
_STATED_WITHIN = 0.02


def sampling_interval(time: NDArray[np.float64], stated: float | None, lines: NDArray[np.int_]) -> float:
    """Return the sampling interval in the unit of `time`. `stated` is the header's, in the same unit."""
    time, index, digit = time - time[0], np.arange(len(time)), _last_digit(time)
    steps = np.diff(time)
    # With the interval in the header, a column too coarse to tell samples apart does no harm.
    is_coarse = stated is not None and digit > stated
    if len(backwards := np.flatnonzero(steps < 0 if is_coarse else steps <= 0)):
        message = _(
            "Line %(line)s: the time does not increase. Export one record, with enough decimals to tell "
            "its samples apart."
        )
        raise FileError(message % {"line": lines[backwards[0] + 1]})
    if not is_coarse:
        gaps = np.flatnonzero(steps > 1.5 * np.median(steps))
        if 0 < len(gaps) < _RARE * len(steps):
            raise _uneven_error(lines[gaps[0] + 1])

    def explains(interval: float) -> bool:
        return bool(np.ptp(time - interval * index) <= 1.05 * digit + _JITTER * interval)

    if stated and is_coarse and explains(stated):
        return stated
    centred = index - index.mean()
    fitted = float(centred @ time / (centred @ centred))
    if not explains(fitted):
        raise _uneven_error(lines[np.abs(steps - fitted).argmax() + 1])
    if stated and abs(fitted / stated - 1) > _STATED_WITHIN:
        raise FileError(_("The time column does not agree with the sampling interval in the header."))
    return fitted


def _uneven_error(line: int) -> FileError:
    message = _("Line %(line)s: the samples are not evenly spaced in time. Export a part without gaps.")
    return FileError(message % {"line": line})


def _last_digit(time: NDArray[np.float64]) -> float:
    """Return the place to which the column is rounded at its end, where significant digits are coarsest."""
    end = time[-1000:]
    for places in range(10):
        scaled = end * 10.0**places
        if np.abs(scaled - scaled.round()).max() < 1e-4 and (scaled.round().any() or not end.any()):
            return 10.0**-places
    return 0.0
