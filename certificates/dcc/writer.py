"""This module declares what a procedure gives for the DCC. The writer `sections` suits any report."""

from collections.abc import Iterator
from typing import Any, Protocol

from certificates.dcc.elements import Element


class DccWriter(Protocol):
    """A writer makes a run's own elements of the DCC. Each function takes its procedure's report."""

    def method(self, report: Any) -> Element:
        """Return the `usedMethod` of a run."""

    def results(self, report: Any) -> Iterator[Element]:
        """Yield each `result` of a run."""

    def statements(self, report: Any) -> Iterator[Element]:
        """Yield the `metaData` that only this procedure states."""


DCC_WRITERS: dict[str, DccWriter] = {}
