"""These classes let the command line read a file's readings into a document, without a stored run."""

from collections.abc import Container
from dataclasses import dataclass
from typing import Any

from django.core.management.base import CommandError

from forcemath.schema import LARGEST
from worksheets import FileReadings, Options, Reader


@dataclass(frozen=True)
class DocumentFile:
    """Holds a file and the document that its readings are meant for. The document is not checked yet."""

    document: dict[str, Any]
    content: bytes
    name: str
    options: Options

    def setting(self, name: str, choices: Container[str] | None = None, default: str = "") -> str:
        """Return a text field of the document that the reader needs, and refuse to go on without it."""
        value = self.document.get(name, default)
        if not isinstance(value, str) or not value or (choices and value not in choices):
            raise CommandError(f"To read a file, the document needs a valid {name}.")
        return value

    @property
    def forces(self) -> list[str]:
        """Return the document's steps if they are sound. The engine names any other afterwards."""
        forces = self.document.get("forces")
        return (
            list(map(str, sorted(forces)))
            if isinstance(forces, list) and all(map(is_positive, forces))
            else []
        )

    def read_with(self, reader: Reader) -> FileReadings:
        return reader.read_file(self.content, self.name, self.options)


def is_positive(value: Any) -> bool:
    return type(value) in (int, float) and 0 < value <= LARGEST


@dataclass(frozen=True)
class DocumentReadings(FileReadings):
    """Holds a file's `readings` as fields of a document. `replaces_own` says that it had some already."""

    replaces_own: bool
