"""These services evaluate a run, and tell whether a budget still belongs to it."""

from typing import Any

from django.db import transaction

import forcemath
from budgets.models import Budget
from calibrations.models import Run, Status
from calibrations.services.bench import unread_problems
from calibrations.services.calibrations import lock_for_change
from calibrations.services.runs import unsuitable
from calibrations.setup import EXPECTATIONS, setup_of
from forcemath.rulings import LATEST_EDITION
from laboratory.errors import invalid
from laboratory.models import User
from laboratory.services import audit, jobs, records


def problems(run: Run) -> list[tuple[str, str]]:
    """Return the problems that keep the run from being evaluated, each with its field."""
    procedure = setup_of(run)
    found = [*unread_problems(run), *unsuitable(run), *procedure.refused_sources(run)]
    try:
        forcemath.evaluate(procedure.document_of(run))
    except forcemath.InvalidDocument as error:
        # To the engine, unreadable text and a force outside the machine's range are just missing values.
        explained = {field for field, _message in found}
        found += [each for each in procedure.run_problems(error.problems) if each[0] not in explained]
    return found


def is_current(budget: Budget) -> bool:
    """Tell whether the budget is still the run's. It goes stale when run, equipment or engine change.

    An issued budget never does, and one under review stays under the rulings that it was submitted with.
    """
    run = budget.run
    if run.calibration.status == Status.ISSUED:
        return budget == run.budgets.all()[0]
    then = {name: value for name, value in budget.document.items() if name not in EXPECTATIONS}
    now = _document_of(run)
    if run.calibration.status == Status.SUBMITTED and budget.has_earlier_rulings:
        return all(now.get(name) == value for name, value in then.items() if name != "rulings")
    return not run.unread and budget.engine_version in ("", forcemath.__version__) and then == now


def _document_of(run: Run) -> dict[str, Any]:
    return {"rulings": LATEST_EDITION, **setup_of(run).document_of(run)}


def current_budget(run: Run) -> Budget | None:
    """Return the run's latest budget unless it is stale. It may still be waiting for its result."""
    latest = run.budgets.select_related("job").first()
    return latest if latest and is_current(latest) else None


@transaction.atomic
def request_budget(actor: User, run: Run) -> Budget:
    """Refuse bad input at once, or start a job for the run's budget. An unchanged run keeps its budget."""
    run.calibration = lock_for_change(actor, run.calibration_id)
    records.lock(run)
    if found := problems(run):
        raise invalid(found)
    budget = current_budget(run)
    if budget is None or budget.job.failed:
        document = _document_of(run) | setup_of(run).expectations(run)
        budget = Budget.objects.create(run=run, document=document, job=jobs.start(actor, "budget"))
        audit.created(actor, budget)
    return budget
