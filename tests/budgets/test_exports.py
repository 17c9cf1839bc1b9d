"""A budget as XLSX and CSV."""

import pytest

from tests.outputs import sheets
from tests.worksheets.tables import READINGS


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
