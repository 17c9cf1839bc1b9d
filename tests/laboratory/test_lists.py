"""What all lists do: search, pages and export. scripts/bench has their times."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calibrations.models import Customer
from laboratory import search
from tests.outputs import csv_rows, sheets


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


def test_lists_are_searched_word_by_word(lab, browse):
    lab.instrument(lab.kind, "0043", lab.works)
    table = browse(lab.reader).get("/instruments/?q=crane+t-100").context["table"]
    assert [row.record.serial for row in table.rows] == ["0043"]


@pytest.mark.parametrize("few", [0, 300])
def test_a_search_finds_the_same_whether_few_or_many_related_rows_match(lab, browse, monkeypatch, few):
    monkeypatch.setattr(search, "FEW", few)
    ours = lab.open(lab.transducer, 0)
    theirs = lab.open(lab.instrument(lab.kind, "0043", lab.works), 0)
    for words, found in {
        "crane": [theirs],
        "t-100": [theirs, ours],
        "HOUSE 004": [ours],
        "house 43": [],
    }.items():
        table = browse(lab.reader).get("/calibrations/", {"q": words}).context["table"]
        assert [row.record for row in table.page.object_list] == found, words


def test_a_list_is_paged_without_counting_its_rows(lab, browse):
    Customer.objects.bulk_create(Customer(name=f"Plant {number:02}") for number in range(60))
    client = browse(lab.reader)
    for page, rows in {"1": 50, "2": 10, "3": 50, "0": 50, "x": 50, "9" * 30: 50}.items():
        with CaptureQueriesContext(connection) as queries:
            response = client.get("/customers/", {"q": "plant", "page": page})
        assert [each["sql"] for each in queries if "COUNT(" in each["sql"]] == []
        assert len(response.context["table"].page.object_list) == rows, page
