import forcemath
from budgets.models import Budget
from calibrations.models import Status
from laboratory.models import Job
from laboratory.services import jobs


@jobs.handler("budget")
def compute_budget(job: Job) -> None:
    # An issued calibration is frozen, even where an earlier budget of it never got its result.
    budgets = Budget.objects.exclude(run__calibration__status=Status.ISSUED)
    version = {"engine_version": forcemath.__version__}
    jobs.fill_in(job, budgets, lambda budget: {"result": forcemath.evaluate(budget.engine_input), **version})
