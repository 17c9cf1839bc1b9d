"""Files for a sinusoidal run, over REST and on its page."""

import json
from io import BytesIO

import pytest
from xlsxwriter import Workbook

from calibrations.models import ReadingsFile, Run, Upload
from calibrations.services import runs
from laboratory.models import Job
from laboratory.services import jobs
from labsite.demo.dynamic import SHAKER
from labsite.demo.records import as_catman, as_csv
from procedures.sinusoidal.files import uploads
from tests.calibrations.files.previews import Preview
from tests.web import file, problem_fields
from worksheets import read_sheets


def work():
    for job in Job.objects.filter(state="queued", kind=uploads.JOB):
        jobs.run(job.pk)


class Sender:
    def __init__(self, client, run):
        self.client, self.run, self.url = client, run, f"/api/v1/runs/{run.pk}/uploads/"

    def post(self, holds, *contents, load="M2", **options):
        files = [file(each, f"{at}.txt") for at, each in enumerate(contents)]
        return self.client.post(
            self.url, {"files": files, "holds": holds, "load": load} | options, "multipart"
        )

    def send(self, *given, **options):
        """The outcomes."""
        answer = self.post(*given, **options)
        assert answer.status_code == 202, answer.text
        return self.outcomes()[-len(answer.json()) :]

    def outcomes(self):
        work()
        return [each["outcome"] for each in self.client.get(self.url).json()]

    def take_over(self, headers=None, **options):
        keys = [each["id"] for each in self.client.get(self.url).json()]
        return self.client.post(f"{self.url}take-over/", {"uploads": keys} | options, "json", headers=headers)


@pytest.fixture
def sender(lab, api, empty):
    return Sender(api(lab.technician), empty)


def test_time_records_are_read_by_a_job_and_taken_over(sender, monkeypatch):
    reported = []
    monkeypatch.setattr(Job, "report", lambda _job, pct: reported.append(pct))
    high = as_catman(SHAKER.record(2, 1234.5, 1, scan_points=2))
    sender.send("records", high, as_csv(SHAKER.record(2, 100.004, 2)))
    assert reported == sorted(reported)
    assert len(set(reported)) > 4
    assert Run.objects.get(pk=sender.run.pk).readings["loads"][0]["points"] == []
    assert sender.take_over({"If-Match": '"7"'}).status_code == 412

    low, point = sender.take_over().json()["readings"]["loads"][0]["points"]
    assert low["frequency"] == "100"
    assert float(point["frequency"]) == pytest.approx(1234.5, abs=0.01)
    assert list(map(float, point["accelerations"])) == pytest.approx([50, 50], rel=1e-4)
    assert float(point["signal"]) == pytest.approx(SHAKER.sensitivity(2, 1234.5) * 2.25 * 50, rel=1e-4)
    assert bytes(ReadingsFile.objects.filter(imported_at__isnull=False)[0].content) == high
    assert not Upload.objects.exists()


def test_a_sweep_comes_from_records_or_from_both_accelerations(sender):
    (record,) = sender.send("sweep_records", as_csv(SHAKER.record(2, 1490, 3)))
    assert float(record["rows"][0]["ratio"]) == pytest.approx(SHAKER.ratio(2, 1490), rel=2e-4)
    table = "f [kHz];Acceleration load [m/s²];Acceleration table [g]\n1,5;98,0665;2\n1,6;49,03325;0,5\n"
    (read,) = sender.send("sweep", table.encode())
    assert [(row["frequency"], float(row["ratio"])) for row in read["rows"]] == [("1500", 5), ("1600", 10)]


