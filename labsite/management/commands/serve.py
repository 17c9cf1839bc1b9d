"""The `serve` command serves Forcelab from one process, with Waitress."""

import logging
import threading
import time
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from django.urls import reverse
from waitress import create_server

from laboratory.models import User
from laboratory.services import jobs
from labsite import first_start
from labsite.demo.installation import install
from labsite.demo_progress import progress
from labsite.management.progress_command import ProgressCommand
from procedures.sinusoidal.files.uploads import MAX_UPLOAD_BYTES
from worksheets import MAX_BYTES

logger = logging.getLogger(__name__)


class Command(ProgressCommand):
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
        # 0.0.0.0 stands for every address of this machine, and a browser cannot visit it.
        url = f"http://{'127.0.0.1' if host == '0.0.0.0' else host}:{port}"
        # The server gets a thread, so that Ctrl-C or an error in making the demo ends the whole command.
        serving = threading.Thread(target=server.run, daemon=True)
        try:
            (self._start_demo if demo else self._start)(serving, url)
            threading.Thread(target=_resume_jobs, daemon=True).start()
            serving.join()
        except KeyboardInterrupt:
            server.task_dispatcher.shutdown()  # It lets the requests under way finish.

    def _start(self, serving: threading.Thread, url: str) -> None:
        """Migrate the database, and only then begin to serve."""
        call_command("migrate", verbosity=0)
        if not User.objects.exists():
            path = reverse("first-account", args=[first_start.key()])
            self.write(f"There is no account yet. Begin at {url}{path}")
        serving.start()
        self.write(f"Forcelab is at {url}/")

    def _start_demo(self, serving: threading.Thread, url: str) -> None:
        """Serve a waiting page at once, and the laboratory as soon as the demo's records are there."""

        def open_laboratory() -> None:
            progress.closed = False
            self.write(f"Forcelab is at {url}/")

        progress.closed = True
        serving.start()
        self.write(f"The demo is starting at {url}/")
        call_command("migrate", verbosity=0)
        install(url, self.write, open_laboratory)
        self.write("The demo is complete.")


def _resume_jobs() -> None:
    """Keep starting again the jobs that a stopped process or an emptied broker has left."""
    while True:
        try:
            close_old_connections()
            jobs.requeue_stale()
        except Exception:
            logger.exception("Could not look for stale jobs")
        time.sleep(settings.JOB_PATIENCE.total_seconds() / 4)
