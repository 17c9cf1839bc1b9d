"""Budgets and lists as XLSX and CSV."""

import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest

from calibrations.models import Customer
from laboratory.exports import Block, Sheet
from laboratory.exports.csv_file import as_csv, unescaped
from laboratory.exports.xlsx_file import as_xlsx
from laboratory.tabular import Figure, fixed, scientific
from laboratory.wording import written_in
from tests.calibrations.files.tables import READINGS
from tests.outputs import csv_rows, sheets

RISKY = ["=1+1", "+49 30", "-A1", "@SUM(A1)", " =1", "{=A1}", "0042", "12E3", "3-4", "1.10", "'x", "<r>&</r>"]


def member(content, name):
    return zipfile.ZipFile(io.BytesIO(content)).read(f"xl/{name}.xml").decode()


def one(*values):
    return [Sheet("Sheet", [Block([values])])]


def test_text_stays_text_in_a_workbook():
    content = as_xlsx(one(*RISKY))
    assert sheets(content)["Sheet"] == [RISKY]
    assert "<f" not in member(content, "worksheets/sheet1")


@pytest.mark.parametrize("text", [each for each in RISKY if each[0] not in "{<"])
def test_csv_marks_text_that_a_spreadsheet_would_change(text):
    assert csv_rows(as_csv(one(text))) == [[f"'{text}"]]
    assert unescaped(f"'{text}") == text


@pytest.mark.parametrize(
    ("language", "line"),
    [
        ("en", '-0.392,1.23E-05,"4711","a;""b""",,2026-03-04'),
        ("de", '-0,392;1,23E-05;"4711";"a;""b""";;2026-03-04'),
    ],
)
def test_csv_follows_the_language(language, line):
    with written_in(language):
        content = as_csv(
            one(fixed(-0.39228, 3), scientific(1.234e-5, 3), "4711", 'a;"b"', None, date(2026, 3, 4))
        )
    assert content == b"\xef\xbb\xbf" + line.encode() + b"\r\n"


def test_a_workbook_holds_unrounded_numbers_and_shows_them_as_the_page_does():
    raised_to_cmc = Figure(0.0341, Decimal("0.035"))
    content = as_xlsx(one(fixed(-0.39228, 3), raised_to_cmc, scientific(1.23456e-5, 4)))
    assert sheets(content)["Sheet"] == [[-0.39228, 0.0341, 1.23456e-5]]
    styles = member(content, "styles")
    assert all(f'formatCode="{code}"' in styles for code in ("0.000", "&quot;0.035&quot;", "0.000E+00"))


def test_a_budget_exports_its_tables_steps_and_findings(lab, browse):
    budget = lab.evaluate(lab.measured_run(readings=READINGS, dwell_seconds=5))
    client, url = browse(lab.reader), f"/budgets/{budget.pk}/export"
    assert f"{url}.xlsx" in client.get(budget.get_absolute_url()).text
    book = sheets(client.get(f"{url}.xlsx").content)
    # The mean at 2 kN of X1, X3 and X5, each less its zero.
    assert book["Result"][3][:2] == [2, pytest.approx(-(0.40027 + 0.40009 + 0.40002) / 3, rel=1e-12)]
    assert book["Measured values"][4][:2] == [2, -0.39228]
    summary = [row[:2] for row in book["Summary"]]
    assert ["Serial number", "0042"] in summary
    assert ["Findings", ""] in summary
    titles = [row[0] for row in book["Budget of each step"] if row[0].startswith("Budget at")]
    assert titles == [f"Budget at {force} kN" for force in (2, 4, 6, 8, 10)]

    german = client.get(f"{url}.csv", headers={"Accept-Language": "de"}).content
    assert b"\r\n2;-0,39228;-0,39217;" in german
    assert client.get(f"{url}.pdf").status_code == 404


def test_a_list_exports_all_rows_of_its_search_in_its_order(lab, browse):
    Customer.objects.bulk_create(Customer(name=f"Plant {n:02}", address="Road\nTown") for n in range(60))
    client, url = browse(lab.reader), "/customers/?q=plant&sort=-name"
    assert "?q=plant&amp;sort=-name&amp;export=csv" in client.get(f"{url}&page=2").text
    rows = csv_rows(client.get(f"{url}&page=2&export=csv").content)
    assert rows[1:] == [[f"Plant {n:02}", "", "Road\nTown", ""] for n in range(59, -1, -1)]


def test_every_list_exports_plain_values(lab, browse):
    calibration = lab.measured_run().calibration
    certificate, client = lab.issue(calibration), browse(lab.administrator)
    lab.empty_run()
    lab.instrument(lab.kind, "0043", lab.works)
    expected = {
        "calibrations/?status=issued&": [calibration.pk, lab.today, "Issued"],
        "certificates/?": [certificate.number, lab.today],
        "instruments/?sort=-serial&": ["0042", 100, "kN", "No"],
        "instrument-types/?": ["T-100", 0.002],
        "machines/?q=deadweight&": [lab.deadweight.valid_until],
        "amplifiers/?": [lab.amplifier.serial],
        "users/?q=technician&": ["technician", "Yes"],
    }
    for path, values in expected.items():
        (rows,) = sheets(client.get(f"/{path}export=xlsx").content).values()
        assert set(values) <= set(rows[-1]), path
        assert len(rows) == 2 + path.startswith("instruments/"), path
    assert browse(lab.technician).get("/users/?export=csv").status_code == 403