def test_a_refusal_can_be_answered(lab, sender, browse):
    channels = SHAKER.record(2, 400, 4)
    names = [("Time", "s"), ("Transducer", "mV/V"), ("Ch 2", "m/s²"), ("Ch 3", "m/s²")]
    unclear = as_csv(dict(zip(names, channels.values(), strict=True)))
    assert [each["refusal"]["option"] for each in sender.send("records", unclear, unclear)] == [
        "accelerations"
    ] * 2
    assert sender.take_over().status_code == 400
    first, client, page = Upload.objects.first(), browse(lab.technician), f"/runs/{sender.run.pk}/uploads/"
    assert "Choose the columns with the acceleration" in client.get(page).text
    answer = {
        "again": first.pk,
        f"upload-{first.pk}-load": "loads:M4",
        f"upload-{first.pk}-accelerations": "3",
        f"upload-{first.pk}-all_refused": "on",
    }
    client.post(page, answer)
    assert [float(each["rows"][0]["accelerations"][0]) for each in sender.outcomes()] == pytest.approx(
        [50, 50], 1e-4
    )

    assert [each["rows"][0]["load"] for each in sender.outcomes()] == ["M4", "M4"]

    sender.client.patch(f"{sender.url}{first.pk}/", {"accelerations": [9]}, "json")
    assert sender.outcomes()[0]["refusal"]["messages"] == ["The record has no column 9."]
    assert sender.client.delete(f"{sender.url}{first.pk}/").status_code == 204
    assert ReadingsFile.objects.count() == 1
    runs.delete_run(lab.technician, sender.run)
    assert not Upload.objects.exists()


def test_rows_are_added_once_or_replace_the_table_when_asked(sender):
    def signals(*rows, **options):
        sender.send("amplitudes", "\n".join(["Frequency,Signal,Acceleration", *rows, ""]).encode())
        return [row["signal"] for row in sender.take_over(**options).json()["readings"]["loads"][0]["points"]]

    assert signals("75,0.1120,50.0") == ["0.1120"]
    assert signals("50,0.1130,50.0", "75,0.1120,50.0") == ["0.1130", "0.1120"]
    assert signals("75.0,0.112,50") == ["0.1130", "0.1120"]
    assert signals("60,0.1140,50.0", replace=True) == ["0.1140"]
    rows = "".join(f"{100 + at},0.1,50.0\n" for at in range(200))
    sender.send("amplitudes", f"Frequency,Signal,Acceleration\n{rows}".encode())
    assert (
        sender.take_over().json()["problems"][0]["message"]
        == "M2 · 2 kg, Amplitudes: Give at most 200 values."
    )


def test_tables_that_would_give_a_wrong_number_are_refused(sender):
    cases = {
        "Frequency,Signal [pC],Acceleration\n50,1.5,50\n": "Cell B1: the unit is pC, and mV/V is needed.",
        "Frequency,Signal,Acceleration\nHz,mV/V,ft/s²\n50,1.5,50\n": "Cell C1: the unit is ft/s², and m/s²",
        "Frequency,Signal,Acceleration [gal] 1\n50,1.5,50\n": "Cell C1: the unit is gal, and m/s²",
        "Frequency,Signal x 1000,Acceleration\n50,1.5,50\n": "Cell B1: the heading “Signal x 1000” has",
        "Frequency,Signal,Acceleration rms\n50,1.5,50\n": "Cell C1: amplitudes must be peak values.",
        "Frequency,Signal,Acceleration\n50,-1.5,50\n": "Cell B2: “-1.5” is not above zero.",
        "Mass,Frequency,Signal,Acceleration\n3,50,1.5,50\n": "Cell A2: “3” is not the mass of exactly one",
        "Frequency,Signal,Acc. laser,Acc. control\n50,1.5,50,49\n": "Scan points need headings",
        "Frequency,Signal,Table acceleration\n50,1.5,50\n": "The table needs columns headed",
    }
    outcomes = sender.send("amplitudes", *(each.encode() for each in cases))
    for outcome, message in zip(outcomes, cases.values(), strict=True):
        assert outcome["refusal"]["messages"][0].startswith(message)
    assert (
        "unit is dB" in sender.send("sweep", b"Frequency,Ratio [dB]\n50,1.5\n")[0]["refusal"]["messages"][0]
    )
    assert problem_fields(sender.post("sweep", b"1", inverted=True)) == ["holds"]
    assert problem_fields(sender.post("sweep", b"1", load="M3")) == ["load"]


