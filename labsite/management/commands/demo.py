import secrets
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError

from calibrations.models import Customer, Machine
from laboratory.models import Laboratory, User
from labsite import demo


class Command(BaseCommand):
    help = "Fill an empty installation with worked examples, and print its logins."

    def handle(self, *args: Any, **options: Any) -> None:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        call_command("migrate", verbosity=0)
        kept = settings.DATA_DIR / "demo-password"
        if not (User.objects.exists() or Customer.objects.exists() or Machine.objects.exists()):
            self.stdout.write("Working out the examples and their certificates …")
            self.stdout.flush()
            kept.touch(mode=0o600)
            kept.write_text(secrets.token_hex(6))
            demo.fill(kept.read_text())
        elif not (kept.exists() and Laboratory.current().name == demo.NAME):
            raise CommandError("This installation holds records. The demo fills only an empty one.")
        self.stdout.write(f"Logins: {', '.join(demo.ACCOUNTS)}\nPassword: {kept.read_text()}")
