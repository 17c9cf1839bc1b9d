"""This package holds DKD-R 3-3: the calibration of force measuring devices, in sequences A to D."""

from functools import partial

from budgets.views.grid_bench import GridBench
from procedures.cycles.bench import CycleGrid
from procedures.cycles.evidence import FROM_SEQUENCE
from procedures.description import Procedure
from procedures.dkd33 import dcc
from procedures.dkd33.files import read_for_document
from procedures.dkd33.form import Dkd33RunForm
from procedures.dkd33.report import Dkd33Report
from procedures.dkd33.setup import Dkd33

PROCEDURE = Procedure(
    name="dkd-r-3-3",
    setup=Dkd33(),
    form=Dkd33RunForm,
    bench=partial(GridBench, CycleGrid),
    report=Dkd33Report,
    dcc=dcc,
    read_for_document=read_for_document,
    evidence=FROM_SEQUENCE,
    urls="procedures.dkd33.urls",
    api_urls="procedures.dkd33.planner.api",
)
