"""This module holds the base of the sinusoidal report, which its sections are built from."""

from typing import Any

from budgets.report import Report
from procedures.sinusoidal.sections.columns import quotient


class SinusoidalFigures(Report):
    def __init__(self, document: dict[str, Any], result: Any) -> None:
        super().__init__(document, result)
        self.loads, self.reading_unit = result["loads"], result["signal_unit"]
        self.unit = quotient(self.reading_unit, "N")
        self.cmc_pct = document.get("cmc_pct") or 0.0

    def of_loads(self, key: str) -> list[Any]:
        return [load[key] for load in self.loads]
