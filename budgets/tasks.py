from django.db import transaction

import forcemath
from budgets.models import Budget
from calibrations.models import Status
from laboratory.models import Job
from laboratory.services import audit, jobs


@jobs.handler("budget")
def compute_budget(job: Job) -> None:
    # An issued calibration is frozen, even where an earlier budget of it never got its result.
    waiting = Budget.objects.filter(job=job, result__isnull=True).exclude(
        run__calibration__status=Status.ISSUED
    )
    if budget := waiting.first():
        result = forcemath.evaluate(budget.document)
        with transaction.atomic():
            if waiting.select_for_update(of=["self"]).first():
                audit.update(job.requested_by, budget, result=result, engine_version=forcemath.__version__)
