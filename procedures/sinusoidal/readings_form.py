"""This module holds the form with a sinusoidal run's tables of readings and its ambient conditions."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from hashlib import sha256
from typing import Any

from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calibrations.forms.table import TableField
from calibrations.models import Run
from laboratory.errors import invalid, problems_of
from laboratory.form_fields import DecimalTextField
from laboratory.forms.base import RecordForm
from procedures.sinusoidal import tables
from procedures.sinusoidal.readings import Load, Row, flat_row, loads_of

HELP = {
    "points": _("Peak values. Paste a block from a spreadsheet into any cell."),
    "sweep": _("The load mass’s acceleration over the table’s, from below the peak to above it."),
}
PREFIX = "table-"


class ReadingsTable(TableField):
    """This field holds a table of readings as rows of decimal strings, in their stored shape."""

    def prepare_value(self, value: Any) -> Any:
        return super().prepare_value([flat_row(row) for row in value] if isinstance(value, list) else value)

    def to_python(self, value: Any) -> list[Row]:
        super().to_python(value)  # Refuses each unreadable cell by its row and column.
        rows = []
        for line in filter(str.strip, (value or "").replace("\0", "").splitlines()):
            row: Row = {}
            for column, text in zip(self.columns, line.split("\t"), strict=False):
                reading = DecimalTextField().to_python(text) or None
                if column.key.startswith("accelerations"):
                    row.setdefault("accelerations", []).append(reading)
                else:
                    row[column.key] = reading
            rows.append(row)
        return rows


class ReadingsForm(RecordForm):
    class Meta:
        model = Run
        fields = ["temperature_min", "temperature_max", "air_pressure_hpa", "humidity_pct"]

    def __init__(self, run: Run, data: QueryDict | None = None) -> None:
        super().__init__(data and data.copy(), instance=run)
        self.loads, self._names = loads_of(run.method), {}
        for load in self.loads:
            for table in load.tables:
                rows = load.entry_in(run.readings)[table]
                columns = tables.columns(run, table, rows)
                # A page from before a change of the set-up must not fill another mass's table, or column.
                layout = repr((load.key, table, [each.key for each in columns]))
                self._names[load.key, table] = name = PREFIX + sha256(layout.encode()).hexdigest()[:12]
                title = tables.TITLES[table]
                field = ReadingsTable(columns, label=title, help_text=HELP[table], required=False)
                self.fields[name], self.initial[name] = field, rows
                if self.is_bound and name not in self.data:
                    self.data[name] = field.prepare_value(rows)  # type: ignore[index]

    def homeless(self) -> list[str]:
        """Return what was typed into tables that the run no longer has."""
        names = (name for name in self.data if name.startswith(PREFIX) and name not in self.fields)
        return [self.data[name] for name in names if self.data[name].strip()]

    def by_load(self) -> Iterator[tuple[Load, Any, Any]]:
        for load in self.loads:
            points, *sweep = (self[self._names[load.key, table]] for table in load.tables)
            yield load, points, next(iter(sweep), None)

    def conditions(self) -> list[Any]:
        return [self[name] for name in self.Meta.fields]

    def mark(self, fields: Iterable[str]) -> None:
        """Have the tables highlight these readings, such as `readings.loads.0.points.3.signal`."""
        for path in fields:
            if place := tables.place_of(self.instance.method, path):
                table = self.fields[self._names[place.load.key, place.table]]
                cell = path.partition(f".{place.table}.")[2]
                table.widget.attrs["data-marked"] = f"{table.widget.attrs.get('data-marked', '')} {cell}"

    def refuse(self, error: ValidationError) -> None:
        for path, message in problems_of(error):
            if place := tables.place_of(self.instance.method, path):
                path = self._names[place.load.key, place.table]
                message = f"{place.cell}: {message}" if place.cell else message
            super().refuse(invalid([(path, message)]))

    def record(self) -> Run:
        run: Run = super().record()
        run.readings = deepcopy(run.readings)
        for load in self.loads:
            for table in load.tables:
                load.entry_in(run.readings)[table] = self.cleaned_data[self._names[load.key, table]]
        return run
