"""Readings from a file into a run, on the pages and over REST."""

import hashlib
from datetime import timedelta

import pytest
from django.utils import timezone

from apriori.services.choice import choose_best
from calibrations.models import ReadingsFile
from calibrations.services.bench import Autosave, save_typed
from tests.apriori.records import full_calibration, reduced_run
from tests.calibrations.files.previews import Preview
from tests.web import file, form_values, problem_fields
from tests.worksheets.tables import LINE, READINGS, SHORT, TABLE, grid, workbook
from worksheets import MAX_BYTES, read_sheets

AMBIGUOUS = "Force;X1;X2'\n0;0;\n20;4,004;4,007\n60;12,005;12,009\n100;20,006;\n0;;0\n"


def typed(lab, run, **texts):
    fields = {field.replace("__", "."): text for field, text in texts.items()}
    return save_typed(lab.technician, run.pk, fields, Autosave(run.version))


def stored(run):
    run.refresh_from_db()
    return run.readings


@pytest.fixture
def upload(page):
    """Gives the preview's address."""
    return lambda run, content: page.post(f"/runs/{run.pk}/files/", {"file": file(content)}).url


@pytest.fixture
def send(lab, api):
    def post(run, content, user=lab.technician, headers=None, query="", **fields):
        url = f"/api/v1/runs/{run.pk}/files/{query}"
        return api(user).post(url, {"file": file(content), **fields}, format="multipart", headers=headers)

    return post


def test_a_preview_stores_nothing_and_confirming_keeps_the_original(lab, page, upload, browse):
    run = typed(lab, lab.empty_run(), readings__cycles__0__up__0="0.4x", humidity_pct="wet")
    url = upload(run, TABLE)
    text = page.get(url).text
    assert all(part in text for part in ("−0.39228", "The file has other force steps.", "0.4x"))
    assert stored(run)["forces"] == ["20", "40", "60", "80", "100"]
    original = f"/runs/{run.pk}/files/{run.files.get().pk}/"
    assert page.get(original).status_code == 404

    # The file has no step of 20 kN, so what was typed there goes only when asked.
    assert "Confirm that they may go" in page.post(url, {"seen_version": run.version}).text
    assert page.post(url, {"seen_version": run.version, "discard": "on"}).url == run.get_absolute_url()
    assert (stored(run), run.unread) == (READINGS, {"humidity_pct": "wet"})
    assert original in browse(lab.reader).get(run.get_absolute_url()).text
    assert browse(lab.reader).get(original).content == TABLE.encode()


def test_a_stale_preview_overwrites_nothing(lab, page, upload):
    run = lab.empty_run()
    url, seen = upload(run, TABLE), run.version
    typed(lab, run, readings__cycles__0__zero="0.5")
    assert "changed since the preview" in page.post(url, {"seen_version": seen}, follow=True).text
    assert stored(run)["cycles"][0]["zero"] == "0.5"
    assert run.files.get().imported_at is None


def test_a_suspect_cell_is_named_by_its_address(lab, page, upload):
    text = page.get(upload(lab.empty_run(), TABLE.replace("-1.19253", "-11.9253"))).text
    assert "Cell C5, X2 at 6 kN: " in text


def test_sheet_and_decimal_sign_can_be_given_in_the_address(lab, page, upload):
    run, rows = lab.empty_run("C", method=LINE), [line.split(";") for line in AMBIGUOUS.splitlines()]
    url = upload(run, workbook(Old=grid(SHORT), New=rows))
    assert 'name="decimal_sign" value=","' in page.get(f"{url}?sheet=New").text
    page.post(f"{url}?sheet=New&decimal_sign=,", {"seen_version": run.version})
    assert stored(run)["cycles"][0]["up"] == ["4.004", "12.005", "20.006"]


def test_sheet_and_decimal_sign_are_asked_for_in_the_preview(lab, page):
    rows = [line.split(";") for line in AMBIGUOUS.splitlines()]
    shown = Preview.of(page, lab.empty_run("C", method=LINE), workbook(Old=grid(SHORT), New=rows))
    assert "More than one sheet" in shown.change(role_C="Ignored").notices
    assert shown.change(table="New!A2").find("//button[@name='decimal_sign']/@value") == [".", ","]
    shown.page = page.post(shown.url, form_values(shown.page) | {"decimal_sign": [",", ""]})
    assert shown.take_over()
    assert (shown.run.forces, shown.run.readings["cycles"][0]["up"]) == (
        [20, 60, 100],
        ["4.004", "12.005", "20.006"],
    )


def test_unconfirmed_uploads_do_not_pile_up(lab, page, upload, send):
    run, other = lab.empty_run(), lab.empty_run()
    send(other, TABLE)
    upload(other, TABLE)
    ReadingsFile.objects.update(uploaded_at=timezone.now() - timedelta(hours=25))
    first, second = upload(run, TABLE), upload(run, TABLE)
    assert ReadingsFile.objects.filter(imported_at=None).count() == 1
    assert "no longer waiting" in page.get(first, follow=True).text
    page.post(second, {"cancel": ""})
    assert ReadingsFile.objects.get().imported_at


def test_the_set_up_rules_hold(lab, page, upload, send):
    run, too_high = lab.empty_run("C", method=LINE), SHORT.replace("100,", "400,")
    url = upload(run, too_high)
    assert "far above the nominal force" in page.get(url).text
    assert "far above the nominal force" in page.post(url, {"seen_version": run.version}).text
    assert (
        problem_fields(send(run, too_high))
        == problem_fields(send(run, too_high, dry_run=True))
        == ["readings.forces"]
    )
    assert stored(run)["forces"][-1] == "100"


