"""This module holds the base of the commands that report their progress while they run."""

from django.core.management.base import BaseCommand


class ProgressCommand(BaseCommand):
    def write(self, line: str) -> None:
        """Print a line at once, even into a pipe."""
        self.stdout.write(line)
        self.stdout.flush()
