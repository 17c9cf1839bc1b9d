"""This package holds DKD-R 3-10 sheet 2: the sinusoidal calibration of force transducers."""

from procedures.description import Procedure
from procedures.sinusoidal.bench import SinusoidalBench
from procedures.sinusoidal.files.for_document import read_for_document
from procedures.sinusoidal.form import SinusoidalRunForm
from procedures.sinusoidal.report import SinusoidalReport
from procedures.sinusoidal.setup import Sinusoidal

PROCEDURE = Procedure(
    name="sinusoidal",
    setup=Sinusoidal(),
    form=SinusoidalRunForm,
    bench=SinusoidalBench,
    report=SinusoidalReport,
    read_for_document=read_for_document,
    urls="procedures.sinusoidal.urls",
    run_actions="procedures.sinusoidal.api.Uploads",
)