def test_the_last_preload_and_positions_that_the_file_lacks_stay(lab, send):
    run = typed(
        lab,
        lab.empty_run("C", method=LINE),
        readings__last_preload__zero="0.0001",
        readings__last_preload__zero_after="0.0002",
        readings__cycles__0__position="90",
    )
    assert send(run, SHORT).json()["changes"] == []
    assert stored(run)["last_preload"] == {"zero": "0.0001", "zero_after": "0.0002"}
    assert run.readings["cycles"][0]["position"] == "90"


def test_a_reading_that_has_no_place_goes_only_when_asked(lab, page, upload, send):
    run = typed(
        lab,
        lab.empty_run("C", method=LINE),
        readings__cycles__0__up__0="0.39",
        readings__cycles__0__up__1="0.8",
    )
    assert send(run, SHORT, dry_run=True).json()["changes"] == [
        {"field": "readings.cycles.0.up.0", "old": "0.39", "new": "0.4004"},
        {"field": "readings.cycles.0.up.1", "old": "0.8", "new": None},
    ]
    assert problem_fields(send(run, SHORT)) == ["discard"]
    assert "Confirm that" in page.post(upload(run, SHORT), {"seen_version": run.version}, follow=True).text
    assert stored(run)["cycles"][0]["up"][1] == "0.8"
    assert send(run, SHORT, discard=True).status_code == 201
    assert stored(run)["cycles"][0]["up"] == ["0.4004", "1.2005", "2.0006"]


def test_dry_run_import_list_and_download_over_rest(lab, api, send):
    run = lab.empty_run()
    trial = send(run, TABLE, dry_run=True)
    assert (trial.status_code, trial.json()["readings"], trial.json()["file"]) == (200, READINGS, None)
    assert stored(run) != READINGS
    assert not ReadingsFile.objects.exists()

    seen = {"If-Match": trial["ETag"]}
    done = send(run, TABLE, headers=seen)
    assert (done.status_code, done["ETag"], stored(run)) == (201, '"2"', READINGS)
    assert send(run, TABLE, headers=seen).status_code == 412

    reader, url = api(lab.reader), f"/api/v1/runs/{run.pk}/files/"
    (listed,) = reader.get(url).json()["results"]
    assert listed["sha256"] == hashlib.sha256(TABLE.encode()).hexdigest()
    assert reader.get(f"{url}{listed['id']}/", headers={"Accept": "text/csv"}).content == TABLE.encode()
    assert reader.get(f"/api/v1/runs/{lab.empty_run().pk}/files/{listed['id']}/").status_code == 404


def test_rest_names_the_cell_or_the_option(lab, send):
    run = lab.empty_run("C", method=LINE)
    (problem,) = send(run, SHORT.replace("1.2005", "1.2O05")).json()["problems"]
    assert (problem["field"], problem["message"][:7]) == ("file", "Cell B4")
    assert problem_fields(send(run, AMBIGUOUS)) == ["decimal_sign"]
    assert problem_fields(send(run, SHORT, dryrun=True)) == ["dryrun"]
    assert problem_fields(send(run, SHORT, query="?dry_run=true")) == ["dry_run"]
    assert send(run, AMBIGUOUS, decimal_sign=",").status_code == 201


def test_roles_and_submission_are_respected(lab, page, upload, send, browse):
    run = lab.measured_run()
    assert send(run, TABLE, lab.reader, dry_run=True).status_code == 403
    assert browse(lab.reader).post(f"/runs/{run.pk}/files/", {"file": file(TABLE)}).status_code == 403
    url, before = upload(run, TABLE), run.readings
    lab.submit(run.calibration)
    assert send(run, TABLE).status_code == 409
    assert "cannot be changed" in page.post(url, {"seen_version": run.version}, follow=True).text
    assert stored(run) == before


@pytest.mark.parametrize("size", [MAX_BYTES + 1, 2 * MAX_BYTES])
def test_an_oversized_file_is_refused(lab, page, send, size):
    run = lab.empty_run()
    response = send(run, b"0" * size)
    assert (response.status_code, response.json()["detail"]) == (413, "A file can have at most 10 MB.")
    assert "larger than 10 MB" in page.post(f"/runs/{run.pk}/files/", {"file": file(b"0" * size)}).text
    assert not ReadingsFile.objects.exists()


def texts(response):
    return [[cell.text for cell in row.cells.values()] for row in read_sheets(response.content, "")[0].rows]


def test_a_runs_blank_workbook_has_its_steps_units_and_positions(lab, page):
    run = typed(lab, lab.empty_run("D"), readings__cycles__1__position="90")
    rows = texts(page.get(f"/runs/{run.pk}/blank.xlsx"))
    assert [row[0] for row in rows[-8:]] == ["kN", "0", "20", "40", "60", "80", "100", "0"]
    assert ["0°", "90°"] in rows


@pytest.mark.parametrize("sequence", "ABCD")
def test_a_blank_workbook_needs_no_run(page, sequence):
    url = f"/calibrations/blank-workbook/?sequence={sequence}&force_unit=N&reading_unit=V"
    assert texts(page.get(url))[0] == [f"DKD-R 3-3, sequence {sequence}"]
    assert "ascending steps above zero" in page.get(f"{url}&forces=1;3;2").text


def test_other_steps_drop_the_values_that_an_earlier_certificate_gave_for_each_step(lab, send):
    full_calibration(lab, lab.transducer)
    run = choose_best(lab.technician, reduced_run(lab, "C"))
    assert set(run.method["apriori"]) == {"reproducibility", "repeatability"}
    answer = send(run, SHORT, discard=True)
    assert answer.status_code == 201, answer.content
    assert "chosen for other force steps" in " ".join(answer.json()["notes"])
    assert stored(run)["forces"] == ["20", "60", "100"]
    assert "apriori" not in run.method
