"""This package reads sampled records: `table` splits one into columns, and `point` fits its `channels`."""

from procedures.sinusoidal.files.time_records.channels import RecordColumns
from procedures.sinusoidal.files.time_records.point import MAX_RECORD_BYTES, read_time_record

__all__ = ["MAX_RECORD_BYTES", "RecordColumns", "read_time_record"]
