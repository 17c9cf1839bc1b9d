from django.db import transaction

import forcemath
from apriori.models import Limit
from laboratory.models import Job
from laboratory.services import audit, jobs


@jobs.handler("limit")
def compute_limit(job: Job) -> None:
    waiting = Limit.objects.filter(job=job, result__isnull=True)
    if limit := waiting.first():
        result = forcemath.evaluate(limit.document)
        with transaction.atomic():
            if waiting.select_for_update().first():
                audit.update(job.requested_by, limit, result=result)
