"""Raw SQL against issued records: refused by the triggers, and found by `verify` once they are dropped."""

import io
import re

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction

import forcemath
from budgets.models import Budget
from calibrations.models import ReadingsFile, Run
from certificates.models import Certificate, CertificateFile, ChainLink
from certificates.services import amendment
from laboratory import triggers

pytestmark = pytest.mark.main_job

FROZEN = {
    "certificates_certificate": "number = 'X' || id",
    "certificates_certificatefile": "sha256 = 'x'",
    "certificates_withdrawal": "reason = 'x'",
    "certificates_chainlink": "hash = 'x'",
    "certificates_review": "reason = 'x'",
    "calibrations_calibration": "status = 'draft'",
    "calibrations_run": "readings = '{}'",
    "calibrations_readingsfile": "name = 'x'",
    "budgets_budget": "result = '{}'",
    "laboratory_auditentry": "label = 'x'",
}


def sql(statement):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)
        return cursor.rowcount


def verify(*arguments):
    printed = io.StringIO()
    try:
        call_command("verify", *arguments, stdout=printed)
    except CommandError:
        return 1, printed.getvalue()
    return 0, printed.getvalue()


@pytest.fixture
def issued(lab, blank_pdfs):
    """Two certificates, the first with an original file, and withdrawn."""
    run = lab.measured_run()
    digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # FIPS 180-4: “abc”
    run.files.create(
        name="a.csv", content=b"abc", sha256=digest, uploaded_by=lab.technician, imported_at=run.created_at
    )
    certificates = [lab.issue(run.calibration), lab.issued()]
    for certificate in certificates:
        lab.rendered(certificate)
    amendment.withdraw(lab.manager, certificates[0], "The machine was out of order.")
    connection.check_constraints()  # PostgreSQL alters no table while deferred checks wait.
    return certificates


def test_raw_sql_cannot_change_an_issued_record(issued):
    for table, change in FROZEN.items():
        statements = [f"UPDATE {table} SET {change}", f"DELETE FROM {table}"]
        postgresql = connection.vendor == "postgresql"
        statements += [
            f"TRUNCATE {table} CASCADE" if postgresql else f"REPLACE INTO {table} SELECT * FROM {table}"
        ]
        for statement in statements:
            with pytest.raises(IntegrityError, match="frozen"):
                sql(statement)
    assert verify()[0] == 0


def test_nothing_can_be_added_to_an_issued_calibration_while_a_draft_stays_free(lab, issued):
    draft, frozen = lab.measured_run(direction="tension"), issued[0].calibration
    budget = lab.evaluate(draft)
    for statement in (
        f"UPDATE calibrations_run SET calibration_id = {frozen.pk} WHERE id = {draft.pk}",
        f"UPDATE budgets_budget SET run_id = {frozen.runs.get().pk} WHERE id = {budget.pk}",
    ):
        with pytest.raises(IntegrityError, match="frozen"):
            sql(statement)
    with pytest.raises(IntegrityError, match="frozen"), transaction.atomic():
        Run.objects.create(calibration=frozen, direction="tension", machine=lab.reference, resolution=1)
    assert sql(f"UPDATE calibrations_run SET resolution = 2 WHERE id = {draft.pk}") == 1
    assert sql(f"DELETE FROM budgets_budget WHERE id = {budget.pk}") == 1


def test_verify_passes_and_prints_the_head(issued):
    status, printed = verify()
    assert (status, "Certificates checked: 2. Budgets recomputed: 2." in printed) == (0, True)
    head = re.search(r"Head of the chain: (5:[0-9a-f]{64})", printed)[1]
    assert verify("--head", head)[0] == 0


def change_json(model, field, path, value):
    record = model.objects.order_by("id").first()
    *parents, last = path
    part = getattr(record, field)
    for key in parents:
        part = part[key]
    part[last] = value
    record.save()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tamper", "named"),
    [
        (
            lambda: change_json(Run, "readings", ["cycles", 0, "up", 1], "0.9"),
            "readings.cycles.0.up.1 is not what",
        ),
        (
            lambda: change_json(Budget, "result", ["steps", 2, "expanded_pct"], 0.001),
            "expanded_pct is stored as 0.001",
        ),
        (lambda: change_json(Budget, "document", ["resolution"], 0.1), "document.resolution is not what"),
        (
            lambda: change_json(Certificate, "content", ["customer", "name"], "X"),
            "0001: Its content, number or review",
        ),
        (
            lambda: sql("UPDATE certificates_certificate SET content = '{}'"),
            "0002: Its content, number or review",
        ),
        (lambda: sql("UPDATE calibrations_calibration SET remarks = ''"), "calibration.remarks is not what"),
        (
            lambda: sql("UPDATE certificates_review SET calibration_version = 9"),
            "Its content, number or review",
        ),
        (lambda: CertificateFile.objects.update(content=b"x"), "0001.pdf does not have its recorded hash"),
        (lambda: CertificateFile.objects.all().delete(), "Its files are not those that the chain holds"),
        (lambda: ReadingsFile.objects.update(content=b"abd"), "files.0.sha256 is not what"),
        (lambda: sql("DELETE FROM certificates_withdrawal"), "0001: Its withdrawal is not what"),
        (lambda: ChainLink.objects.filter(position=2).update(digest="0"), "broken at link 2"),
        (lambda: ChainLink.objects.filter(position=1).delete(), "broken at link 2"),
    ],
)
def test_verify_names_a_change_made_with_the_triggers_dropped(issued, tamper, named):
    triggers.drop()
    tamper()
    connection.check_constraints()
    triggers.install()
    status, printed = verify()
    assert (status, named in printed) == (1, True), printed


def test_a_chain_that_was_cut_short_is_found_by_its_noted_head(issued):
    head = str(ChainLink.objects.last())
    triggers.drop()
    sql("DELETE FROM certificates_withdrawal")
    sql("DELETE FROM certificates_chainlink WHERE position = 5")
    assert "The trigger frozen_certificates_certificate_update is missing" in verify()[1]
    connection.check_constraints()
    triggers.install()
    assert (verify()[0], verify("--head", head)[0]) == (0, 1)


def test_verify_notices_an_engine_that_computes_otherwise(issued, monkeypatch, lab, browse):
    evaluate = forcemath.evaluate
    monkeypatch.setattr(forcemath, "evaluate", lambda document: evaluate(document) | {"sensitivity": 1.0})
    assert "sensitivity is stored as 0.02" in verify()[1]
    assert "sensitivity is stored as 0.02" in browse(lab.reader).get(issued[1].get_absolute_url()).text
