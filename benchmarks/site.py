"""These helpers give a benchmark the demo in a database of its own, and a logged-in client."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from unittest.mock import patch

from django.core.management import call_command
from django.db import connection
from django.test import Client

from laboratory.models import User
from laboratory.services import jobs
from labsite.demo.examples import fill
from tests.lab import PASSWORD


def use(name: str) -> None:
    connection.close()
    connection.settings_dict["NAME"] = name


def copy(name: str, template: str) -> None:
    use("postgres")
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    use(name)


@contextmanager
def jobs_held_back() -> Iterator[None]:
    """Keep new jobs from starting, so that each runs only where it is timed."""
    with patch.object(jobs, "_dispatch"):
        yield


@cache
def _demo() -> str:
    copy("demo", "template1")
    call_command("migrate", verbosity=0)
    with jobs_held_back():
        fill(PASSWORD, "http://127.0.0.1:8000")
    return "demo"


def fresh_demo(name: str) -> None:
    copy(name, _demo())


def client_of(username: str) -> Client:
    client = Client(headers={"Host": "localhost"})
    client.force_login(User.objects.get(username=username))
    return client
