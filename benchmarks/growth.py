"""This module grows the demo to a laboratory of many years, by copying one calibration's rows in SQL."""

from typing import Any

from django.db import connection

from budgets.models import Budget
from calibrations.models import Calibration, Customer, Instrument, Run
from certificates.models import Certificate
from laboratory.models import AuditEntry, Job

# Clear of the demo's own keys.
OFFSET = 10_000
AUDIT_ENTRIES_EACH = 5


def _copy(row: Any, count: int, **columns: str) -> None:
    """Insert copies of a row. `columns` are SQL expressions of `key`, or of `n`, which counts from 1."""
    columns = {"id": "key"} | columns
    names = [field.column for field in row._meta.concrete_fields]
    values = ", ".join(columns.get(name, f'original."{name}"') for name in names)
    with connection.cursor() as cursor:
        cursor.execute(
            f"""INSERT INTO {row._meta.db_table} ("{'", "'.join(names)}") SELECT {values}
            FROM {row._meta.db_table} original, generate_series(1, {count}) n,
            LATERAL (SELECT n + {OFFSET} key) k
            WHERE original.id = {row.pk}"""
        )


def grow(certificate: Certificate, count: int) -> None:
    """Adds `count` calibrations over twenty years. The newest 30 are open, the others issued."""
    calibration, issued = certificate.calibration, count - 30
    customers, instruments = count // 10, count // 4
    run: Run = calibration.runs.get()
    day = f"current_date - ({count} - n) * 7300 / {count}"
    with connection.cursor() as cursor:
        cursor.execute("SET session_replication_role = replica")  # Past triggers and foreign keys.
    customer: Customer = calibration.customer
    _copy(customer, customers, name="'Simulated ' || md5(n::text)", number="'K-' || n")
    instrument: Instrument = calibration.instrument
    _copy(
        instrument,
        instruments,
        serial="'SN' || 100000 + n",
        customer_id=f"{OFFSET + 1} + mod(n, {customers})",
    )
    _copy(
        calibration,
        count,
        instrument_id=f"{OFFSET + 1} + mod(n, {instruments})",
        customer_id=f"{OFFSET + 1} + mod(mod(n, {instruments}) + 1, {customers})",
        order_number="'PO-' || 100000 + n",
        calibrated_on=day,
        status=f"CASE WHEN n <= {issued} THEN 'issued' WHEN mod(n, 2) = 0 THEN 'draft' ELSE 'submitted' END",
    )
    _copy(
        Calibration.contributors.through.objects.filter(calibration=calibration)[0],
        count,
        calibration_id="key",
    )
    _copy(run, count, calibration_id="key")
    budget = Budget.objects.filter(run=run)[0]
    _copy(Job.objects.get(budget=budget), 2 * count)
    _copy(budget, count, run_id="key", job_id="key")
    own = {"number": "'N-' || 100000 + n", "check_key": "md5(n::text)", "issued_at": day}
    _copy(certificate, issued, calibration_id="key", job_id=f"key + {count}", **own)
    subject = f"{OFFSET + 1} + (n - 1) / {AUDIT_ENTRIES_EACH}"
    entry = AuditEntry.objects.filter(kind="calibration", action="changed", record_id=calibration.pk)[0]
    labelled = {"record_id": subject, "calibration": subject, "label": f"'Calibration ' || {subject}"}
    _copy(entry, AUDIT_ENTRIES_EACH * count, **labelled)
    with connection.cursor() as cursor:
        cursor.execute("RESET session_replication_role")
        cursor.execute("VACUUM ANALYZE")
