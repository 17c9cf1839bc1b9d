"""This module lists a run's warnings. The technician answers those about a reading, the reviewer all."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import forcemath
from budgets.models import Budget
from budgets.places import Place, in_run
from calibrations.models import Run, Status
from calibrations.readings import reading_at
from calibrations.setup import EXPECTATIONS, setup_of
from forcemath.messages import Finding


@dataclass(frozen=True)
class RunWarning:
    run: Run
    name: str
    """A reviewer accepts the warning by this name, which is the same in every language."""
    finding: Finding
    field: str
    place: Place
    is_reading: bool

    def __str__(self) -> str:
        return f"{self.where}: {self.place.message}"

    @property
    def where(self) -> str:
        """Name the run, and the reading or value in it if the warning concerns one."""
        return ": ".join(filter(None, (str(self.run), self.place.label)))

    @property
    def kept(self) -> dict[str, str] | None:
        """Return the technician's answer to a marked reading, with its `reason` and `by`."""
        return self.run.kept_readings.get(self.field)

    @property
    def needs_reason(self) -> bool:
        return self.is_reading and not self.kept


def warnings_of(budget: Budget) -> list[RunWarning]:
    """List the warnings of a run's current budget, each with the place on the pages that it concerns."""
    run = budget.run
    findings = [each for each in _findings(budget) if each["severity"] == "warning"]
    problems = setup_of(run).finding_messages(findings)
    readings = {field for field, _message in problems if reading_at(run.readings, field)}
    # Other fields, such as `cycles`, stand for the whole run and have no place of their own.
    with_place = readings | {field for field, _message in problems if field.startswith("method.apriori.")}
    places = in_run(run, [(field if field in with_place else "", message) for field, message in problems])
    warnings, seen = [], Counter[str]()
    for finding, (field, _message), place in zip(findings, problems, places, strict=True):
        name = f"runs.{run.pk}.{finding['code']}.{finding['field']}".rstrip(".")
        seen[name] += 1
        name += f"#{seen[name]}" if seen[name] > 1 else ""
        warnings.append(RunWarning(run, name, finding, field, place, field in readings))
    return warnings


def _findings(budget: Budget) -> list[Finding]:
    """Return the findings as of today, since checks and records may be newer than an open run's budget."""
    run = budget.run
    result: Any = budget.result
    if run.calibration.status == Status.ISSUED:
        return list(result["findings"])
    document = {name: value for name, value in budget.engine_input.items() if name not in EXPECTATIONS}
    document |= setup_of(run).expectations(run)
    if document != budget.document:
        with suppress(forcemath.InvalidDocument):  # Then the stored findings are all that is known.
            result = forcemath.evaluate(document)
    return [*result["findings"], *setup_of(run).doubts(run)]
