"""Specimens, limits, and what calls a limit into question."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction

from apriori.models import Impact, Limit, Specimen
from apriori.services import limits
from apriori.services.choice import choose_best
from apriori.services.samples import save_sample
from apriori.services.specimens import offers, save_specimen
from apriori.tasks import compute_limit
from calibrations.services import register
from certificates.services import amendment
from laboratory.errors import Conflict
from labsite.demo.simulation import Transducer
from tests.apriori.records import SMALL, by_hand, full_calibration, reduced_run, release, released, sample
from tests.lab import FORCES, refused


def take(lab, of, certificate):
    return save_specimen(lab.technician, Specimen(sample=of, certificate=certificate))


@pytest.mark.parametrize(
    ("misfit", "reason"),
    [
        (lambda lab: full_calibration(lab, "9", direction="tension"), "other direction"),
        (
            lambda lab: full_calibration(lab, "9", forces=[10, 20, 30, 40, 50]),
            "needs the force steps 20; 40; 60; 80; 100 kN",
        ),
        (lambda lab: full_calibration(lab, "9", forces=SMALL, machine=lab.deadweight), "another machine"),
        (
            lambda lab: full_calibration(
                lab, lab.instrument(lab.instrument_type("T-100", 200), "9", lab.works)
            ),
            "another type",
        ),
        (lambda lab: lab.issued("B"), "sequence A or ISO 376"),
        (lambda lab: amendment.withdraw(lab.manager, lab.issued(), "Wrong"), "withdrawn"),
    ],
)
def test_a_specimen_that_does_not_fit_is_refused_with_the_reason(lab, misfit, reason):
    with pytest.raises(ValidationError, match=reason):
        take(lab, sample(lab), misfit(lab))


def test_a_sample_keeps_to_the_design_and_steps_that_it_started_with(lab):
    lab.kind.design = "Column"
    register.save(lab.technician, lab.kind)
    of = sample(lab)
    with pytest.raises(ValidationError, match="already has this type"):
        sample(lab, force_unit="N", forces=[20_000, 40_000, 60_000, 80_000, 100_000])
    by_hand(lab, of, "1", 0.01)
    of.direction = "tension"
    with pytest.raises(ValidationError, match="Start another sample"):
        save_sample(lab.technician, of)
    of.refresh_from_db()
    column = lab.issued()
    lab.kind.design = "Shear web"
    register.save(lab.technician, lab.kind)
    for unlike in ((of, lab.issued()), (sample(lab), column)):
        with pytest.raises(ValidationError, match="design or nominal force"):
            take(lab, *unlike)


def test_an_instrument_counts_once_and_excluding_it_takes_a_reason(lab):
    of, older, newer = sample(lab), *(full_calibration(lab, lab.transducer, days) for days in (400, 30))
    first = take(lab, of, older)
    assert "An instrument counts once" in offers(of)[0].refusals[0]
    with pytest.raises(ValidationError, match="counts once"):
        by_hand(lab, of, " 0042", 0.01)
    by_hand(lab, of, "42", 0.01)
    first.exclusion_reason = " "
    assert save_specimen(lab.technician, first).counted
    first.exclusion_reason = "It was repaired since."
    assert save_specimen(lab.manager, first).excluded_by == lab.manager
    assert take(lab, of, newer).counted
    with pytest.raises(Conflict, match="needs 3"):
        limits.derive(lab.technician, of)


def test_a_release_is_the_quality_managers_and_of_the_specimens_that_were_seen(lab):
    of = sample(lab)
    for serial in "123":
        by_hand(lab, of, serial, 0.01, batch="one")
    (limit,) = limits.derive(lab.technician, of)
    compute_limit(limit.job)
    with pytest.raises(PermissionDenied):
        limits.release(lab.technician, limit, "of_reading", "Fine.")
    with pytest.raises(ValidationError) as error:  # They come from a single batch.
        limits.release(lab.manager, limit, "of_reading")
    assert refused(error) == {"note"}
    by_hand(lab, of, "4", 0.01)
    with pytest.raises(Conflict, match="have changed"):
        limits.release(lab.manager, limit, "of_reading", "Fine.")


@pytest.mark.main_job
def test_a_released_version_never_changes(lab, browse):
    first = released(lab)
    with pytest.raises(Conflict):
        limits.release(lab.manager, first, "step_by_step", "Rather this.")
    with pytest.raises(IntegrityError), transaction.atomic():
        Limit.objects.update(kind="step_by_step")
    specimen = first.sample.specimens.get(serial="2")
    specimen.reproducibility_pct = [0.001] * 5
    with pytest.raises(ValidationError, match="A released limit rests on this"):
        save_specimen(lab.technician, specimen)
    by_hand(lab, first.sample, "4", 0.01)
    second = release(lab, first.sample)
    # t falls from 4.303 to 3.182.
    for limit, figure, state in ((first, "0.04303 %", "Superseded"), (second, "0.03183 %", "Released")):
        page = browse(lab.reader).get(limit.get_absolute_url()).text
        assert figure in page
        assert f">{state}</span> </h1>" in page


def test_an_issued_calibration_above_the_limit_tells_the_quality_manager(lab, browse, api):
    limit = released(lab)
    relied = lab.issue(choose_best(lab.technician, reduced_run(lab)).calibration)
    full_calibration(lab, "fine", rotation=9e-4)  # w_rot = 0.042 %
    assert not Impact.objects.exists()
    full_calibration(lab, "poor", rotation=10e-4)  # w_rot = 0.047 %
    manager = browse(lab.manager)
    assert "Instrument poor exceeds the limit at 20; 40; 60; 80; 100 kN." in manager.get("/").text
    assert relied.number in manager.get(limit.get_absolute_url()).text
    (impact,) = api(lab.reader).get("/api/v1/impacts/?open=true").json()["results"]
    manager.post(f"/impacts/{impact['id']}/acknowledge/", {"note": "It had been dropped."})
    assert "exceeds" not in manager.get("/").text
    assert "It had been dropped." in manager.get("/impacts/").text


def test_so_does_a_specimen_by_hand_and_a_calibration_that_was_left_out_before_the_release(lab):
    full_calibration(lab, "left out", rotation=20e-4)
    by_hand(lab, released(lab).sample, "typed", 0.05)
    assert {each.serial for each in Impact.objects.all()} == {"left out", "typed"}


@pytest.mark.parametrize("corrected", [False, True])
def test_and_a_specimen_that_loses_its_certificate(lab, corrected):
    of, certificates = sample(lab), [full_calibration(lab, serial) for serial in "123"]
    for certificate in certificates:
        take(lab, of, certificate)
    limit = release(lab, of)
    if corrected:
        lab.issue(amendment.open_correction(lab.technician, certificates[1], "A reading was wrong."))
    else:
        amendment.withdraw(lab.manager, certificates[1], "It was mounted askew.")
    assert [(each.limit, each.cause, each.serial) for each in Impact.objects.all()] == [
        (limit, "withdrawn", "2")
    ]
    assert [each.counted for each in Specimen.objects.all()] == [True, False, True]
    assert [each.refusals for each in offers(of)] == [[]] * corrected


def test_a_run_with_a_step_more_or_before_an_adjustment_is_evidence_too(lab):
    released(lab)
    full_calibration(lab, "six steps", rotation=5e-3, forces=[10, *FORCES])
    adjusted = lab.open(lab.instrument(lab.kind, "adjusted", lab.works), 1)
    lab.measured_run(calibration=adjusted, readings=Transducer(2, 5, rotation=5e-3).readings("A", FORCES, 1))
    lab.issued(calibration=adjusted, stage="as_left")
    assert {each.serial: each.forces for each in Impact.objects.all()} == {
        "six steps": FORCES,
        "adjusted": FORCES,
    }
