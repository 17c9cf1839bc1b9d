"""A warning is answered: the technician corrects or keeps a reading, and the reviewer accepts by name."""

import pytest

from budgets.services import current_budget
from calibrations.services import register
from calibrations.services.kept_readings import keep_reading
from calibrations.services.runs import save_run
from certificates.models import Certificate
from certificates.services import review
from certificates.services.readiness import readiness
from laboratory.models import AuditEntry, Laboratory, User
from laboratory.services.users import create_first_administrator
from labsite.demo import chain
from tests.lab import PASSWORD
from tests.web import autosave, problem_fields

CELL = "readings.cycles.2.up.2"
REASON = "Read twice, <b>the same</b>."


@pytest.fixture
def run(lab, blank_pdfs):
    """At 60 kN in X3, 1.23… was typed for 1.21…."""
    run = lab.measured_run()
    run.right = run.readings["cycles"][2]["up"][2]
    run.readings["cycles"][2]["up"][2] = run.right.replace("1.21", "1.23")
    return save_run(lab.technician, run)


def name(run):
    return f"runs.{run.pk}.outlier.cycles.2.up.2"


def trail(run):
    entries = AuditEntry.objects.filter(calibration=run.calibration_id).order_by("id")
    return [(entry.by, change) for entry in entries for change in entry.changes]


def issue(client, calibration, **more):
    sent = {"version": calibration.version, "password": PASSWORD, **more}
    return client.post(f"/api/v1/calibrations/{calibration.pk}/issue/", sent, "json")


def test_at_the_bench_a_reason_is_kept_until_the_reading_changes(lab, run, browse):
    client, typed = browse(lab.technician), run.readings["cycles"][2]["up"][2]
    state = autosave(client, run, {f"kept.{CELL}": REASON}, run.version).json()
    assert (list(state["suspects"]), state["kept"]) == ([CELL], {CELL: REASON})
    state = autosave(client, run, {"humidity_pct": "40"}, state["version"]).json()
    assert state["kept"] == {CELL: REASON}
    state = autosave(client, run, {CELL: run.right}, state["version"]).json()
    assert (state["suspects"], state["kept"]) == ({}, {})
    state = autosave(client, run, {CELL: typed}, state["version"]).json()
    assert (list(state["suspects"]), state["kept"]) == ([CELL], {})

    field, answer = "kept_readings.X3 (F = 60)", f"{typed}: {REASON}"
    assert [each for each in trail(run) if each[1]["field"] == field] == [
        (lab.technician, {"field": field, "old": None, "new": answer}),
        (lab.technician, {"field": field, "old": answer, "new": None}),
    ]


def test_over_rest_a_reading_is_marked_and_kept_and_the_reason_lapses(lab, run, api):
    client, route = api(lab.technician), f"/api/v1/runs/{run.pk}/"
    (marked,) = client.get(f"{route}suspects/").json()
    assert (marked["field"], marked["kept"]) == (CELL, None)
    for field in ("readings.cycles.9.up.0", "cycles.2.up.2", "readings.cycles.2.down.4"):
        assert problem_fields(client.post(f"{route}keep/", {"field": field, "reason": "x"}, "json")) == [
            "field"
        ]
    for reason in (" ", "x" * 501):
        assert problem_fields(client.post(f"{route}keep/", {"field": CELL, "reason": reason}, "json")) == [
            "reason"
        ]
    assert client.post(f"{route}keep/", {"field": CELL, "reason": REASON}, "json").status_code == 200
    assert client.get(f"{route}suspects/").json()[0]["kept"] == {"reason": REASON, "by": "Technician"}
    run.readings["cycles"][2]["up"][2] = "1.24000"
    client.patch(route, {"readings": run.readings}, "json")
    assert client.get(f"{route}suspects/").json()[0]["kept"] is None


def test_a_person_submits_only_once_each_marked_reading_is_answered(lab, run, browse):
    client, calibration = browse(lab.technician), run.calibration
    lab.evaluate(run)
    submit = f"/calibrations/{calibration.pk}/submit/", {"seen_version": calibration.version}
    page = client.post(*submit, follow=True)
    assert "Correct this reading, or keep it with a reason. Compression" in page.text
    assert page.context["calibration"].status == "draft"
    client.post(f"/runs/{run.pk}/keep/", {"field": CELL, "reason": REASON, "seen_version": run.version})
    assert client.post(*submit, follow=True).context["calibration"].status == "submitted"


