"""Workers and the web server share this Celery application."""

import os
from typing import Any

from celery import Celery
from celery.signals import worker_ready

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
app = Celery("forcelab")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()  # For every thread of the web server, not only the one that imports this.
app.autodiscover_tasks()


@worker_ready.connect
def announce(sender: Any, **_signal: Any) -> None:
    """Once a worker has started, keep telling the broker which queues it serves."""
    from laboratory import broker  # It needs the settings, which are not read yet when this module is.

    broker.announce(sender.app.amqp.queues.consume_from)
