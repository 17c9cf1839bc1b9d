from django.apps import AppConfig


class AprioriConfig(AppConfig):
    name = "apriori"

    def ready(self) -> None:
        from apriori import earlier
        from apriori.report import SampleReport
        from apriori.services import impact
        from apriori.sources import verification
        from budgets.reports import REPORTS
        from calibrations import knowledge
        from certificates import signals

        knowledge.provide(knowledge.Knowledge(verification.refusals, verification.doubts, earlier.history))
        REPORTS["type-sample"] = lambda _document, result: SampleReport(result)
        signals.issued.connect(impact.certificate_issued)
        signals.invalidated.connect(impact.certificate_invalidated)
