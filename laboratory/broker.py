"""This module names the job queues, and tracks through Redis whether workers serve them."""

import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from django.conf import settings
from redis import Redis, RedisError

# Budgets have a queue of their own, so that long renders do not hold them up.
QUICK, LONG = "celery", "long"
QUICK_KINDS = ("budget", "limit")
# With no broker, these get a thread, so that the page which started one can show its progress.
LENGTHY_KINDS = ("history",)

BEAT_SECONDS = 2
MISSED_BEATS = 10


def queue_of(kind: str) -> str:
    return QUICK if kind in QUICK_KINDS else LONG


@cache
def _client(url: str) -> Redis:
    return Redis.from_url(url, socket_connect_timeout=1, socket_timeout=1, retry=None)


def status() -> dict[str, str]:
    """Return the state of broker and workers: `ok`, `down`, or `none` if jobs run in the server itself."""
    if not settings.CELERY_BROKER_URL:
        return {"broker": "none", "workers": "none"}
    try:
        served = _client(settings.CELERY_BROKER_URL).exists(*map(_key, (QUICK, LONG)))
    except RedisError:
        return {"broker": "down", "workers": "down"}
    return {"broker": "ok", "workers": "ok" if served == 2 else "down"}


def announce(queues: Iterable[str]) -> None:
    """Keep telling Redis that this worker serves the queues, so that no page has to wait for a ping."""

    def beat(keys: list[str]) -> None:
        while True:
            with suppress(RedisError):
                for key in keys:
                    _client(settings.CELERY_BROKER_URL).set(key, 1, ex=BEAT_SECONDS * MISSED_BEATS)
            time.sleep(BEAT_SECONDS)

    threading.Thread(target=beat, args=[list(map(_key, queues))], daemon=True).start()


def _key(queue: str) -> str:
    return f"forcelab.worker.{queue}"
