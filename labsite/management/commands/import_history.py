import time
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management.base import CommandError
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from calibrations.models import Run, SavedMapping
from imports.history import report
from imports.models import HistoryImport, Outcome
from imports.services import history
from imports.vocabulary import LABELS
from laboratory.errors import problems_of
from laboratory.exports import download
from laboratory.models import User
from labsite.management.progress_command import ProgressCommand

POLL_SECONDS = 0.2


class Command(ProgressCommand):
    help = (
        "Import a folder of old workbooks of one layout as history, and compare the results with theirs. "
        "The exit status is 2 unless every file agrees."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="its subfolders are read too")
        parser.add_argument(
            "--pattern", type=int, required=True, metavar="RUN", help="the run with the set-up"
        )
        parser.add_argument("--user", required=True, help="the user name that the audit trail gives")
        parser.add_argument("--mapping", metavar="NAME", help="a saved mapping, if the layout is not clear")
        parser.add_argument(
            "--place",
            action="append",
            default=[],
            metavar="KEY=PLACE",
            help=f"a label or cell, or nothing to drop a proposal. Keys: {', '.join(LABELS)}",
        )
        parser.add_argument("--tolerance", type=float, metavar="PCT", help="in %% of each figure")
        parser.add_argument("--date-order", choices=HistoryImport.DateOrder.values, default="")
        parser.add_argument("--register", action="store_true", help="register unknown instruments")
        parser.add_argument(
            "--export", type=Path, metavar="FILE", help="write the comparison as .xlsx or .csv"
        )

    def handle(self, *args: Any, export: Path | None, **options: Any) -> None:
        if export and (
            export.suffix not in (".xlsx", ".csv") or export.exists() or not export.parent.is_dir()
        ):
            raise CommandError("--export: Name a new .xlsx or .csv file in a folder that exists.")
        user = _one(User.objects.filter(username=options["user"], is_active=True), "--user", "active user")
        try:
            batch = self._started(user, options)
            try:
                self._follow(batch)
            except KeyboardInterrupt:
                message = (
                    f"Stopped. The server or a worker goes on with {batch}, at {batch.get_absolute_url()}."
                )
                raise CommandError(message) from None
            for problem in history.register_instruments(user, batch) if options["register"] else ():
                self.write(problem)
            if export:
                export.write_bytes(download(report.sheets_of(batch), "", export.suffix[1:]).content)
        except ValidationError as error:
            lines = (f"{field.replace('places.', '--place ')}: {text}" for field, text in problems_of(error))
            raise CommandError("\n".join(lines)) from None
        except (PermissionDenied, OSError) as error:
            raise CommandError(str(error)) from None
        self._sum_up(batch)

    def _started(self, user: User, options: dict[str, Any]) -> HistoryImport:
        """Store the folder's workbooks, print their places, and start the job that reads them."""
        folder, name = options["folder"], options["mapping"]
        if not folder.is_dir():
            raise CommandError(f"{folder} is no folder.")
        if not all("=" in each for each in options["place"]):
            raise CommandError("--place: Give a key and a place, such as serial=B3.")
        pattern = _one(Run.objects.filter(pk=options["pattern"]), "--pattern", "run")
        mapping = _one(SavedMapping.objects.filter(name=name), "--mapping", "saved mapping") if name else None
        paths = sorted(
            path for path in folder.rglob("*") if path.is_file() and history.is_workbook(path.name)
        )
        history.check_sizes([(path.name, path.stat().st_size) for path in paths])
        files = ((path.relative_to(folder).as_posix(), path.read_bytes()) for path in paths)
        batch = history.create(user, pattern, mapping, files)
        places = batch.places | dict(each.split("=", 1) for each in options["place"])
        batch.places = {key: place for key, place in places.items() if place}
        batch.tolerance_pct, batch.date_order = options["tolerance"], options["date_order"]
        for key, place in batch.places.items():
            self.write(f"{key}={place}")
        try:
            return history.start(user, batch)
        except ValidationError:
            history.remove(user, HistoryImport.objects.get(pk=batch.pk))
            raise

    def _follow(self, batch: HistoryImport) -> None:
        """Show the job's progress until it has ended, in this process or in a worker."""
        job, total = batch.job, batch.files.count()
        assert job is not None
        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with Progress(*columns, console=Console(stderr=True)) as progress:
            task = progress.add_task("Reading", total=total)
            while job.pending:
                time.sleep(POLL_SECONDS)
                job.refresh_from_db()
                progress.update(task, completed=total - batch.counts[Outcome.WAITING])
        if job.failed:
            raise CommandError(f"{job.error}\nTry again at {batch.get_absolute_url()}.")

    def _sum_up(self, batch: HistoryImport) -> None:
        """Print each file that does not agree or has a warning, and then the counts."""
        for file in batch.files.defer("document", "result", "mapping"):
            if file.differing:
                figures = f"{file.differing} of {len(file.comparison)} figures"
                self.write(f"{file.name}: Differs. {figures}: {', '.join(file.differing_quantities)}.")
            elif file.warnings or file.outcome != Outcome.AGREES:
                self.write(f"{file.name}: {file.get_outcome_display()}.")
            for warning in file.warnings:
                self.write(f"  {warning}")
        counts = ", ".join(f"{Outcome(key).label}: {count}" for key, count in batch.counts.items() if count)
        self.write(f"{batch}, at {batch.get_absolute_url()}. {counts}.")
        if count_of_files := history.unattached(batch).count():
            self.write(f"Files whose instrument is not registered: {count_of_files}.")
        if batch.files.exclude(outcome=Outcome.AGREES).exists():
            raise CommandError("Not every file agrees.", returncode=2)


def _one(records: Any, flag: str, what: str) -> Any:
    """Return the record that a flag names, or refuse the flag."""
    if (record := records.first()) is None:
        raise CommandError(f"{flag}: There is no such {what}.")
    return record
