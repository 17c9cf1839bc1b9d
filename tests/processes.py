"""Programs that a test runs, and servers that it starts for itself on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Barrier

from django.conf import settings
from django.db import connection, connections

ROOT = Path(__file__).parent.parent
POSTGRESQL = max(Path("/usr/lib/postgresql").glob("*/bin"), default=None)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.1)
    return result


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def environment(data_dir, **variables):
    """That of a user's shell: the product's own settings, and nothing of the tests'."""
    own = ("DJANGO_", "FORCELAB_", "DATABASE_URL", "REDIS_URL", "CELERY_")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    return inherited | {"FORCELAB_DATA_DIR": str(data_dir)} | variables


def on_test_database(data_dir, **variables):
    database, variables["FORCELAB_TIME_ZONE"] = connection.settings_dict, settings.TIME_ZONE
    if connection.vendor == "postgresql":
        variables["DATABASE_URL"] = f"{os.environ['TEST_DATABASE_URL'].rpartition('/')[0]}/{database['NAME']}"
    elif not (link := Path(data_dir, "forcelab.sqlite3")).exists():
        link.symlink_to(database["NAME"])
    return environment(data_dir, **variables)


@contextmanager
def running(*command, env=None, **options):
    process = subprocess.Popen([str(part) for part in command], env=env, **{"cwd": ROOT} | options)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.communicate(timeout=30)
        except subprocess.TimeoutExpired:
            process.kill()
            process.communicate()


def redis_command(folder, port):
    return ["redis-server", "--bind", "127.0.0.1", "--port", port, "--dir", folder, "--save", ""]


def worker_command(processes):
    alone = ["--without-mingle", "--without-gossip"]
    return [sys.executable, "-m", "celery", "-A", "labsite.celery", "worker", "-c", processes, *alone]


@contextmanager
def redis_server(folder, port):
    with running(*redis_command(folder, port), stdout=subprocess.DEVNULL) as process:
        until(lambda: listens(port))
        yield process


class PostgreSQL:
    def __init__(self):
        self.folder, self.port = Path(tempfile.mkdtemp()), free_port()
        # It refuses to run as root.
        self.owner = {"user": "postgres"} if os.geteuid() == 0 else {}
        if self.owner:
            shutil.chown(self.folder, "postgres")
        self._run("initdb", "-U", "forcelab", "-A", "trust", "-E", "UTF8", "--locale", "C.UTF-8", "--no-sync")
        self.url = f"postgres://forcelab@127.0.0.1:{self.port}/postgres"

    def _run(self, program, *arguments):
        command = [POSTGRESQL / program, "-D", "data", *arguments]
        subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL, **self.owner)

    def start(self):
        self._run(
            "pg_ctl", "-l", "log", "-w", "-o", f"-h 127.0.0.1 -p {self.port} -k {self.folder} -F", "start"
        )

    def stop(self):
        """As in a crash."""
        self._run("pg_ctl", "-m", "immediate", "stop")

    def remove(self):
        with suppress(subprocess.CalledProcessError):
            self.stop()
        shutil.rmtree(self.folder)


def celery_worker(folder, redis_url):
    return running(*worker_command(1), env=on_test_database(folder, REDIS_URL=redis_url))


def python(*arguments, cwd=ROOT, env=None):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)


def manage(data_dir, *arguments, **variables):
    return python("manage.py", *arguments, env=environment(data_dir, **variables))


def succeeded(done):
    """The output of a finished process."""
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr
    return done.stdout


def at_once(*calls):
    """Each in a thread with a database connection of its own. Returns their results, or what they raised."""
    barrier = Barrier(len(calls))

    def call(function):
        barrier.wait()
        try:
            return function()
        except Exception as error:
            return error
        finally:
            connections.close_all()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(call, calls))
