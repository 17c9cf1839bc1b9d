"""This module tells whether a calibration fits a type sample (DKD-R 3-3, Appendix C).

A sample holds for one type, design, nominal force, machine, direction, range and set of steps.
"""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from apriori.earlier_runs import EarlierRun, run_of, runs_in
from apriori.models import Characteristic, Specimen, TypeSample
from calibrations.models import InstrumentType
from certificates.models import Certificate
from forcemath.steps import index_of, is_same
from forcemath.type_sample.document import folded
from laboratory.errors import invalid


def nominal_newtons(instrument_type: InstrumentType) -> float:
    return instrument_type.nominal_in("N")


def same_steps(forces: Sequence[float], others: Sequence[float]) -> bool:
    return len(forces) == len(others) and all(map(is_same, forces, others))


def type_changed(sample: TypeSample, instrument_type: InstrumentType) -> bool:
    """Tell whether the type's design or nominal force has changed. Filling in the design is no change."""
    same_design = folded(sample.design) in ("", folded(instrument_type.design))
    return not same_design or not is_same(sample.nominal_newtons, nominal_newtons(instrument_type))


def misfits(
    sample: TypeSample, instrument_type: InstrumentType, machine: int | None, direction: str
) -> Iterator[str]:
    """Yield the reasons why a calibration's type, machine or direction does not fit the sample."""
    if instrument_type.pk != sample.instrument_type_id:
        yield _("The sample is of another type: %(type)s.") % {"type": sample.instrument_type}
    elif type_changed(sample, instrument_type):
        yield _("The sample is of another design or nominal force. The type’s record has changed.")
    if machine != sample.machine_id:
        yield _("The sample is for another machine: %(machine)s.") % {"machine": sample.machine}
    if direction != sample.direction:
        yield _("The sample is for the other direction of force.")


def specimen_from(sample: TypeSample, certificate: Certificate) -> Specimen:
    """Return an unsaved specimen, or raise `ValidationError` with each reason why the certificate is none."""
    run = run_of(certificate, sample.direction, full=True)
    if reasons := list(_refusals(sample, certificate, run)):
        raise invalid(("certificate", reason) for reason in reasons)
    assert run is not None
    resolution = run.document["resolution"]
    return Specimen(
        sample=sample,
        certificate=certificate,
        serial=certificate.content["instrument"]["serial"],
        origin=certificate.number,
        resolution=run.evidence.specimen_resolution(run.result, resolution, sample.force_unit),
        **{f"{name}_pct": run.evidence.specimen_values(run.result, name) for name in Characteristic.values},
    )


def _refusals(sample: TypeSample, certificate: Certificate, run: EarlierRun | None) -> Iterator[str]:
    if not certificate.valid:
        yield _("This certificate has already been withdrawn or replaced.")
    if run is None:
        if run_of(certificate, sample.direction):
            yield _("A specimen needs a calibration by sequence A or ISO 376, in three mounting positions.")
        else:
            yield _("The sample is for the other direction of force.")
        return
    yield from _run_misfits(sample, run)
    if not same_steps(run.evidence.forces(run.result, sample.force_unit), sample.forces):
        yield _("The sample needs the force steps %(steps)s.") % {"steps": sample.steps}


def _run_misfits(sample: TypeSample, run: EarlierRun) -> Iterator[str]:
    """Yield a run's misfits, judging its type as the certificate states it: the record can be edited."""
    stated = run.certificate.content["instrument"]["type"]
    then = InstrumentType(
        **{name: stated[name] for name in ("id", "nominal_force", "force_unit")},
        design=stated["design"] or sample.design,
    )
    machine = None if run.content.get("second_machine") else run.content["machine"]["id"]
    return misfits(sample, then, machine, sample.direction)


def worst_values(sample: TypeSample, certificate: Certificate, characteristic: str) -> list[float | None]:
    """Return the certificate's worst value at each of the sample's steps, from runs over the same range.

    A run with a step more, or one before an adjustment, is no specimen, but it is evidence all the same.
    """
    worst: list[float | None] = [None] * len(sample.forces)
    for run in runs_in(certificate, sample.direction, full=True):
        forces = run.evidence.forces(run.result, sample.force_unit)
        if is_same(forces[-1], sample.forces[-1]) and not any(_run_misfits(sample, run)):
            values = run.evidence.specimen_values(run.result, characteristic) or [None] * len(forces)
            for force, value in zip(forces, values, strict=True):
                if value is not None and (step := index_of(force, sample.forces)) is not None:
                    worst[step] = max(value, worst[step] or 0)
    return worst
