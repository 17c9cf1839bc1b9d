from django.db import transaction

from laboratory.models import Job
from laboratory.services import audit, jobs
from studies.models import MonteCarloCheck
from studies.services.checks import simulated


@jobs.handler("monte-carlo")
def compute_check(job: Job) -> None:
    waiting = MonteCarloCheck.objects.filter(job=job, result__isnull=True)
    if check := waiting.first():
        result = simulated(check, job.report)
        with transaction.atomic():
            if waiting.select_for_update().first():
                audit.update(job.requested_by, check, result=result)
