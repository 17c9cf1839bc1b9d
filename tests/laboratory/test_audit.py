import csv
import io

import pytest
from django.apps import apps
from django.utils import timezone

from budgets.services import request_budget
from calibrations.models import MachineRange
from calibrations.services import equipment
from calibrations.services.calibrations import delete_calibration
from laboratory.models import AuditEntry, Laboratory
from laboratory.services import jobs
from laboratory.trail import audited_models
from labsite import demo
from tests.lab import PASSWORD
from tests.outputs import sheets
from tests.web import autosave, file
from tests.worksheets.tables import LINE, SHORT

APPS = ("laboratory", "calibrations", "budgets", "certificates", "apriori", "traceability", "studies")
# The trail itself, bookkeeping, and ranges, which are in their machine's entries.
WITHOUT_ENTRIES = {"auditentry", "chainlink", "job", "numbercounter", "machinerange"}


def latest(**filters):
    entry = AuditEntry.objects.filter(**filters).first()
    return entry.by, entry.channel, {each["field"]: (each["old"], each["new"]) for each in entry.changes}


def test_pages_api_imports_and_tasks_all_leave_who_old_and_new(lab, browse, api):
    run, page = lab.empty_run("C", method=LINE), browse(lab.technician)
    for version, text in enumerate(("0.41", "0,4200"), start=1):
        autosave(page, run, {"readings.cycles.0.up.0": text}, version)
    assert latest() == (lab.technician, "page", {"readings.X1 (F = 20)": ("0.41", "0.4200")})

    api(lab.manager).patch(f"/api/v1/instruments/{lab.transducer.pk}/", {"customer": lab.works.pk})
    names = tuple(f"{each.name} (#{each.pk})" for each in (lab.test_house, lab.works))
    assert latest() == (lab.manager, "api", {"customer": names})

    api(lab.technician).post(f"/api/v1/runs/{run.pk}/files/", {"file": file(SHORT)}, format="multipart")
    _by, channel, changes = latest(kind="run")
    assert (channel, changes["readings.X1 (F = 20)"]) == ("import", ("0.4200", "0.4004"))
    assert latest(kind="readingsfile")[2]["name"] == (None, "run.csv")

    jobs.run(request_budget(lab.technician, lab.measured_run()).job_id)
    by, channel, changes = latest()
    assert (by, channel, set(changes)) == (lab.technician, "task", {"result", "engine_version"})


@pytest.mark.slow
def test_every_record_of_the_demo_has_its_entry(db):
    demo.fill(PASSWORD, "http://127.0.0.1:8000")
    # Every model is looked at, so that one which the trail does not know is found too.
    filled = [
        model for app in APPS for model in apps.get_app_config(app).get_models() if model.objects.exists()
    ]
    assert {model._meta.model_name for model in filled} - audited_models().keys() == WITHOUT_ENTRIES
    for kind, model in audited_models().items():
        logged = AuditEntry.objects.filter(kind=kind).values_list("record_id", flat=True)
        assert set(model.objects.values_list("pk", flat=True)) <= set(logged), kind


def test_a_deletion_keeps_the_values_of_all_that_goes_with_it(lab):
    run = lab.measured_run()
    delete_calibration(lab.technician, run.calibration)
    assert latest(kind="run", action="deleted")[2]["readings.X1.zero"] == ("0.01250", None)


def test_a_machines_uncertainty_and_the_four_eyes_rule_are_in_it(lab, api):
    changed = MachineRange(lowest_force=0.2, highest_force=20, expanded_pct=0.004, cmc_pct=0.005)
    equipment.save_machine(lab.manager, lab.deadweight, [changed])
    assert latest()[2] == {"ranges.both 0.2–20, W/%": (0.002, 0.004)}
    api(lab.administrator).patch("/api/v1/laboratory/", {"four_eyes": False})
    assert (latest()[2], Laboratory.current().four_eyes) == ({"four_eyes": (True, False)}, False)


def test_a_password_is_in_it_only_as_having_changed(lab, browse):
    new = "another-test-password"
    browse(lab.reader).post(
        "/account/password/", {"old_password": PASSWORD, "new_password1": new, "new_password2": new}
    )
    assert latest() == (lab.reader, "page", {"password": (None, "•••")})
    assert "md5$" not in str(list(AuditEntry.objects.values("changes")))


def test_it_is_filtered_exported_and_polled(lab, browse, api):
    client, since = api(lab.technician), timezone.now()
    client.patch(f"/api/v1/customers/{lab.works.pk}/", {"contact": "=1+1"})
    client.delete(f"/api/v1/customers/{lab.works.pk}/")
    polled = client.get("/api/v1/audit-entries/", {"at__gte": since.isoformat()}).json()["results"]
    assert [(each["action"], each["kind"], each["record_id"], each["by"]) for each in polled] == [
        (action, "customer", lab.works.pk, "technician") for action in ("deleted", "changed")
    ]
    query, page = {"kind": "customer", "record_id": lab.works.pk, "since": lab.today}, browse(lab.reader)
    assert "Contact:</span> – → <ins>=1+1</ins>" in page.get("/audit-trail/", query).text
    assert "Nothing matches" in page.get("/audit-trail/", query | {"by": lab.manager.pk}).text
    exported = page.get("/audit-trail/", query | {"export": "csv"}).content.decode("utf-8-sig")
    rows = [row for row in csv.DictReader(io.StringIO(exported)) if row["Action"] == "Changed"]
    assert [(row["User"], row["Field"], row["Old value"], row["New value"]) for row in rows] == [
        ("technician", "Contact", "", "'=1+1")
    ]
    ((head, *rows),) = sheets(page.get("/audit-trail/", query | {"export": "xlsx"}).content).values()
    assert [row[head.index("New value")] for row in rows if row[head.index("Action")] == "Changed"] == [
        "=1+1"
    ]
