"""The apps know a procedure only through its description."""

import re
import tomllib
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import pytest
from django.core.management import call_command

from budgets.bench import BENCHES
from budgets.report import REPORTS
from calibrations.forms.run import RUN_FORMS
from calibrations.services.calibrations import save_calibration
from calibrations.setup import SETUPS
from certificates.dcc.writer import DCC_WRITERS
from procedures import PROCEDURES, dkd33

ROOT = Path(__file__).parents[2]
APPS = ("laboratory", "calibrations", "budgets", "certificates", "apriori", "traceability", "studies")


@pytest.fixture
def fifth():
    with (
        patch.dict(SETUPS),
        patch.dict(RUN_FORMS),
        patch.dict(BENCHES),
        patch.dict(REPORTS),
        patch.dict(DCC_WRITERS),
    ):
        replace(dkd33.PROCEDURE, name="fifth", evidence=None).install()
        yield "fifth"


def test_a_further_procedure_is_offered_and_stored_without_a_migration(lab, browse, fifth):
    calibration = lab.measured_run().calibration
    client = browse(lab.technician)
    assert f'value="{fifth}"' in client.get(f"/instruments/{calibration.instrument_id}/calibrate/").text

    calibration.pk, calibration.procedure, calibration._state.adding = None, fifth, True
    save_calibration(lab.technician, calibration)
    assert "Set up a run" in client.get(f"/calibrations/{calibration.pk}/runs/new/").text
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)


def test_no_app_and_no_shared_template_names_a_procedure():
    names = re.compile("|".join(f"[\"']{each.name}[\"']" for each in PROCEDURES))
    files = [
        *ROOT.glob("templates/**/*.html"),
        *(path for app in APPS for path in ROOT.glob(f"{app}/**/*.py")),
    ]
    naming = [path for path in files if "migrations" not in path.parts and names.search(path.read_text())]
    assert naming == [ROOT / "calibrations/models/procedures.py"]  # The API's default.


def test_the_import_rules_cover_the_maths_of_every_procedure():
    maths = {each.setup.document_schema.__module__.rpartition(".")[0] for each in PROCEDURES}
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    named = {each["name"]: each for each in contracts}
    assert set(named["The maths of one procedure imports no other"]["modules"]) == maths
    assert set(named["The apps know a procedure only by its description"]["forbidden_modules"]) == maths
