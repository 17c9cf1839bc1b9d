"""What the services need to know of a procedure. A new procedure adds one entry."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from calibrations.dkd33 import document as dkd33
from calibrations.models import Calibration, Run
from forcemath import Problem

Problems = Iterable[tuple[str, str]]


@dataclass(frozen=True)
class Procedure:
    clean: Callable[[Run], None]
    setup_problems: Callable[[Run], Problems]
    document_of: Callable[[Run], dict[str, Any]]
    refused_sources: Callable[[Run], Problems]
    run_problems: Callable[[Iterable[Problem]], Problems]
    missing_in_run: Callable[[Run], Problems]
    missing_in_calibration: Callable[[Calibration, Iterable[Run]], Problems]


PROCEDURES = {
    "dkd-r-3-3": Procedure(
        clean=dkd33.clean,
        setup_problems=dkd33.setup_problems,
        document_of=dkd33.document_with_history,
        refused_sources=dkd33.refused_sources,
        run_problems=dkd33.run_problems,
        missing_in_run=dkd33.missing_statements,
        missing_in_calibration=dkd33.missing_chain,
    )
}


def procedure_of(calibration: Calibration) -> Procedure:
    return PROCEDURES[calibration.procedure]
