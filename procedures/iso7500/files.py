"""This module reads and writes files of a testing machine's readings."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any, Literal

from django.utils.translation import gettext as _

from calibrations.document_files import DocumentFile, DocumentReadings
from calibrations.models import Run
from calibrations.readings import as_numbers
from calibrations.setup import Method
from forcemath.iso7500.document import HELD, MOST_SERIES, standard_of_steps
from forcemath.units import NEWTONS
from laboratory.exports import Block, Sheet
from laboratory.exports.xlsx_file import as_xlsx
from laboratory.tabular import entered
from procedures.iso7500 import labels
from procedures.iso7500.method import displays, has_weights, held_by_standard, series_count, steps_by_standard
from procedures.iso7500.readings import series_of
from worksheets import FileError, FileReadings, Reader, words
from worksheets.kinds import is_zero
from worksheets.loadings import Loading, Loadings, Point
from worksheets.needs import Plan, Role, Series, StepNeeds, saying, step_roles
from worksheets.values import Values

# The role of each of a series' stored columns.
ROLES = {"indicated": "machine", "readings": "standard"}
_MACHINE = (words.MACHINE, words.ITEM, words.whole_words("f_?i"))
_STANDARD = (words.REFERENCE, words.TRANSDUCER, words.APPLIED)
_DISPLAY = words.whole_words(r"display\w*|indica\w+|\w*anzeige\w*|angezeigte?|affich\w+")


def reader(
    method: Method, force_unit: str, reading_unit: str, forces: Sequence[str] = (), **needs: Any
) -> Reader:
    """Return the reader of the series that `method` sets up. The file may have more."""
    has_standard = "readings" in displays(method["standards"])
    names = [saying(*_MACHINE, but=_STANDARD)], [saying(*_STANDARD, but=_MACHINE)]
    of_standard = (words.READING, words.MEASURED) if has_standard else ()
    hints = saying(_DISPLAY), saying(*of_standard, but=[_DISPLAY])
    # With nothing but weights, a series can only be the machine's.
    kind: Literal["display", "reading"] = "display" if has_standard else "reading"
    machine = Role("machine", labels.DISPLAYS["indicated"], force_unit, kind, names[0], hints[0])
    standard = Role("standard", labels.DISPLAYS["readings"], reading_unit, "display", names[1], hints[1])
    tops = [each.get("up_to") for each in method["standards"]]
    own = StepNeeds(
        roles=[*step_roles(force_unit), machine, standard],
        main=machine if "readings" in held_by_standard(method) else standard,
        force_role=machine,
        plans=_plans(method),
        forces=[Decimal(each) for each in forces],
        records_forces=True,
        parts=len(tops),
        part_of=lambda force: standard_of_steps([float(force)], tops)[0],
        **needs,
    )
    return Reader(own, partial(_store, method, own))


def _plans(method: Method) -> list[Plan]:
    """List the series of each length. A document does not say if it has decreasing ones, and passes None."""
    decreasing, has_accessories = method.get("decreasing", False), bool(method.get("accessories"))
    plans = []
    for count in range(series_count(method), MOST_SERIES + 1):
        none, last, every = (), (count,), range(1, count + 1)
        for downs in (none, last, every) if decreasing is None else (last if decreasing else none,):
            plans.append(_plan(count + 1 if has_accessories else count, downs))
    return sorted(plans, key=len)


def _plan(loadings: int, downs: Sequence[int]) -> Plan:
    plan = []
    for at in range(1, loadings + 1):
        plan.append(Series(str(at), at, at, "up"))
        if at in downs:
            plan.append(Series(f"{at}′", at, at, "down"))
    return plan


def _store(method: Method, needs: StepNeeds, values: Values) -> FileReadings:
    found = Loadings(values, needs)
    if len(found.rounds[0]) != needs.parts:
        message = _(
            "From cell %(cell)s down, each standard needs a row at zero force, its steps, and a row at "
            "zero force again. Standards in the set-up: %(count)s."
        )
        raise FileError(message % {"cell": found.steps[0].cell.address, "count": needs.parts})
    loadings = list(found.loadings)
    extra = (
        {"complementary": _series(found, method, "complementary", loadings.pop())}
        if method.get("accessories")
        else {}
    )
    series = [_series(found, method, f"series.{index}", each) for index, each in enumerate(loadings)]
    return values.finished({"forces": found.forces, "series": series} | extra)


def _series(found: Loadings, method: Method, field: str, loading: Loading) -> dict[str, Any]:
    used = [found.needs.part_of(step.force) for step in found.steps]
    held, weighed = held_by_standard(method), list(map(has_weights, method["standards"]))
    # The display that is held at its steps may be left out.
    mapping = found.values.mapped.mapping
    keys = [key for key, role in ROLES.items() if mapping.having(role) or set(held) != {key}]

    def value(field: str, key: str, step: int, point: Point, *, is_down: bool) -> str | None:
        cell = found.cell(point, ROLES[key])
        if is_down and used[step] not in used[step + 1 :]:
            note = _(
                "Cell %(cell)s was ignored: the decreasing series has no reading at a standard’s top step."
            )
            found.report.notes += [note % cell.named] if cell else []
        elif key != "readings" or not weighed[used[step]]:
            return found.take(f"{field}.{key}.{step}", point, ROLES[key], optional=key == held[used[step]])
        elif cell:
            found.report.refuse(
                cell, _("Cell %(cell)s: weights make this step, so the standard has no reading.")
            )
        return None

    def pairs(field: str, points: list[Point], *, is_down: bool = False) -> dict[str, Any]:
        return {
            key: [value(field, key, *each, is_down=is_down) for each in enumerate(points)] for key in keys
        }

    series = pairs(field, loading.up)
    if loading.down:
        series["down"] = pairs(f"{field}.down", loading.down, is_down=True)
    zeros = loading.zeros * (len(held) // len(loading.zeros))
    for before, after in zeros:
        if (cell := found.cell(before, "machine")) and not is_zero(cell):
            found.report.refuse(cell, _("Cell %(cell)s: the machine must show zero before loading."))
        if before.columns and not (before.row and after[0].row):
            found.values.leave_out("", "", after[0].lack if before.row else before.lack)
    if "readings" in keys:
        series["zero"] = [
            None if weighed[at] else found.take(f"{field}.zero.{at}", each.before, "standard", optional=True)
            for at, each in enumerate(zeros)
        ]
    if "indicated" in keys:
        # The residual indication follows the last unloading, which the decreasing series has.
        after = [
            next((at for at in each.after[:2] if found.cell(at, "machine")), each.after[0]) for each in zeros
        ]
        series["indicated_zero_after"] = [
            found.take(f"{field}.indicated_zero_after.{at}", point, "machine", optional=True)
            for at, point in enumerate(after)
        ]
    return series


def blank_workbook(run: Run) -> bytes:
    head: list[list[Any]] = [[_("Force")], [run.force_unit]]
    for _field, name, _series in series_of(run.readings):
        for key, unit in zip(
            displays(run.method["standards"]), (run.force_unit, run.reading_unit), strict=False
        ):
            head[0].append(f"{labels.DISPLAYS[key]} {name}")
            head[1].append(f"[{unit}]")
    rows: list[list[Any]] = []
    for steps in steps_by_standard(run.method, run.forces):
        for force in (0.0, *(run.forces[step] for step in steps), 0.0):
            rows.append([entered(force), *[""] * (len(head[0]) - 1)])
    return as_xlsx([Sheet(_("Readings"), [Block(rows, head, "ISO 7500-1")])])


def read_for_document(file: DocumentFile) -> DocumentReadings:
    """Read the series for `forcelab evaluate`, with the standards' ranges that the document gives."""
    listed = file.document.get("standards")
    listed = listed if listed and isinstance(listed, list) else [file.document.get("standard")]
    standards = [each if isinstance(each, dict) else {} for each in listed]
    method = {
        "mode": file.setting("mode", HELD, "constant_indicated"),
        "standards": [
            each | ({} if isinstance(each.get("up_to"), int | float) else {"up_to": None})
            for each in standards
        ],
        "accessories": file.document.get("accessories"),
        "decreasing": None,
    }
    units = file.setting("force_unit", NEWTONS), file.setting("reading_unit")
    found = file.read_with(reader(method, *units, file.forces))
    return DocumentReadings(as_numbers(found.readings), found.notes, found.cells, "series" in file.document)
