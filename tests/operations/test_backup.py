"""Backups round-trip everything, move between databases, and open in every later release."""

import json
import zipfile

import pytest

from laboratory.backup import BackupError, restore
from tests.operations.installation import BACKUPS
from tests.processes import POSTGRESQL, PostgreSQL, manage, succeeded

pytestmark = pytest.mark.xdist_group("backups")


def contents(path):
    """Each table's rows and its last key."""
    with zipfile.ZipFile(path) as archive:
        tables = json.loads(archive.read("manifest.json"))["tables"]
        return {
            name: (
                [
                    dict(zip(table["columns"], json.loads(line), strict=True))
                    for line in archive.open(f"tables/{name}.jsonl")
                ],
                table["last_key"] or None,
            )
            for name, table in tables.items()
        }


@pytest.mark.slow
@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_released_backup_opens_whole_and_verifies(tmp_path, backup):
    before = contents(backup)
    certificates = len(before["certificates_certificate"][0])
    assert f"Certificates checked: {certificates}." in succeeded(manage(tmp_path, "restore", backup))
    succeeded(manage(tmp_path, "backup", tmp_path / "again.zip"))
    after = contents(tmp_path / "again.zip")
    assert certificates > 5
    for name, (rows, last_key) in before.items():
        # A migration may add columns, and Django's own tables gain rows for new models.
        kept = [
            {column: new[column] for column in old} for old, new in zip(rows, after[name][0], strict=False)
        ]
        assert kept == rows, name
        assert (after[name][1] or 0) >= (last_key or 0), name


@pytest.mark.services
@pytest.mark.skipif(POSTGRESQL is None, reason="It needs PostgreSQL's server programs.")
def test_a_laboratory_moves_from_sqlite_to_postgresql_and_is_not_overwritten_unasked(tmp_path):
    database = PostgreSQL()
    try:
        database.start()
        there = {"DATABASE_URL": database.url}
        succeeded(manage(tmp_path, "restore", BACKUPS[-1], **there))
        refused = manage(tmp_path, "restore", BACKUPS[0], **there)
        assert (refused.returncode, "add --replace" in refused.stderr) == (1, True)

        damaged = bytearray(BACKUPS[-1].read_bytes())
        damaged[len(damaged) // 2] ^= 1
        (tmp_path / "damaged.zip").write_bytes(damaged)
        refused = manage(tmp_path, "restore", tmp_path / "damaged.zip", "--replace", **there)
        assert (refused.returncode, "Nothing was changed" in refused.stderr) == (1, True)

        issued = len(contents(BACKUPS[-1])["certificates_certificate"][0])
        assert f"goes on after {issued}," in succeeded(
            manage(tmp_path, "restore", BACKUPS[0], "--replace", **there)
        )
    finally:
        database.remove()
    (kept,) = tmp_path.glob("before-restore-*.zip")
    moved = contents(kept)
    for name, (rows, last_key) in contents(BACKUPS[-1]).items():
        if not name.startswith(("auth_", "django_")):
            assert [{column: new[column] for column in rows[0]} for new in moved[name][0]] == rows, name
            assert moved[name][1] == last_key, name
    assert kept.stat().st_mode & 0o077 == 0


def test_a_row_that_cannot_be_read_is_found_before_anything_is_dropped(db, tmp_path):
    with zipfile.ZipFile(BACKUPS[0]) as sound, zipfile.ZipFile(tmp_path / "edited.zip", "w") as edited:
        for name in sound.namelist():
            edited.writestr(name, b"x" * name.endswith("customer.jsonl") + sound.read(name))
    with pytest.raises(BackupError, match="calibrations_customer cannot be read"):
        restore(tmp_path / "edited.zip", before_dropping=pytest.fail)


@pytest.mark.slow
def test_a_damaged_sqlite_file_is_named_and_kept(tmp_path):
    (tmp_path / "forcelab.sqlite3").write_bytes(damaged := b"no database" * 1000)
    refused = manage(tmp_path, "restore", BACKUPS[0], "--replace")
    assert "CommandError: The database cannot be opened" in refused.stderr
    assert (tmp_path / "forcelab.sqlite3").read_bytes() == damaged
