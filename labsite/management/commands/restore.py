from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connection
from django.utils import timezone

from certificates.models import Certificate, NumberCounter
from certificates.services.numbers import count_on
from laboratory.backup import BackupError, back_up, holds_records, restore


def _last_counts() -> dict[str, int]:
    """Return the last count of each series of certificate numbers, if the database has its tables."""
    if NumberCounter._meta.db_table not in connection.introspection.table_names():
        return {}
    return dict(NumberCounter.objects.values_list("series", "last"))


class Command(BaseCommand):
    help = "Fill the configured database from a backup, and verify it. Stop the server and the workers first."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--replace", action="store_true", help="replace what the database holds, after backing that up"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        try:
            occupied = holds_records()
            counted = _last_counts()
        except DatabaseError as error:
            raise CommandError(
                f"The database cannot be opened: {error}. Nothing was changed. "
                "If it is a damaged SQLite file, move it away first."
            ) from None
        if occupied and not replace:
            raise CommandError(
                "This database holds records. Nothing was changed. To replace them, add --replace."
            )
        try:
            rows = restore(file, self._back_up_present_records)
        except BackupError as error:
            raise CommandError(str(error)) from None
        except OSError as error:
            raise CommandError(f"{error.filename or file}: {error.strerror}.") from None
        self.stdout.write(f"Rows restored: {rows}.")
        # The replaced records' certificates are with the customers, so their numbers stay taken.
        restored = _last_counts()
        for series, last in counted.items():
            if last > restored.get(series, 0):
                self.stdout.write(f"{series} goes on after {count_on(series, last)}, as before the restore.")
        if newest := Certificate.objects.first():
            self.stdout.write(f"The newest certificate is {newest}. If later ones were issued, run count_on.")
        call_command("verify", stdout=self.stdout)

    def _back_up_present_records(self) -> None:
        """Back up the records that the restore is about to replace."""
        if holds_records():
            kept = settings.DATA_DIR / f"before-restore-{timezone.now():%Y%m%d-%H%M%S}.zip"
            back_up(kept)
            self.stdout.write(f"What the database held is in {kept}.")
