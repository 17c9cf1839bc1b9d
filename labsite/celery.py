import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
app = Celery("forcelab")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()  # For every thread of the web server, not only the one that imports this.
app.autodiscover_tasks()
