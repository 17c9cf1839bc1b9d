from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from laboratory.backup import BackupError, back_up, holds_records, restore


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
        if holds_records() and not replace:
            raise CommandError(
                "This database holds records. Nothing was changed. To replace them, add --replace."
            )
        try:
            rows = restore(file, self._keep_present_records)
        except BackupError as error:
            raise CommandError(str(error)) from None
        except OSError as error:
            raise CommandError(f"{error.filename or file}: {error.strerror}.") from None
        self.stdout.write(f"Rows restored: {rows}.")
        call_command("verify", stdout=self.stdout)

    def _keep_present_records(self) -> None:
        if holds_records():
            kept = settings.DATA_DIR / f"before-restore-{timezone.now():%Y%m%d-%H%M%S}.zip"
            back_up(kept)
            self.stdout.write(f"What the database held is in {kept}.")
