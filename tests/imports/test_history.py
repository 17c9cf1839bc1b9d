"""A folder of old workbooks becomes history, with Forcelab's results beside the workbooks' own."""

from datetime import date
from hashlib import sha256

import pytest
from django.core.management import CommandError, call_command

from calibrations.models import Calibration, Instrument, SavedMapping
from calibrations.services.calibrations import delete_calibration
from imports.models import HistoryImport, ImportedFile
from imports.services import history
from laboratory.models import AuditEntry, Job
from laboratory.services import jobs
from labsite.demo import chain
from tests.imports.records import as_csv, imported
from tests.imports.workbooks import METHOD, old_workbook, own_results, simulated, table, text_of
from tests.procedures.runs import read
from tests.traceability.records import ANNEX_B, outside_standard
from tests.web import file, form_errors, form_values, submit
from tests.worksheets.tables import ANNEX_B_TABLE
from worksheets import read_sheets

NEW = "/history-imports/new/"


@pytest.fixture
def pattern(lab):
    return lab.empty_run(method=METHOD)


@pytest.mark.slow
def test_a_folder_becomes_history_and_a_wrong_formula_shows(lab, pattern, browse, api):
    client, good = browse(lab.technician), old_workbook("0042", 1)
    files = {"a.xlsx": good, "b.xlsx": old_workbook("0077", 2, wrong_span=True), "c.xlsx": good}
    files |= {"d.xlsx": b"PK\x03\x04 cut off", "scan.pdf": b"%PDF", "~$a.xlsx": b"lock"}
    sent = {"pattern": pattern.pk, "folder": [file(content, name) for name, content in files.items()]}
    places = client.post(NEW, sent).url
    values = form_values(client.get(places))
    assert (values["serial"], values["expanded_pct"], values.get("expanded")) == (
        "Serial no.",
        "W in %",
        None,
    )
    page = client.post(places, values | {"start": ""}).url
    assert "<progress" in client.get(page).text
    batch = HistoryImport.objects.get()
    jobs.run(batch.job_id)

    a, b, c, d = batch.files.all()
    assert [each.outcome for each in (a, b, c, d)] == ["agrees", "differs", "refused", "refused"]
    assert (a.instrument, a.calibrated_on, a.certificate_number) == (
        lab.transducer,
        date(2019, 3, 2),
        "SIM-19-001",
    )
    assert (len(a.comparison), a.sha256) == (24, sha256(good).hexdigest())
    assert [each["cell"] for each in b.comparison if not each["agrees"]] == [
        f"Results!D{row}" for row in range(2, 7)
    ]
    right, wrong = (next(own_results(simulated(2), wrong))[3] for wrong in (False, True))
    first = next(each for each in b.comparison if not each["agrees"])
    assert (first["sheet"], first["difference"]) == (f"{wrong:.3f}", pytest.approx(right - round(wrong, 3)))
    text = client.get(page).text
    assert "5 of 24 figures · Reproducibility" in text
    assert "history already, as “a.xlsx”" in text
    assert "is damaged" in text
    assert f"{right:.4f}" in client.get(b.get_absolute_url()).text
    lines = client.get(f"{page}comparison.csv").content.decode().splitlines()
    assert sum("Results!D" in line and "Differs" in line for line in lines) == 5
    assert len(read_sheets(client.get(f"{page}comparison.xlsx").content, "")[2].rows) == 1 + 2 * 24

    text = client.get(lab.transducer.get_absolute_url()).text
    assert "SIM-19-001" in text
    assert "not Forcelab certificates" in text
    assert list(Calibration.objects.all()) == [pattern.calibration]
    rest = api(lab.reader)
    assert rest.get(f"/api/v1/history-imports/{batch.pk}/").json()["counts"]["refused"] == 2
    (found,) = rest.get("/api/v1/imported-files/?outcome=differs").json()["results"]
    assert (found["serial"], found["document"]["temperature"]["max"]) == ("0077", 21.4)
    assert rest.get(f"/api/v1/imported-files/{a.pk}/original/").content == good


