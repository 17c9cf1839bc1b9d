"""This module finds where on the pages a field of a calibration or run is entered, and its label there."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse
from django.utils.text import capfirst

from budgets.bench import bench_of
from calibrations.forms.run import RUN_FORMS
from calibrations.models import Calibration, Run
from calibrations.setup import CONDITIONS


@dataclass(frozen=True)
class Place:
    label: str
    message: str
    url: str


def in_calibration(calibration: Calibration, problems: Iterable[tuple[str, str]]) -> list[Place]:
    """Give each problem the label and the address of its field in the calibration's form."""
    url = reverse("calibration-edit", args=[calibration.pk])
    return [
        Place(_label(Calibration, field), message, f"{url}#id_{field}") if field else Place("", message, "")
        for field, message in problems
    ]


def in_run(run: Run, problems: Iterable[tuple[str, str]]) -> list[Place]:
    """Give each problem the label and the address of its field, on the bench or in the run's form."""
    if not (problems := list(problems)):
        return []
    bench, form = bench_of(run), RUN_FORMS[run.calibration.procedure](instance=run)
    places = []
    for field, message in problems:
        on_bench = (_label(Run, field), f"id_{field}") if field in CONDITIONS else bench.place_of(field)
        if on_bench:
            label, url = on_bench[0], f"{run.get_absolute_url()}?check#{on_bench[1]}"
        else:
            label, url = form.place_of(field) or ("", "")
        places.append(Place(label, message, url))
    return places


def _label(model: type[Calibration] | type[Run], field: str) -> str:
    return str(capfirst(getattr(model._meta.get_field(field), "verbose_name", "")))
