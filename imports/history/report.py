"""This module turns imported workbooks into tables, for their pages and for exports."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from forcemath.rounding import last_place, to_place
from imports.history.comparison import Compared, has_figures
from imports.models import HistoryImport, ImportedFile, Outcome
from imports.vocabulary import FIGURES, LABELS, SHOWN
from laboratory.exports import Block, Sheet
from laboratory.exports.content import Value
from laboratory.tabular import Cell, Column, Figure, Table, digits, entered
from laboratory.wording import shown


def side_by_side(entry: Compared) -> tuple[Cell, Figure, Figure | None]:
    """Return the sheet's figure, and Forcelab's and the difference with one digit more than the sheet's."""
    if entry["difference"] is None:
        return entry["sheet"], digits(entry["forcelab"], 4), None
    theirs = Decimal(entry["sheet"])
    place = min(last_place(theirs), 0) - 1
    ours, difference = (
        Figure(each, to_place(each, place)) for each in (entry["forcelab"], entry["difference"])
    )
    return Figure(float(theirs), theirs), ours, difference


def by_quantity(file: ImportedFile) -> list[dict[str, object]]:
    """Return a table for each quantity that was compared, those with figures that differ first."""
    found = []
    for key in SHOWN:
        if not (entries := [each for each in file.comparison if each["quantity"] == key]):
            continue
        unit = entries[0]["unit"]
        theirs, ours, differences = zip(*map(side_by_side, entries), strict=True)
        columns = [
            Column(_("Force"), "F", file.force_unit, [entered(each["force"]) for each in entries]),
            Column(_("Workbook"), "", unit, theirs),
            Column("Forcelab", "", unit, ours),
            Column(_("Difference"), "", unit, differences),
        ]
        table, differing = Table(FIGURES[key].label, columns), sum(not each["agrees"] for each in entries)
        rows = list(zip(table.rows, entries, strict=True))
        found.append({"table": table, "rows": rows, "differing": differing})
    return sorted(found, key=lambda each: not each["differing"])


def own_results(result: Mapping[str, Any]) -> Table:
    """Return the figures of a result, whether or not the sheets have them too."""
    steps = result["steps"]
    columns = [Column(_("Force"), "F", result["force_unit"], [entered(step["force"]) for step in steps])]
    for key in (key for key in SHOWN if has_figures(result, key)):
        count = 7 if key == "mean" else 2
        cells = [None if step[key] is None else digits(step[key], count) for step in steps]
        columns.append(Column(FIGURES[key].label, "", result.get(FIGURES[key].unit, "%"), cells))
    return Table(_("Result"), columns)


def settings_of(batch: HistoryImport) -> list[tuple[StrOrPromise, str]]:
    """Return how the files were read and judged, as labels and texts."""
    pattern, quoted = batch.pattern, _("At “%(place)s”")
    rule = _("To the last digit that the sheet shows")
    if batch.tolerance_pct:
        rule = _("To the last digit that the sheet shows, or within %(tolerance)s %% of the figure")
        rule %= {"tolerance": shown(batch.tolerance_pct)}
    return [
        (_("Method"), batch.get_procedure_display()),
        (
            _("Pattern"),
            f"{pattern.calibration} · {pattern} · {pattern.method_label}" if pattern else _("Deleted"),
        ),
        *([(_("Saved mapping"), batch.mapping_name)] if batch.mapping_name else []),
        (_("Agreement"), rule),
        *(
            (label, quoted % {"place": batch.places[key]})
            for key, label in LABELS.items()
            if batch.places.get(key)
        ),
    ]


def sheets_of(batch: HistoryImport) -> list[Sheet]:
    """Return an import's export: its settings, its files, and every figure that was compared."""
    files = list(batch.files.defer("document", "mapping"))
    versions = sorted({file.result["engine_version"] for file in files if file.result})
    origin: list[tuple[StrOrPromise, Value]] = [
        (_("Date"), timezone.localdate(batch.updated_at)),
        (_("User"), str(batch.created_by)),
        (_("Evaluated by"), f"Forcelab {', '.join(versions)}"),
    ]
    counts = [(Outcome(key).label, entered(count)) for key, count in batch.counts.items()]
    summary = [Block([*origin, *settings_of(batch)], title=str(batch)), Block(counts, title=_("Files"))]
    named = [_("File"), _("Serial number"), _("Date of calibration"), _("Old certificate number")]
    of_files = [
        *named,
        _("Direction of force"),
        _("Outcome"),
        _("Figures compared"),
        _("Figures that differ"),
        _("Warnings"),
        _("Notes"),
    ]
    of_figures = [*named, _("Quantity"), _("Force"), _("Unit of force"), _("Cell"), _("Workbook"), "Forcelab"]
    of_figures += [_("Difference"), _("Unit"), _("Outcome")]
    return [
        Sheet(_("Summary"), summary),
        Sheet(_("Files"), [Block(list(map(_file_row, files)), [[*of_files, "SHA-256"]])]),
        Sheet(_("Comparison"), [Block([row for file in files for row in _figure_rows(file)], [of_figures])]),
    ]


def _names(file: ImportedFile) -> list[Value]:
    return [file.name, file.serial, file.calibrated_on, file.certificate_number]


def _file_row(file: ImportedFile) -> list[Value]:
    counts = entered(len(file.comparison)), entered(file.differing)
    labels = file.get_direction_display(), file.get_outcome_display()
    return [*_names(file), *labels, *counts, "\n".join(file.warnings), "\n".join(file.notes), file.sha256]


def _figure_rows(file: ImportedFile) -> Iterable[list[Value]]:
    for each in file.comparison:
        step = FIGURES[each["quantity"]].label, entered(each["force"]), file.force_unit
        outcome = Outcome.AGREES if each["agrees"] else Outcome.DIFFERS
        yield [*_names(file), *step, each["cell"], *side_by_side(each), each["unit"], outcome.label]