def test_instruments_are_registered_on_request_and_go_with_their_import(lab, pattern, browse):
    other = [["Customer", lab.works.name], ["Type", "T-200"], ["Capacity", "200000 N"]]
    same = [["Customer", ""], ["Type", "T 100"], ["Capacity", "100"]]
    files = {"a.csv": as_csv("7", *other), "b.csv": as_csv("7", *other, seed=2), "c.csv": as_csv("8", *same)}
    batch = imported(lab, pattern, files | {"d.csv": as_csv("9", ["Customer", "Unknown"], *same[1:])})
    assert (batch.counts["agrees"], Instrument.objects.count()) == (4, 1)
    client, page = browse(lab.technician), batch.get_absolute_url()
    answer = client.post(f"{page}register/", {"seen_version": batch.version}, follow=True)
    assert "9: No single customer is called “Unknown”" in answer.text
    seven, eight = (Instrument.objects.get(serial=serial) for serial in "78")
    assert (seven.type.designation, seven.type.nominal_force, seven.customer) == ("T-200", 200, lab.works)
    assert (eight.type, eight.customer, seven.imported_files.count()) == (lab.kind, lab.test_house, 2)

    delete_calibration(lab.technician, pattern.calibration)
    assert "Deleted" in client.get(page).text
    lab.open(eight, 0)
    client.post(f"{page}delete/", {"seen_version": batch.version})
    assert not ImportedFile.objects.exists()
    assert [each.serial for each in Instrument.objects.all()] == ["0042", "8"]
    assert AuditEntry.objects.filter(kind="importedfile", action="deleted").count() == 4


@pytest.mark.slow
def test_a_stopped_job_goes_on_and_new_places_read_all_files_again(lab, pattern, browse, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Job, "report", lambda *_arguments: 1 / 0)
        batch = imported(lab, pattern, {"a.csv": as_csv("0042"), "b.csv": as_csv("0042", seed=2)})
    assert (batch.job.failed, batch.counts["agrees"], batch.counts["waiting"]) == (True, 1, 1)
    jobs.retry(lab.technician, batch.job)
    jobs.run(batch.job_id)
    assert batch.counts["agrees"] == 2
    assert AuditEntry.objects.filter(kind="importedfile", action="changed").count() == 2

    client, edit = browse(lab.technician), f"{batch.get_absolute_url()}edit/"
    assert list(form_errors(submit(client, edit, {"serial": "", "start": ""}))) == ["serial"]
    assert "nothing was found at “Day”" in submit(client, edit, {"calibrated_on": "Day"}).text
    submit(client, edit, {"hysteresis_pct": "Hysteresis", "start": ""})
    assert "still being read" in submit(client, edit, {"start": ""}).text
    jobs.run(HistoryImport.objects.get().job_id)
    assert batch.counts["incomplete"] == 2


def test_a_file_with_both_directions_is_imported_once_for_each(lab, pattern):
    rows = [["S/N", "0042"], ["Date", "2019-03-12"]]
    for title, seed in (("Tension", 1), ("Compression", 2)):
        rows += [[], [title], *table(simulated(seed))]
    for title, seed in (("Results in compression", 2), ("Results in tension", 1)):
        rows += [
            [],
            [title],
            ["F", "Mean"],
            *([row[0], f"{row[1]:.5f}"] for row in own_results(simulated(seed))),
        ]
    tension = lab.empty_run(calibration=pattern.calibration, method=METHOD, direction="tension")
    found = [imported(lab, run, {"both.csv": text_of(rows)}).files.get() for run in (pattern, tension)]
    assert [(each.direction, each.outcome, each.comparison[0]["cell"]) for each in found] == [
        ("compression", "agrees", "B26"),
        ("tension", "agrees", "B34"),
    ]
    assert "also holds the other direction" in found[0].warnings[0]


