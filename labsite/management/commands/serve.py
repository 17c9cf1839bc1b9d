import logging
import threading
import time
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from django.urls import reverse
from waitress import create_server

from calibrations.files import MAX_BYTES
from laboratory.models import User
from laboratory.services import jobs
from labsite import first_start
from procedures.sinusoidal.files.uploads import MAX_UPLOAD_BYTES

logger = logging.getLogger(__name__)


class Command(BaseCommand):
    help = "Bring the database up to date and serve Forcelab."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--demo", action="store_true", help="serve worked examples, from a folder of their own"
        )
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")

    def handle(self, *args: Any, demo: bool, host: str, port: int, **options: Any) -> None:
        try:
            server = create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=8,
                # Room above the limit, so that a large file still gets our own explanation.
                max_request_body_size=MAX_UPLOAD_BYTES + MAX_BYTES,
                # Waitress would otherwise drop the header by which the proxy reports HTTPS.
                clear_untrusted_proxy_headers=not settings.SECURE_PROXY_SSL_HEADER,
            )
        except (OSError, ValueError, OverflowError) as error:
            raise CommandError(f"Cannot listen on {host}:{port}: {error}. Choose another --port.") from None
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        call_command("migrate", verbosity=0)
        # An address that stands for all of them is none to visit.
        url = f"http://{'127.0.0.1' if host == '0.0.0.0' else host}:{port}"
        if demo:
            call_command("demo", url=url, stdout=self.stdout)
        elif not User.objects.exists():
            path = reverse("first-account", args=[first_start.key()])
            self.stdout.write(f"There is no account yet. Begin at {url}{path}")
        threading.Thread(target=_resume_jobs, daemon=True).start()
        self.stdout.write(f"Forcelab is at {url}/")
        self.stdout.flush()
        server.run()


def _resume_jobs() -> None:
    """Picks up what a stopped process or an emptied broker has left."""
    while True:
        try:
            close_old_connections()
            jobs.requeue_stale()
        except Exception:
            logger.exception("Could not look for stale jobs")
        time.sleep(settings.JOB_PATIENCE.total_seconds() / 4)
