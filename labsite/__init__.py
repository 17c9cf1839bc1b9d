"""This package wires the apps together: settings, URLs, Celery, the command line and the dashboard."""
