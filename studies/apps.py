from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "studies"

    def ready(self) -> None:
        from budgets.reports import REPORTS
        from studies.report import StudyReport

        REPORTS["in-use"] = StudyReport