def test_the_reviewer_sees_the_result_and_accepts_each_warning_by_name(lab, run, browse):
    keep_reading(lab.technician, run, CELL, REASON)
    lab.kind.rated_output = 3
    register.save(lab.technician, lab.kind)
    lab.submit(calibration := run.calibration)
    client, route = browse(lab.manager), f"/calibrations/{calibration.pk}/"
    page = client.get(f"{route}review/").text
    for shown in ("X3 at 60 kN", "Read twice, &lt;b&gt;", "from the data sheet’s", "deviation.svg", "Result"):
        assert shown in page
    names = [name(run), f"runs.{run.pk}.sensitivity_far_from_data_sheet"]
    sent = {"seen_version": calibration.version, "password": PASSWORD}
    for ticked in ([], names[:1]):
        page = client.post(f"{route}issue/", sent | {"acknowledged": ticked}).text
        assert page.count("This warning has not been accepted.") == 2 - len(ticked)
        assert (f'value="{names[0]}" checked' in page) == bool(ticked)
    assert not Certificate.objects.exists()

    client.post(f"{route}issue/", sent | {"acknowledged": names})
    certificate = Certificate.objects.get()
    assert [(each["name"], each["accepted"]) for each in certificate.content["issue"]["warnings"]] == [
        (each, True) for each in names
    ]
    ((by, accepted),) = (each for each in trail(run) if each[1]["field"] == "accepted")
    assert (by, len(accepted["new"]), "X3 at 60 kN" in accepted["new"][0]) == (lab.manager, 2, True)
    assert "Read twice, &lt;b&gt;" in client.get(certificate.get_absolute_url()).text


def test_a_program_issues_as_before_and_the_record_says_what_was_not_answered(lab, run, api, browse):
    lab.submit(run.calibration)
    assert "gave no reason" in browse(lab.manager).get(f"/calibrations/{run.calibration_id}/review/").text
    answer = issue(api(lab.manager), run.calibration)
    assert answer.status_code == 201
    record = browse(lab.reader).get(f"/certificates/{answer.json()['id']}/").text
    assert "Not answered" in record
    assert "As found: X3 at 60 kN: " in record


@pytest.mark.parametrize("required", [False, True])
def test_a_program_that_acknowledges_must_name_every_warning_and_no_other(lab, run, api, required):
    Laboratory.objects.update(acknowledgement_required=required)
    lab.submit(calibration := run.calibration)
    client = api(lab.manager)
    (warning,) = client.get(f"/api/v1/calibrations/{calibration.pk}/warnings/").json()
    assert (warning["name"], warning["field"], warning["code"]) == (name(run), CELL, "outlier")
    lacking = f"acknowledged.{name(run)}"
    if required:
        assert problem_fields(issue(client, calibration)) == [lacking]
    assert problem_fields(issue(client, calibration, acknowledged=["outlier"])) == [lacking, "acknowledged"]
    assert issue(client, calibration, acknowledged=[name(run)]).status_code == 201


def test_the_setting_asks_nothing_where_there_is_no_warning(lab, api, blank_pdfs):
    Laboratory.objects.update(acknowledgement_required=True)
    lab.submit(calibration := lab.measured_run().calibration)
    assert issue(api(lab.manager), calibration).status_code == 201


def test_a_new_laboratory_starts_with_the_setting_on(db):
    assert not Laboratory.current().acknowledgement_required
    create_first_administrator(User(username="administrator", last_name="Administrator"), "a long password 1")
    assert Laboratory.current().acknowledgement_required


def test_a_certificate_issued_meanwhile_warns_the_reviewer_and_outdates_no_result(lab, blank_pdfs):
    first = chain.annex_a(lab)
    later = lab.open(first.calibration.instrument, 0, procedure=first.calibration.procedure)
    setup = {field: getattr(first, field) for field in ("machine", "method", "zero_signal")}
    halved = first.readings | {"forces": [f"{force / 2:g}" for force in first.forces]}
    run = lab.set_up(later, readings=halved, **setup)
    lab.submit(later)
    assert "sensitivity_far_from_last" not in {each.finding["code"] for each in readiness(later).warnings}
    number = lab.issue(first.calibration).number
    (warning,) = (each for each in readiness(later).warnings if "sensitivity" in each.name)
    assert f"differs by 100 % from that of {number}" in str(warning)
    assert current_budget(run)
    assert review.issue(lab.manager, later, PASSWORD).valid
