"""This module names the columns of a load mass's tables, and locates a field of the readings in them."""

from dataclasses import dataclass
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from calibrations.models import Run
from procedures.sinusoidal.readings import GROUPS, Load, Row
from worksheets.named_columns import NamedColumn

FREQUENCY = NamedColumn("frequency", _("Frequency"), "Hz")
RATIO = NamedColumn("ratio", _("Ratio of the accelerations"))
K_CORR = NamedColumn("k_corr", "K_corr", required=False)
TITLES = {"points": _("Amplitudes"), "sweep": _("Resonance sweep")}
LABELS = {"frequency": FREQUENCY.label, "signal": _("Signal"), "accelerations": _("Acceleration")}
LABELS |= {"k_corr": K_CORR.label, "ratio": RATIO.label}


def columns(run: Run, table: str, rows: list[Row]) -> list[NamedColumn]:
    """Return the set-up's columns, and any others that `rows` need, so that no stored value is hidden."""
    if table == "sweep":
        return [FREQUENCY, RATIO]
    scans = max([run.method.get("scan_points", 1), *(len(row["accelerations"]) for row in rows)])
    corrected = run.method.get("k_corr_by_frequency") or any(row.get("k_corr") for row in rows)
    accelerations = []
    for at in range(scans):
        label = (
            format_lazy("{} {}", LABELS["accelerations"], at + 1) if scans > 1 else LABELS["accelerations"]
        )
        accelerations.append(NamedColumn(f"accelerations.{at}", label, "m/s²", required=not at))
    signal = NamedColumn("signal", LABELS["signal"], run.reading_unit.replace("{", "{{").replace("}", "}}"))
    return [FREQUENCY, signal, *accelerations, *([K_CORR] if corrected else [])]


@dataclass(frozen=True)
class TablePlace:
    load: Load
    table: str
    cell: str

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (str(self.load), str(TITLES[self.table]), self.cell)))


def place_of(method: dict[str, Any], field: str) -> TablePlace | None:
    """Return the load mass, table and cell of a field such as `readings.loads.0.points.3.signal`."""
    match field.split("."):
        case ["readings", group, index, table, *rest] if group in GROUPS and table in TITLES:
            load = Load(group, int(index), method[group][int(index)])
            cell = [f"{_('Row')} {int(rest[0]) + 1}"] if rest else []
            return TablePlace(load, table, ", ".join([*cell, *(str(LABELS[key]) for key in rest[1:2])]))
    return None
