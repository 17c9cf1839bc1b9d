"""A backup is the whole database in one file, which any later release restores to SQLite or PostgreSQL."""

from laboratory.backup.archive import BackupError
from laboratory.backup.reading import holds_records, restore
from laboratory.backup.writing import back_up

__all__ = ["BackupError", "back_up", "holds_records", "restore"]
