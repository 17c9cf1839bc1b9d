"""This runs the parts named, or all, each on a fresh copy of the demo in a PostgreSQL of its own."""

import os
import sys
import tempfile
from importlib import import_module

import django

from tests.processes import PostgreSQL

PARTS = ("engine", "sizes", "live", "issuing", "lists", "workers", "history")
# These need no database, and their figures belong to the methods' pages, so they run only when named.
SIMULATIONS = ("slips", "sinusoidal")


def main(parts: list[str]) -> None:
    known = (*PARTS, *SIMULATIONS)
    if unknown := set(parts) - set(known):
        sys.exit(f"There is no part {', '.join(sorted(unknown))}. Choose from {', '.join(known)}.")
    for part in (each for each in parts if each in SIMULATIONS):
        import_module(f"benchmarks.{part}").main()
    if on_the_demo := [part for part in parts if part in PARTS]:
        with_database(on_the_demo)


def with_database(parts: list[str]) -> None:
    server = PostgreSQL()
    try:
        server.start()
        with tempfile.TemporaryDirectory() as folder:
            os.environ.update(
                DJANGO_SETTINGS_MODULE="labsite.settings",
                FORCELAB_DATA_DIR=folder,
                FORCELAB_HTTPS="false",
                FORCELAB_LANGUAGE="en",
                DATABASE_URL=server.url,
                REDIS_URL="",
            )
            django.setup()
            for part in parts:
                import_module(f"benchmarks.{part}").main()
    finally:
        server.remove()


main(sys.argv[1:] or list(PARTS))
