import secrets
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError

from calibrations.models import Customer, Machine
from certificates.seal import is_configured, key_file
from laboratory.models import Laboratory, User
from labsite import demo
from labsite.demo import seal


class Command(BaseCommand):
    help = "Fill an empty installation with worked examples, and print its logins."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--url", default="http://127.0.0.1:8000", help="where its QR codes lead")

    def handle(self, *args: Any, url: str, **options: Any) -> None:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        call_command("migrate", verbosity=0)
        kept = settings.DATA_DIR / "demo-password"
        if not (User.objects.exists() or Customer.objects.exists() or Machine.objects.exists()):
            self.stdout.write("Working out the examples and their certificates …")
            self.stdout.flush()
            kept.touch(mode=0o600)
            kept.write_text(secrets.token_hex(6))
            if not is_configured():
                seal.make_test_key(key_file())
                self.stdout.write(
                    f"PDFs are sealed with a self-signed test key, which proves nothing: {key_file()}"
                )
            demo.fill(kept.read_text(), url)
        elif not (kept.exists() and Laboratory.current().name == demo.NAME):
            raise CommandError("This installation holds records. The demo fills only an empty one.")
        self.stdout.write(f"Logins: {', '.join(demo.ACCOUNTS)}\nPassword: {kept.read_text()}")
