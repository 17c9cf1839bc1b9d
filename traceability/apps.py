from django.apps import AppConfig


class TraceabilityConfig(AppConfig):
    name = "traceability"

    def ready(self) -> None:
        from budgets.reports import REPORTS
        from traceability.reports import MACHINE_REPORTS

        REPORTS.update(MACHINE_REPORTS)
