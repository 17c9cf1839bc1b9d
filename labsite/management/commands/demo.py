"""The `demo` command fills the configured database with the demo."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command

from labsite.demo.installation import install
from labsite.management.progress_command import ProgressCommand


class Command(ProgressCommand):
    help = "Fill an empty installation with worked examples, and print its logins."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--url", default="http://127.0.0.1:8000", help="where its QR codes lead")

    def handle(self, *args: Any, url: str, **options: Any) -> None:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        call_command("migrate", verbosity=0)
        install(url, self.write)
