"""Pausing Python's garbage collector."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that keeps nearly all its objects to the end, where each search for garbage is wasted."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
