"""Force standards, the runs that use them, and the chain."""

from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError

from budgets.services import problems
from calibrations.models import ForceStandard, Run
from calibrations.readings import cells, put
from calibrations.services.runs import save_run
from certificates import verification
from certificates.services import amendment
from laboratory.errors import Conflict
from labsite.demo import chain
from tests.lab import refused
from tests.traceability.records import ANNEX_B, outside_standard
from tests.web import form_errors, problem_fields
from traceability.services import studies
from traceability.services.standards import delete_standard, save_standard


def expanded(budget):
    return [step["expanded_pct"] for step in budget.result["steps"]]


def test_an_outside_standard_gives_annex_b_in_whatever_unit_it_was_entered(lab):
    in_newtons = {
        "polynomial": [-0.0001, 0.100101742e-3, 1.89394e-13],
        "uncertainty_line": {"slope": 0.0009182, "intercept": 3.4687, "minimum": 6.433},
        "lowest_force": 2000,
        "highest_force": 20_000,
        "classes": [{"name": "0.5", "lowest_force": 2000}],
    }
    budget = lab.evaluate(chain.annex_b(lab, outside_standard(lab, in_newtons, force_unit="N")))
    assert expanded(budget) == pytest.approx(ANNEX_B["expect"]["steps.*.expanded_pct"]["value"], abs=0.004)
    assert budget.result["machine_class"] == "3"  # Its residual indication is 0.3 %.


@pytest.mark.parametrize(
    ("details", "calibration", "words"),
    [
        ({"direction": "tension"}, {}, "other direction"),
        ({"reading_unit": "V"}, {}, "in V"),
        ({}, {"lowest_force": 4}, "outside this standard’s range"),
    ],
)
def test_a_standard_that_does_not_fit_is_refused(lab, details, calibration, words):
    with pytest.raises(ValidationError, match=words) as error:
        chain.annex_b(lab, outside_standard(lab, calibration, **details))
    assert refused(error) == {"method.standards.0"}


def test_a_standard_that_expires_later_stops_the_evaluation_and_cannot_be_deleted(lab):
    standard = outside_standard(lab)
    run = chain.annex_b(lab, standard)
    standard.valid_until = run.calibration.calibrated_on - timedelta(1)
    save_standard(lab.manager, standard)
    assert problems(run) == [("method.standards.0", "The date of calibration is outside its validity.")]
    with pytest.raises(Conflict):
        delete_standard(lab.manager, standard)


def test_the_drift_is_the_largest_change_between_adjacent_calibrations(lab):
    with pytest.raises(ValidationError) as error:
        outside_standard(lab, drift_pct=None)
    assert refused(error) == {"drift_pct"}
    record = None
    for days, slope in ((900, 0.1), (600, 0.1002), (300, 0.10025)):
        dates = {"valid_from": lab.today - timedelta(days), "valid_until": lab.today + timedelta(310 - days)}
        record = outside_standard(lab, {"polynomial": [0, slope]}, previous=record, drift_pct=0.01, **dates)
    assert record.counted_drift_pct == pytest.approx(0.2)


def test_our_certificates_bring_their_figures_and_their_drift(lab, browse):
    first = chain.annex_a(lab, days_ago=400)
    lab.issue(first.calibration)
    readings = first.readings
    for field, value in cells(readings).items():
        if value and ("up" in field or "down" in field):
            put(readings, field, f"{float(value) * 1.0005:.8f}")
    again = lab.open(first.calibration.instrument, 10, procedure="iso-376")
    lab.set_up(again, machine=lab.deadweight, method=first.method, readings=readings, zero_signal="0.01")
    # Adjusted back, it looks as it did a year ago. It has drifted all the same.
    adjusted = Run.objects.get(pk=first.pk).readings
    lab.set_up(
        again,
        stage="as_left",
        machine=lab.deadweight,
        method=first.method,
        readings=adjusted,
        zero_signal="0",
    )
    dates = {"valid_until": lab.today + timedelta(30)}
    standard = save_standard(
        lab.manager, ForceStandard(certificate=lab.issue(again), direction="compression", **dates)
    )
    assert standard.history_drift_pct == pytest.approx(0.05, abs=1e-5)
    assert standard.calibration["polynomial"][1] == pytest.approx(0.1001017, abs=6e-8)
    assert standard.calibration["calibrated_at_temperature"] == 21
    assert standard.name in browse(lab.reader).get("/").text


