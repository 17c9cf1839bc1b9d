"""This package holds ISO 376: the calibration and classification of force-proving instruments."""

from functools import partial

from budgets.views.grid_bench import GridBench
from procedures.description import Procedure
from procedures.iso376.bench import Iso376Grid
from procedures.iso376.evidence import EVIDENCE
from procedures.iso376.files import read_for_document
from procedures.iso376.force_standard import calibration_of
from procedures.iso376.form import Iso376RunForm
from procedures.iso376.report import Iso376Report
from procedures.iso376.setup import Iso376

PROCEDURE = Procedure(
    name="iso-376",
    setup=Iso376(),
    form=Iso376RunForm,
    bench=partial(GridBench, Iso376Grid),
    report=Iso376Report,
    read_for_document=read_for_document,
    evidence=EVIDENCE,
    force_standard=calibration_of,
)
