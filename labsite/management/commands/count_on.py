from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from certificates.services.numbers import count_on
from laboratory import numbering
from laboratory.models import Laboratory


class Command(BaseCommand):
    help = "After a restore, pass over the numbers of certificates that were issued after the backup."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("last", type=int, help="the count of the last one issued: 42 for FL-2030-0042")

    def handle(self, *args: Any, last: int, **options: Any) -> None:
        if not 0 < last <= 10**8:
            raise CommandError("Give a count from 1 to 100000000.")
        pattern, today = Laboratory.current().number_pattern, timezone.localdate()
        last = count_on(numbering.series(pattern, today), last)
        self.stdout.write(f"The next certificate is {numbering.number(pattern, today, last + 1)}.")
