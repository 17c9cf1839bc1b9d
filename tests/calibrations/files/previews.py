"""The preview of a file, used through its own form."""

import json

from lxml import html

from calibrations.models import Run
from calibrations.services.runs import save_run
from tests.processes import ROOT
from tests.traceability.records import outside_standard
from tests.web import file, form_values

LAYOUTS = ROOT / "tests/worksheets/layouts"


def layout(name):
    text = (LAYOUTS / name).read_bytes()
    return json.loads(text) if name.endswith(".json") else text


class Preview:
    def __init__(self, client, run, url):
        self.client, self.run, self.url, self.page = client, run, url, client.get(url)

    @classmethod
    def of(cls, client, run, content, name="run.csv"):
        return cls(client, run, client.post(f"/runs/{run.pk}/files/", {"file": file(content, name)}).url)

    def change(self, **controls):
        """Sets these controls, with _ for the hyphen in role-B, and sends the form."""
        values = form_values(self.page)
        for name, value in controls.items():
            name = name.replace("_", "-") if name.startswith(("role_", "unit_", "row_")) else name
            assert self.find(f"//*[@name='{name}']"), f"The page has no {name}: {self.notices}"
            options = {
                each.text.strip(): each.get("value") for each in self.find(f"//*[@name='{name}']/option")
            }
            values[name] = options[value] if options else value
        self.page = self.client.post(self.url, values)
        return self

    def take_over(self, **controls):
        """Tells whether the run took the readings."""
        self.change(take_over="", **controls).run.refresh_from_db()
        return self.page.status_code == 302

    def find(self, path):
        return html.fromstring(self.page.text).xpath(path)

    def shown(self, name):
        return self.find(f"//*[@name='{name}']/option[@selected]")[0].text.strip()

    def marked(self, mark, table="sheet"):
        cells = self.find(f"//*[@id='{table}']//td[contains(@class, '{mark}')]")
        return [" ".join(cell.text_content().split()) for cell in cells]

    @property
    def notices(self):
        return " ".join(
            " ".join(each.text_content().split())
            for each in self.find("//form//*[contains(@class, 'notice')]")
        )


def fitting_run(lab, document):
    """An empty run with the set-up and the steps of a document."""
    readings, procedure = {"forces": document["forces"]}, document["procedure"]
    if procedure != "iso-7500-1":
        method = {
            name: document[name] for name in ("sequence", "model", "case", "degree") if name in document
        }
        direction = document.get("note", "compression").lower()
        calibration = lab.open(lab.transducer, 0, procedure=procedure)
        return lab.set_up(calibration, method=method, readings=readings, direction=direction)
    stated = {name: value for name, value in document["standard"].items() if name != "drift_pct"}
    standard = outside_standard(lab, stated, reading_unit=document["reading_unit"])
    kind = lab.instrument_type("Machine", 100, kind="testing_machine")
    calibration = lab.open(lab.instrument(kind, "1", lab.works), 0, procedure=procedure, location="Hall")
    method = {"mode": document["mode"], "standards": [{"standard": standard.pk}]}
    run = Run(
        calibration=calibration,
        direction="compression",
        resolution=0.01,
        reading_unit=document["reading_unit"],
        method=method,
        readings=readings,
    )
    return save_run(lab.technician, run)
