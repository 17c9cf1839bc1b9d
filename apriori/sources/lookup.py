"""This module finds the records that could give a run an a priori value, or says why they cannot."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from apriori.earlier_runs import earlier_runs
from apriori.fit import misfits
from apriori.models import DataSheetValue, Limit
from apriori.report import rounded_limit
from calibrations.models import Directions, Run
from forcemath import InvalidDocument
from forcemath.dkd33.apriori import AprioriValue
from forcemath.rounding import exact, within
from forcemath.type_sample.use import apriori_from_sample
from laboratory.wording import translated


class NotApplicable(Exception):
    """A source does not apply to the run. The exception's text gives the reason."""


@dataclass(frozen=True)
class Source:
    """A source is a record with the a priori value that it gives, or with the `refusal` why it gives none."""

    record: str
    reference: str
    url: str
    value: dict[str, Any] = field(default_factory=dict)
    refusal: str = ""
    questioned: bool = False
    """The limit has an impact that no quality manager has acknowledged."""

    @property
    def apriori_value(self) -> AprioriValue:
        fields = {name: part for name, part in self.value.items() if name != "given_as"}
        return AprioriValue.model_validate(fields)


def sources(run: Run, name: str) -> list[Source]:
    return [source for find in FINDERS.values() for source in find(run, name)]


def source_named(run: Run, name: str, record: str, reference: str = "") -> Source:
    """Return the run's source with this record, or raise `NotApplicable` with the reason."""
    find = FINDERS.get(record.partition(":")[0])
    source = next((each for each in find(run, name) if each.record == record), None) if find else None
    if source is None:
        message = _(
            "%(record)s is no source for this run: it is no longer valid, is not the latest full "
            "calibration, or is of another instrument. Choose the source again."
        )
        raise NotApplicable(message % {"record": reference or record[:100]})
    if source.refusal:
        raise NotApplicable(f"{source.reference}: {source.refusal}")
    return source


def _source(record: str, reference: str, url: str, give: Callable[[], dict[str, Any]], **more: Any) -> Source:
    try:
        value = give()
    except NotApplicable as refusal:
        return Source(record, reference, url, refusal=str(refusal))
    except InvalidDocument as error:
        return Source(record, reference, url, refusal=translated(error.problems[0].message))
    value["value_pct"] = _each(value["value_pct"], lambda pct: rounded_limit(pct).rounded)
    for key in value.keys() & {"full_scale", "machine_expanded_pct"}:
        value[key] = _each(value[key], exact)
    return Source(record, reference, url, value | {"record": record, "reference": reference}, **more)


def _each(value: Any, rounded: Callable[[float], Any]) -> Any:
    return [float(rounded(each)) for each in value] if isinstance(value, list) else float(rounded(value))


def _limits(run: Run, name: str) -> Iterator[Source]:
    limits = Limit.objects.filter(
        sample__instrument_type=run.calibration.instrument.type_id, characteristic=name, number__isnull=False
    )
    for limit in limits.select_related("sample", "withdrawal").prefetch_related("sample__limits"):
        questioned = limit.impacts.filter(acknowledged_at__isnull=True).exists()
        give = partial(_from_limit, run, limit)
        yield _source(limit.record, str(limit), limit.get_absolute_url(), give, questioned=questioned)


def _from_limit(run: Run, limit: Any) -> dict[str, Any]:
    if limit.state == Limit.State.WITHDRAWN:
        raise NotApplicable(_("It has been withdrawn."))
    if limit.state == Limit.State.SUPERSEDED and not _corrects_a_use_of(run, limit):
        raise NotApplicable(_("It has been superseded by %(limit)s.") % {"limit": limit.successor})
    if reasons := list(
        misfits(limit.sample, run.calibration.instrument.type, run.only_machine_id, run.direction)
    ):
        raise NotApplicable(" ".join(reasons))
    return apriori_from_sample(limit.result, limit.kind, run.forces, run.force_unit)


def _corrects_a_use_of(run: Run, limit: Limit) -> bool:
    """Tell whether the run corrects a certificate that cites the limit: fixing a typo must not change W."""
    return limit.relied_on_by().filter(correction__calibration=run.calibration_id or 0).exists()


def _previous_calibrations(run: Run, name: str) -> Iterator[Source]:
    """Yield full calibrations back to the first that applies, so no older one is picked for better values."""
    for earlier in earlier_runs(run, full=True):
        give = partial(earlier.evidence.apriori, earlier.result, name, run.forces, run.force_unit)
        certificate = earlier.certificate
        source = _source(certificate.record, certificate.number, certificate.get_absolute_url(), give)
        yield source
        if not source.refusal:
            return


def _data_sheets(run: Run, name: str) -> Iterator[Source]:
    for value in run.calibration.instrument.type.data_sheet_values.filter(characteristic=name):
        give = partial(from_data_sheet, run, value)
        yield _source(value.record, value.document, value.get_absolute_url(), give)


def from_data_sheet(run: Run, value: DataSheetValue) -> dict[str, Any]:
    kind = value.instrument_type
    nominal_force = kind.nominal_in(run.force_unit)
    if value.withdrawn:
        raise NotApplicable(_("It has been withdrawn."))
    if value.directions not in (Directions.BOTH, run.direction):
        raise NotApplicable(_("It holds for the other direction of force."))
    if not within(max(run.forces), nominal_force):
        raise NotApplicable(_("A data sheet holds only up to the nominal force."))
    return (
        {"source": value.source, "value_pct": value.value_pct}
        | ({"given_as": value.given_as} if value.given_as else {})
        | ({"full_scale": nominal_force} if value.refers_to == "nominal_force" else {})
    )


# The keys are the first part of a record's name, in the order of Table 10.
FINDERS: dict[str, Callable[[Run, str], Iterator[Source]]] = {
    "limit": _limits,
    "certificate": _previous_calibrations,
    "data-sheet": _data_sheets,
}
