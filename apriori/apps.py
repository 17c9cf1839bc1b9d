from django.apps import AppConfig


class AprioriConfig(AppConfig):
    name = "apriori"

    def ready(self) -> None:
        from apriori import earlier, static_calibration
        from apriori.report import SampleReport
        from apriori.services import impact
        from apriori.sources import verification
        from budgets.reports import REPORTS
        from calibrations import knowledge
        from certificates import signals

        answers = verification.refusals, verification.doubts, earlier.history, static_calibration.nearest
        knowledge.provide(knowledge.Knowledge(*answers))
        REPORTS["type-sample"] = lambda _document, result: SampleReport(result)
        signals.issued.connect(impact.certificate_issued)
        signals.invalidated.connect(impact.certificate_invalidated)
