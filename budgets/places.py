"""Where on the pages a field of a calibration or a run is entered, and what it is called there."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse
from django.utils.text import capfirst

from budgets.grids import grid_of
from calibrations.dkd33.forms import APRIORI_TITLES
from calibrations.forms.runs import RUN_FORMS
from calibrations.models import Calibration, Run
from calibrations.procedure import CONDITIONS
from calibrations.sinusoidal.tables import place_of


@dataclass(frozen=True)
class Place:
    label: str
    message: str
    url: str


def in_calibration(calibration: Calibration, problems: Iterable[tuple[str, str]]) -> list[Place]:
    url = reverse("calibration-edit", args=[calibration.pk])
    return [
        Place(_label(Calibration, field), message, f"{url}#id_{field}") if field else Place("", message, "")
        for field, message in problems
    ]


def in_run(run: Run, problems: Iterable[tuple[str, str]]) -> list[Place]:
    if not (problems := list(problems)):
        return []
    cells = {} if run.procedure.dynamic else grid_of(run).labels
    form = RUN_FORMS[run.calibration.procedure](instance=run)
    places = []
    for field, message in problems:
        if field in cells or field in CONDITIONS:
            label = cells.get(field) or _label(Run, field)
            places.append(Place(label, message, f"{run.get_absolute_url()}?check#id_{field}"))
        elif run.procedure.dynamic and (found := place_of(run.method, field)):
            places.append(Place(found.label, message, f"{run.get_absolute_url()}?check#{found.load.anchor}"))
        elif title := APRIORI_TITLES.get(field.removeprefix("method.apriori.")):
            places.append(Place(str(title), message, reverse("run-sources", args=[run.pk])))
        elif name := form.field_for(field):
            label = str(form[name].label)
            if name.startswith("method.apriori."):
                label = f"{APRIORI_TITLES[name.split('.')[2]]}, {label}"
            places.append(Place(label, message, f"{reverse('run-edit', args=[run.pk])}#id_{name}"))
        else:
            places.append(Place("", message, ""))
    return places


def _label(model: type[Calibration] | type[Run], field: str) -> str:
    return str(capfirst(getattr(model._meta.get_field(field), "verbose_name", "")))
