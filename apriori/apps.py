from django.apps import AppConfig


class AprioriConfig(AppConfig):
    name = "apriori"

    def ready(self) -> None:
        from apriori.services import impact
        from certificates import signals

        signals.issued.connect(impact.certificate_issued)
        signals.invalidated.connect(impact.certificate_invalidated)
