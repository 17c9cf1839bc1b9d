"""A readings file for a bare document on the command line, where no run says how the file is laid out."""

from collections.abc import Container
from dataclasses import dataclass
from typing import Any

from django.core.management.base import CommandError

from calibrations.files.interface import FileReadings, Options


@dataclass(frozen=True)
class DocumentFile:
    """A file, with the document that its readings are meant for. The document has not been checked yet."""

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


@dataclass(frozen=True)
class DocumentReadings(FileReadings):
    """Here, `readings` are fields of the document. `replaces_own` says that it had readings already."""

    replaces_own: bool
