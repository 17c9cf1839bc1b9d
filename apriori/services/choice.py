"""These services record which sources a run takes its a priori values from."""

from collections.abc import Mapping

from django.db import transaction
from django.utils.translation import gettext as _

from apriori.sources.lookup import NotApplicable, source_named
from apriori.sources.ranking import ranking
from calibrations.models import Run
from calibrations.services.calibrations import lock_for_change
from calibrations.services.runs import save_run
from laboratory.errors import invalid
from laboratory.models import User


@transaction.atomic
def choose(actor: User, run: Run, chosen: Mapping[str, str]) -> Run:
    """Give the run the value of the record chosen for each characteristic. Its other values stay."""
    run.calibration = lock_for_change(actor, run.calibration_id)
    values, problems = dict(run.method.get("apriori", {})), []
    for name, record in chosen.items():
        try:
            values[name] = source_named(run, name, record).value
        except NotApplicable as refusal:
            problems.append((name, str(refusal)))
    if problems:
        raise invalid(problems)
    run.method = run.method | ({"apriori": values} if values else {})
    return save_run(actor, run)


@transaction.atomic
def choose_best(actor: User, run: Run) -> Run:
    run.calibration = lock_for_change(actor, run.calibration_id)
    best = {choice.characteristic: choice.best for choice in ranking(run).choices}
    message = _(
        "No source applies. Add a data sheet value, release a type sample’s limit, or measure sequence A."
    )
    if lacking := [name for name, source in best.items() if source is None]:
        raise invalid((name, message) for name in lacking)
    chosen = {name: source.record for name, source in best.items() if source and source.record}
    return choose(actor, run, chosen)
