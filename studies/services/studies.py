"""Evaluating, saving and deleting studies."""

from typing import Any

from django.utils.translation import gettext as _

import forcemath
from laboratory.errors import invalid, refused_under, require
from laboratory.models import User
from laboratory.services import records
from studies.models import Study
from studies.starting_run import StartingRun, run_of

# The document's groups, and how deep what is given in them merges with what the records suggest.
GROUPS = {"conditions": 2, "effects": 1, "terms": 1}


def evaluate_study(study: Study) -> Study:
    """Completes its document from its certificate, and gives it its result. Nothing is stored."""
    if not isinstance(study.document, dict):
        raise invalid([("document", _("Give an object with named fields."))])
    document: dict[str, Any] = {"procedure": "in-use"} | study.document
    if document["procedure"] != "in-use":
        raise invalid([("document.procedure", _("A study’s procedure is in-use."))])
    if run := stated_run(study):
        study.direction, study.stage = run.direction, run.stage
        document = _settled(run, _suggested(run, document) if study.pk is None else document)
    with refused_under("document"):
        study.result = forcemath.evaluate(document)
    study.document = document | {group: _pruned(document[group]) for group in GROUPS if group in document}
    return study


def save_study(actor: User, study: Study) -> Study:
    require(actor.may_calibrate)
    return records.save(actor, evaluate_study(study))


def delete_study(actor: User, study: Study) -> None:
    require(actor.may_calibrate)
    records.delete(actor, study)


def stated_run(study: Study) -> StartingRun | None:
    if study.certificate is None:
        return None
    if run := run_of(study.certificate, study.direction, study.stage):
        return run
    raise invalid([("direction", _("Name one of this certificate’s runs that a study can start from."))])


def _settled(run: StartingRun, document: dict[str, Any]) -> dict[str, Any]:
    """A study that cites a certificate must use that certificate's figures."""
    settled = run.settled()
    if changed := [name for name, value in settled.items() if _differs(document.get(name, value), value)]:
        message = _("The certificate settles this. Leave it out.")
        raise invalid((f"document.{name}", message) for name in changed)
    return document | settled


def _differs(given: Any, settled: Any) -> bool:
    """A saved study lacks the fields that a later release has added."""
    if isinstance(given, dict) and isinstance(settled, dict):
        given = settled | given
    return bool(given != settled)


def _suggested(run: StartingRun, document: dict[str, Any]) -> dict[str, Any]:
    """A new study takes what it leaves out from the records; a null declines it."""
    suggested = run.suggested()
    merged = suggested | document
    for group, depth in GROUPS.items():
        merged[group] = _merged(suggested[group], document.get(group, {}), depth)
    return merged


def _merged(suggested: Any, given: Any, depth: int) -> Any:
    if not (depth and isinstance(suggested, dict) and isinstance(given, dict)):
        return given
    return suggested | {name: _merged(suggested.get(name), each, depth - 1) for name, each in given.items()}


def _pruned(group: dict[str, Any]) -> dict[str, Any]:
    inner = {name: _pruned(each) if isinstance(each, dict) else each for name, each in group.items()}
    return {name: each for name, each in inner.items() if each not in (None, {})}
