from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import connection

from budgets.models import Budget
from certificates import verification
from certificates.models import Certificate, ChainLink
from laboratory.snapshot import snapshot


class Command(BaseCommand):
    help = "Check the hash chain over all certificates, and recompute every budget from its frozen input."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--head", default="", help="a head noted earlier, which the chain must still hold"
        )

    def handle(self, *args: Any, head: str, **options: Any) -> None:
        if ChainLink._meta.db_table not in connection.introspection.table_names():
            raise CommandError(
                "This database holds no laboratory. For the demo, set FORCELAB_DATA_DIR=data/demo."
            )
        with snapshot():  # A certificate that is issued meanwhile is no difference.
            self._verify(head.strip())

    def _verify(self, head: str) -> None:
        """Print each difference and the chain's head, and fail if there is a difference."""
        count = 0
        for difference in verification.of_installation():
            self.stdout.write(difference)
            count += 1
        if head and not ChainLink.objects.filter(hash=head.rpartition(":")[2].lower()).exists():
            self.stdout.write(f"The chain does not hold the head {head}.")
            count += 1
        budgets = Budget.objects.filter(result__isnull=False).count()
        self.stdout.write(
            f"Certificates checked: {Certificate.objects.count()}. Budgets recomputed: {budgets}."
        )
        self.stdout.write(f"Head of the chain: {ChainLink.objects.last() or 'none yet'}")
        if count:
            raise CommandError(f"Differences found: {count}.")