def test_a_workbook_that_agrees_may_still_need_a_look(lab, pattern, browse):
    lab.instrument(lab.kind, "7", lab.works)
    lab.instrument(lab.instrument_type("U-500", 500), "7", lab.test_house)
    stated = [("0042", "Other"), ("0042", lab.works.name), ("7", lab.works.name), ("7", "Other")]
    files = {
        f"{name}.csv": as_csv(serial, ["Customer", customer], ["Direction", "Tension"])
        for name, (serial, customer) in zip("abcd", stated, strict=True)
    }
    batch = imported(lab, pattern, files)
    a, b, c, d = batch.files.all()
    assert batch.places["direction"] == "Direction"
    assert {(each.outcome, each.direction) for each in (a, b, c, d)} == {("agrees", "tension")}
    assert "“a.csv” in Import" in b.warnings[1]
    assert (c.instrument.type, c.warnings, d.instrument) == (lab.kind, [], None)
    text = browse(lab.reader).get(batch.get_absolute_url()).text
    assert "names the customer “Other”" in text
    assert "Several instruments have this serial number" in text
    again = history.create(lab.technician, pattern, None, [("a.csv", files["a.csv"])])
    assert "history already" in history.trial(lab.technician, again).warnings[0]


def test_a_refusal_names_the_reading_as_the_bench_does(lab, pattern):
    rows = [["S/N", "0042"], ["Date", "2019-03-12"], [], *table(simulated(1))]
    rows[7][2] = rows[6][2]
    warning = imported(lab, pattern, {"a.csv": text_of(rows)}).files.get().warnings[0]
    assert warning.startswith("X2 at 60 kN: ")


def test_a_verification_is_read_by_a_saved_mapping_and_judged_by_a_tolerance(lab):
    """EURAMET cg-4, Annex B, prints these figures. It divides q by the nominal force, hence the tolerance."""
    pattern, printed = chain.annex_b(lab, outside_standard(lab)), ANNEX_B["expect"]
    results = zip(
        range(2, 11),
        *(printed[f"steps.*.{key}"]["value"] for key in ("error_pct", "expanded_pct")),
        strict=True,
    )
    readings = "\n".join(["F;p;r;s;u;y;z", *ANNEX_B_TABLE.splitlines()[4:]])
    own = text_of([["F", "q in %", "U in %"], *results]).decode().replace(".", ",")
    files = {"b.csv": f"S/N;M-1\nDate;2019-03-12\n\n{readings}\n\n{own}".encode()}
    saved = SavedMapping(
        name="Old", procedure="iso-7500-1", mapping=read(pattern, ANNEX_B_TABLE).mapping.as_data()
    )
    for column, heading in zip(saved.mapping["columns"], "Fprsuyz", strict=True):
        column.update(heading=heading, stated_unit="")
    batch = history.create(lab.technician, pattern, saved, files.items())
    assert (batch.places["error_pct"], batch.places["expanded_pct"]) == ("q in %", "U in %")
    batch.tolerance_pct = 2.5
    tried = history.trial(lab.technician, batch)
    assert (tried.outcome, len(tried.comparison)) == ("agrees", 18)
    assert tried.mapping["columns"][1]["basis"] == "heading"  # A guess has only its position.


def test_too_many_files_or_none_are_refused_before_any_is_stored(lab, pattern, browse):
    client = browse(lab.technician)
    many = [file("x", f"{number}.csv") for number in range(history.MAX_FILES + 1)]
    assert (
        "at most 500 files"
        in form_errors(client.post(NEW, {"pattern": pattern.pk, "files": many}))["files"][0]
    )
    assert "no workbook" in form_errors(client.post(NEW, {"pattern": pattern.pk}))["files"][0]
    assert not HistoryImport.objects.exists()


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_the_command_imports_a_german_folder(lab, pattern, tmp_path, capsys):
    (folder := tmp_path / "old" / "2019").mkdir(parents=True)
    (folder / "a.xlsx").write_bytes(old_workbook("0077", 1, "de"))
    (folder / "b.xlsx").write_bytes(old_workbook("0078", 2, "de", wrong_span=True))
    given = ["import_history", folder.parent, f"--pattern={pattern.pk}", "--user=technician"]
    with pytest.raises(CommandError, match="--place seriall: This field is unknown"):
        call_command(*given, "--place=seriall=B2")
    with pytest.raises(CommandError, match="Not every file agrees"):
        call_command(*given, "--register", f"--export={tmp_path / 'move.csv'}")
    printed = capsys.readouterr()
    assert "2019/b.xlsx: Differs. 5 of 24 figures: Reproducibility." in printed.out
    assert "2/2" in printed.err
    assert "Auswertung!D2" in (tmp_path / "move.csv").read_text()
    assert HistoryImport.objects.get().registered.count() == 2
