"""The models look procedures up here. The `procedures` package registers them when the site starts."""

from typing import Any, Protocol

from django_stubs_ext import StrOrPromise

# The API has promised this procedure to a calibration that names none.
DEFAULT_PROCEDURE = "dkd-r-3-3"


class RunProcedure(Protocol):
    """This is the part of `calibrations.setup.Setup` that models use. All other code calls `setup_of`."""

    @property
    def title(self) -> StrOrPromise: ...

    def label(self, run: Any) -> str: ...

    def named_readings(self, method: dict[str, Any], readings: dict[str, Any]) -> dict[str, Any]: ...

    def apriori_needed(self, run: Any) -> tuple[str, ...] | None: ...


RUN_PROCEDURES: dict[str, RunProcedure] = {}


def procedure_choices() -> list[tuple[str, StrOrPromise]]:
    """List the procedures for a choice field. As a function, it spares a new procedure a migration."""
    return [(name, each.title) for name, each in RUN_PROCEDURES.items()]
