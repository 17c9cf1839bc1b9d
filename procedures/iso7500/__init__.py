"""This package holds ISO 7500-1: the verification of a testing machine's force measuring system."""

from functools import partial

from budgets.views.grid_bench import GridBench
from procedures.description import Procedure
from procedures.iso7500.bench import Iso7500Grid
from procedures.iso7500.files import read_for_document
from procedures.iso7500.form import Iso7500RunForm
from procedures.iso7500.report import Iso7500Report
from procedures.iso7500.setup import Iso7500

PROCEDURE = Procedure(
    name="iso-7500-1",
    setup=Iso7500(),
    form=Iso7500RunForm,
    bench=partial(GridBench, Iso7500Grid),
    report=Iso7500Report,
    read_for_document=read_for_document,
)