def test_the_chain_runs_up_to_the_outside_certificate_and_shows_a_withdrawal(lab, api, browse):
    study = studies.release(lab.manager, chain.study(lab, lab.deadweight, chain.deadweight_budget(), 30))
    ours = lab.issue(chain.annex_a(lab).calibration)
    standard = chain.own_standard(lab, ours)
    run = chain.annex_b(lab, standard)
    certificate = lab.issue(run.calibration)
    assert list(verification.of_certificate(certificate)) == []

    answer = api(lab.reader).get(f"/api/v1/certificates/{certificate.pk}/chain/").json()
    links = [answer["runs"][0]]
    while links[-1]["above"]:
        (above,) = links[-1]["above"]
        links.append(above)
    assert [(each["kind"], each["id"], each["uncertainty"]) for each in links[1:]] == [
        ("standard", standard.pk, "0.013 % … 0.032 %"),
        ("certificate", ours.pk, "0.011 % … 0.032 %"),
        ("machine", lab.deadweight.pk, "0.002 %"),
        ("study", study.pk, "0.0020 %"),
        ("outside", None, ""),
    ]
    assert (answer["intact"], links[1]["valid_until"]) == (True, standard.valid_until.isoformat())

    # The figures of its certificate.
    assert "0.00919 % · " in browse(lab.reader).get(standard.get_absolute_url()).text

    amendment.withdraw(lab.manager, ours, "Wrong weights.")
    assert ForceStandard.objects.get().description.endswith(f"{ours.number} (Withdrawn)")
    assert 'class="chip withdrawn"' in browse(lab.reader).get("/standards/").text
    assert "no longer valid" in browse(lab.reader).get(f"/certificates/{certificate.pk}/chain/").text
    copy = amendment.open_correction(lab.technician, certificate, "A typo.").runs.get()
    with pytest.raises(ValidationError, match="withdrawn or replaced"):
        save_run(lab.technician, copy)


def test_only_an_iso_376_certificate_with_an_equation_makes_a_standard(lab, api):
    given = {
        "certificate": lab.issued().pk,
        "direction": "compression",
        "valid_until": "2099-01-01",
        "drift_pct": 1,
    }
    answer = api(lab.manager).post("/api/v1/standards/", given)
    assert problem_fields(answer) == ["certificate"]
    given["certificate"] = lab.issue(chain.annex_a(lab).calibration).pk
    made = api(lab.manager).post("/api/v1/standards/", given).json()
    assert made["calibration"]["uncertainty_line"]["minimum"] == pytest.approx(0.00064, abs=5e-6)
    changed = api(lab.manager).patch(f"/api/v1/standards/{made['id']}/", {"force_unit": "N"})
    assert problem_fields(changed) == ["force_unit"]


def test_the_form_of_an_outside_standard_keeps_what_was_typed(lab, browse):
    typed = {
        "name": "Ring",
        "direction": "tension",
        "traceability": "Certificate 5",
        "valid_from": "2020-01-01",
        "valid_until": "2022-03-01",
        "force_unit": "kN",
        "reading_unit": "mV/V",
        "calibration.lowest_force": "5",
        "calibration.highest_force": "50",
        "calibration.polynomial": "0; 0,04; 1e-7",
        "calibration.calibrated_at_temperature": "21",
        "calibration.temperature_coefficient_pct_per_k": "0.002",
        "slope_pct": "0.05",
        "calibration.uncertainty_line.intercept": "0",
        "class_1": "10",
        "drift_pct": "0.03",
    }
    page = browse(lab.manager)
    assert (
        "does not grow steadily"
        in page.post("/standards/new/", typed | {"calibration.polynomial": "0; 1; -0.02"}).text
    )
    for field, text in (
        ("calibration.polynomial", "0.04; 1e-7; 1e-10"),
        ("class_2", "10000"),
        ("class_0", "0.01"),
    ):
        assert list(form_errors(page.post("/standards/new/", typed | {field: text}))) == [field]
    address = page.post("/standards/new/", typed).url
    stated = ForceStandard.objects.get().calibration
    assert (stated["polynomial"], stated["uncertainty_line"]["slope"]) == ([0, 0.04, 1e-7], 0.0005)
    assert stated["classes"] == [{"name": "0.5", "lowest_force": 10}]
    assert 'name="slope_pct" value="0.05"' in page.get(f"{address}edit/").text
