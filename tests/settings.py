"""The product's settings, kept away from any real data."""

import atexit
import os
import shutil
import tempfile
from datetime import UTC, datetime

_folder = tempfile.mkdtemp(prefix="forcelab-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ.update(
    FORCELAB_DATA_DIR=_folder,
    DATABASE_URL=os.environ.get("TEST_DATABASE_URL", ""),
    REDIS_URL="",
    FORCELAB_HTTPS="false",
    FORCELAB_LANGUAGE="en",
    # Tests compare dates with the day on which they began, so midnight must not fall into a run.
    FORCELAB_TIME_ZONE="UTC" if datetime.now(UTC).hour < 23 else "Etc/GMT+12",
)

from labsite.settings import *  # noqa: E402, F403
from labsite.settings import DATABASES  # noqa: E402

if not os.environ["DATABASE_URL"]:
    # A file, as in use: the live server and workers open connections of their own.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
    # No test cuts the power, so no commit need wait for the disk.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
