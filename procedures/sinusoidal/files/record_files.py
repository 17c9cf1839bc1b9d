"""This module turns a time record into one row of a load mass's amplitudes, or of its sweep."""

from collections.abc import Callable
from math import hypot
from statistics import fmean
from typing import Any

from django.utils.translation import gettext as _

from calibrations.models import Run, Upload
from forcemath.rounding import plain, significant
from laboratory.wording import shown
from procedures.sinusoidal.files.time_records import RecordColumns, read_time_record
from procedures.sinusoidal.readings import MAX_SCAN_POINTS, Row
from worksheets import FileError
from worksheets.numbers import decimal_string

OPTIONS = ("time", "signal", "accelerations", "table", "time_unit", "acceleration_unit")
DIGITS = 7
# The clocks of generator and recorder differ by less than this.
CLOCKS = 1e-4


def read(run: Run, upload: Upload, content: bytes, progress: Callable[[float], None]) -> dict[str, Any]:
    """Fit a time record, and return its row with notes and warnings. Raise `FileError` if it is unfit."""
    chosen = {name: value for name, value in upload.options.items() if name in OPTIONS}
    columns = RecordColumns(**chosen | {"accelerations": tuple(chosen.get("accelerations", ()))})
    point = read_time_record(content, upload.file.name, run.reading_unit, columns, progress)
    notes, acceleration = point["notes"], fmean(point["accelerations"])
    if upload.table == "sweep":
        if not point["table_acceleration"]:
            raise FileError(_("A sweep needs the table’s acceleration. Choose its column."), option="table")
        ratio = _text(acceleration / point["table_acceleration"])
        row: Row = {"load": upload.load, "frequency": _text(point["frequency"]), "ratio": ratio}
        return {"rows": [row], "notes": notes}
    if len(point["accelerations"]) > MAX_SCAN_POINTS:
        message = _("Choose at most %(count)s scan points.") % {"count": MAX_SCAN_POINTS}
        raise FileError(message, option="accelerations")
    of_acceleration = hypot(*point["accelerations_u"]) / sum(point["accelerations"])
    fit_pct = 100 * hypot(point["signal_u"] / point["signal"], of_acceleration)
    warnings = []
    if fit_pct > run.method["random_standard_pct"]:
        warning = _(
            "The sine fit alone is uncertain by %(fit)s %%, more than the set-up’s random uncertainty."
        )
        warnings.append(warning % {"fit": shown(significant(fit_pct, 2))})
    row = {
        "load": upload.load,
        "frequency": _nominal_frequency(point["frequency"]),
        "signal": _text(point["signal"]),
        "accelerations": [_text(each) for each in point["accelerations"]],
        "k_corr": None,
    }
    fitted = _("The fitted frequency is %(frequency)s Hz.") % {"frequency": shown(_text(point["frequency"]))}
    return {"rows": [row], "notes": [fitted, *notes], "warnings": warnings}


def _text(value: float) -> str:
    return decimal_string(significant(value, DIGITS))


def _nominal_frequency(frequency: float) -> str:
    """Return the frequency that was set: a fitted 100.002 Hz must not fall beyond a limit of 100 Hz."""
    nominal = float(significant(frequency, 4))
    return plain(nominal) if abs(frequency / nominal - 1) <= CLOCKS else _text(frequency)
