from importlib import import_module

from django.apps import AppConfig


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        import_module("labsite.celery")
        from procedures import PROCEDURES  # It builds on the models, which are loaded only now.

        for procedure in PROCEDURES:
            procedure.install()