def test_a_table_with_unknown_headings_is_mapped_on_the_page_and_then_recognised(lab, sender, browse):
    table = "Qux;Foo;Wib\n100;0.0402;20.1\n200;0.0404;20.2\n"
    assert "refusal" in sender.send("amplitudes", table)[0]
    shown = Preview(
        browse(lab.technician),
        sender.run,
        f"/runs/{sender.run.pk}/uploads/{Upload.objects.get().pk}/preview/",
    )
    shown.change(role_A="Frequency", role_B="Signal", role_C="Acceleration of the load mass")
    assert shown.take_over(save_as="Shaker"), shown.notices
    (outcome,) = sender.outcomes()
    row = {"load": "M2", "frequency": "100", "signal": "0.0402", "accelerations": ["20.1"]}
    assert outcome["rows"][0].items() >= row.items()
    assert sender.take_over().status_code == 200
    roles = [each["role"] for each in ReadingsFile.objects.get().mapping["columns"]]
    assert roles == ["frequency", "signal", "accelerations"]

    assert sender.send("amplitudes", table)[0]["rows"] == outcome["rows"]
    given = {"columns": [{"at": at, "role": role} for at, role in zip("ACB", roles, strict=True)]}
    assert sender.send("amplitudes", table, mapping=json.dumps(given))[0]["rows"][0]["signal"] == "20.1"
    assert problem_fields(sender.post("amplitudes", table, mapping="Other")) == ["mapping"]


def test_a_table_with_a_heading_that_is_not_understood_waits_unticked(lab, sender, browse):
    sender.send("amplitudes", "Frequency;Signal;Acceleration;Wib\n100;0.0402;20.1;20.2\n")
    client, url = browse(lab.technician), f"/runs/{sender.run.pk}/uploads/"
    waiting = Preview(client, sender.run, url)
    assert "are not read: D (Wib)." in waiting.page.text
    assert not waiting.find("//*[@name='chosen'][@checked]")
    assert Preview(client, sender.run, *waiting.find("//a[@class='roles']/@href")).take_over(confirmed="on")
    sender.outcomes()
    assert Preview(client, sender.run, url).find("//*[@name='chosen'][@checked]")


def test_time_records_have_a_size_limit_of_their_own(sender, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_BYTES", 5)
    monkeypatch.setattr(uploads, "MAX_RECORD_BYTES", 10)
    tried = (("amplitudes", 6), ("records", 6), ("records", 11))
    assert [sender.post(holds, b"1" * size).status_code for holds, size in tried] == [400, 202, 400]


def test_the_blank_workbook_serves_all_load_masses(lab, sender, browse):
    blank = read_sheets(browse(lab.technician).get(f"/runs/{sender.run.pk}/blank.xlsx").content, "blank")
    typed = ([(2, 50, 0.1125, 50), (8, 50, 0.4125, 50)], [(4, 1000, 5.5)])
    with Workbook(content := BytesIO()) as book:
        for sheet, rows in zip(blank, typed, strict=True):
            filled = book.add_worksheet(sheet.name)
            for at, row in enumerate([[cell.text for cell in sheet.rows[0].cells.values()], *rows]):
                filled.write_row(at, 0, row)
    (sweep,) = sender.send("sweep", content.getvalue())
    assert sweep["rows"] == [{"load": "M4", "frequency": "1000", "ratio": "5.5"}]
    (outcome,) = sender.send("amplitudes", content.getvalue())
    assert [(row["load"], row["signal"]) for row in outcome["rows"]] == [("M2", "0.1125"), ("M8", "0.4125")]
