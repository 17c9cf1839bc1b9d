"""The command line starts here, as `manage.py` in a checkout and as `forcelab` once installed."""

import os
import secrets
import sys

from django.core.management import execute_from_command_line

from labsite.datadir import data_dir


def main() -> None:
    """Prepare the environment that the command needs, and run it."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
    command = sys.argv[1:2]
    if command in (["evaluate"], ["validate"]):
        # They store nothing, so they should not leave a data folder behind either.
        os.environ.setdefault("FORCELAB_SECRET_KEY", secrets.token_urlsafe())
    if command == ["serve"] and "--demo" in sys.argv:
        # Settings are read before the command runs, and a demo must never touch real records.
        os.environ.update(FORCELAB_DATA_DIR=str(data_dir() / "demo"), DATABASE_URL="", REDIS_URL="")
    execute_from_command_line()
