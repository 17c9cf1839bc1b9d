from django.apps import AppConfig


class AprioriConfig(AppConfig):
    name = "apriori"

    def ready(self) -> None:
        from apriori import earlier, floor, static_calibration
        from apriori.report import SampleReport
        from apriori.services import impact
        from apriori.sources import verification
        from budgets.reports import REPORTS
        from calibrations import knowledge
        from certificates import signals

        knowledge.provide(
            knowledge.Knowledge(
                refusals=verification.refusals,
                doubts=verification.doubts,
                history=earlier.history,
                last_run=earlier.last_run,
                floor=floor.floor,
                static_calibration=static_calibration.nearest,
            )
        )
        REPORTS["type-sample"] = lambda _document, result: SampleReport(result)
        signals.issued.connect(impact.certificate_issued)
        signals.invalidated.connect(impact.certificate_invalidated)
