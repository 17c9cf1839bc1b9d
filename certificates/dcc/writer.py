"""What this app asks of a procedure for the DCC. The module `sections` is a writer that suits any report."""

from collections.abc import Iterator
from typing import Any, Protocol

from certificates.dcc.elements import Element


class DccWriter(Protocol):
    """Each function takes the report of the writer's own procedure."""

    def method(self, report: Any) -> Element:
        """Return the `usedMethod` of a run."""

    def results(self, report: Any) -> Iterator[Element]:
        """Yield each `result` of a run."""

    def statements(self, report: Any) -> Iterator[Element]:
        """Yield the `metaData` that only this procedure states."""


DCC_WRITERS: dict[str, DccWriter] = {}
