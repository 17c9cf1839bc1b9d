import forcemath
from budgets.models import Budget
from laboratory.models import Job
from laboratory.services import jobs


@jobs.handler("budget")
def compute_budget(job: Job) -> None:
    waiting = Budget.objects.filter(job=job, result__isnull=True)
    if budget := waiting.first():
        waiting.update(result=forcemath.evaluate(budget.document), engine_version=forcemath.__version__)
