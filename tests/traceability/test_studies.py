"""From a machine study to the uncertainty of later runs."""

import json
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction

from calibrations.models import MachineRange
from calibrations.services.equipment import save_machine
from certificates import verification
from certificates.services import amendment
from laboratory.errors import Conflict
from laboratory.models import AuditEntry
from labsite.demo import chain
from tests.lab import refused
from tests.traceability.records import comparator
from tests.web import file, problem_fields
from traceability.models import MachineStudy
from traceability.services import studies

COMPARISON = (
    "Kraft in N;Maschine;W in der Maschine;Referenz;W der Referenz\n10000;1,00004;0,004;1,00000;0,003\n"
)


def ranges(machine):
    return list(machine.ranges.values_list("directions", "lowest_force", "highest_force", "expanded_pct"))


def test_a_released_result_holds_for_later_runs_and_not_for_earlier_ones(lab):
    earlier = lab.issued(calibration=lab.open(lab.transducer, 20))
    study = studies.release(lab.manager, comparator(lab, days_ago=10))
    lab.reference.refresh_from_db()
    assert ranges(lab.reference) == [("both", 20, 60, 0.1), ("both", 60, 100, 0.08)]
    assert lab.reference.traceability.endswith(f"(MS-{study.pk})")

    later = lab.evaluate(lab.measured_run())
    assert later.document["machine_expanded_pct"] == [0.1, 0.1, 0.1, 0.08, 0.08]
    corrected = lab.issue(amendment.open_correction(lab.technician, earlier, "A typo."))
    (before,), (after,) = earlier.content["runs"], corrected.content["runs"]
    assert after["document"]["machine_expanded_pct"] == [0.02, 0.02, 0.03, 0.03, 0.03]
    assert after["machine"] == before["machine"]
    assert list(verification.of_certificate(earlier)) == []


def test_a_study_of_one_direction_leaves_the_other_and_its_validity(lab):
    until = lab.reference.valid_until
    study = studies.release(lab.manager, comparator(lab, 0, directions="tension"))
    assert [each for each in ranges(study.machine) if each[0] != "tension"] == [
        ("compression", 2, 50, 0.02),
        ("compression", 50, 500, 0.03),
    ]
    assert (study.machine.valid_until, study.machine.studies) == (until, {"tension": study.pk})
    save_machine(lab.manager, study.machine, [MachineRange(lowest_force=1, highest_force=5, expanded_pct=1)])
    assert not MachineStudy.objects.get().in_force


def test_a_study_never_lowers_the_cmc(lab):
    study = studies.release(lab.manager, chain.study(lab, lab.deadweight, chain.deadweight_budget(), 0))
    assert list(
        study.machine.ranges.values_list("lowest_force", "highest_force", "expanded_pct", "cmc_pct")
    ) == [(0.2, 20, 0.002, 0.005)]


def test_release_takes_four_eyes_a_note_on_findings_and_then_freezes(lab):
    study = chain.study(lab, lab.reference, chain.transfer_readings(), 0)
    with pytest.raises(ValidationError) as error:
        studies.release(lab.manager, study)
    assert refused(error) == {"note"}
    own = studies.save_study(lab.manager, comparator(lab, 0))
    with pytest.raises(Conflict, match="another quality manager"):
        studies.release(lab.manager, own)
    studies.release(lab.manager, study, "The controller applies the correction.")
    with pytest.raises(Conflict):
        studies.save_study(lab.technician, study)
    with pytest.raises(IntegrityError), transaction.atomic():
        MachineStudy.objects.filter(pk=study.pk).update(traceability="x")
    with pytest.raises(ValidationError, match="cannot begin before"):
        studies.release(lab.manager, comparator(lab, days_ago=5))


def test_a_study_cannot_begin_in_the_future(lab):
    with pytest.raises(ValidationError) as error:
        comparator(lab, days_ago=-1)
    assert refused(error) == {"valid_from"}


def test_a_study_shows_the_w_that_its_release_gives_the_machine(lab, browse):
    """2·√(0.04² + 0.031²) % = 0.1012 %."""
    study = comparator(lab, 0)
    study.document["transducers"][0]["use_standard_pct"] = 0.031
    studies.save_study(lab.technician, study)
    assert "0.080 % … 0.11 %" in browse(lab.reader).get(study.get_absolute_url()).text


def test_the_form_reads_a_file_then_names_the_cell_that_is_wrong(lab, browse):
    page, url = browse(lab.technician), f"/machines/{lab.deadweight.pk}/machine-comparison/new/"
    given = {
        "directions": "both",
        "traceability": "C 1",
        "valid_from": "2020-01-01",
        "valid_until": "2021-01-01",
    }
    shown = page.post(url, given | {"file": file(COMPARISON)})
    assert "10\t1.00004\t0.004\t1\t0.003" in shown.text
    assert "converted to kN" in shown.text
    assert not MachineStudy.objects.exists()
    typed = "10\t1.00004\t0.004\t1\t0.003\n20\t2\t{}\t2\t0.003"
    assert (
        "Row 2, W in the machine: “x” is not"
        in page.post(url, given | {"document.values": typed.format("x")}).text
    )
    assert (
        "Row 2, W in the machine: This value"
        in page.post(url, given | {"document.values": typed.format("")}).text
    )
    address = page.post(url, given | {"document.values": typed.format("0,004")}).url
    assert ">0.80<" in page.get(address).text
    page.post(f"{address}edit/", given | {"document.values": typed.format("0.005"), "seen_version": 1})
    change = next(each for each in AuditEntry.objects.first().changes if each["field"].startswith("document"))
    assert change == {"field": "document.values.2.machine_expanded_pct", "old": 0.004, "new": 0.005}


def test_an_exported_table_is_read_back_over_rest_and_released(lab, api, browse):
    study, client = chain.study(lab, lab.reference, chain.transfer_readings(), 0), api(lab.technician)
    workbook = browse(lab.reader).get(f"{study.get_absolute_url()}export.xlsx").content

    def upload(**more):
        given = {"file": file(workbook, "s.xlsx"), "table": "readings", "force_unit": "kN"}
        return client.post("/api/v1/machine-studies/import/", given | more, format="multipart")

    assert problem_fields(upload(sheet="Last year")) == ["sheet"]
    assert upload().json()["rows"] == json.loads(json.dumps(study.document["readings"]))

    given = {"machine": lab.deadweight.pk, "traceability": "C 2", "document": study.document}
    given |= {"valid_from": lab.today, "valid_until": lab.today + timedelta(9)}
    assert problem_fields(client.post("/api/v1/machine-studies/", given)) == ["document.kind"]
    made = client.post("/api/v1/machine-studies/", given | {"machine": lab.reference.pk}).json()
    route = f"/api/v1/machine-studies/{made['id']}/release/"
    assert api(lab.manager).post(route, {"version": 7, "note": "Corrected."}).status_code == 412
    assert (
        api(lab.manager).post(route, {"version": 1, "note": "Corrected."}).json()["released_by"]
        == "quality-manager"
    )
