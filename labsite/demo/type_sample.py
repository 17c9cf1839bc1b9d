"""The demo takes its a priori knowledge of a type from the sample in DKD-R 3-3, Table 11."""

import json

from apriori.models import DataSheetValue, Specimen, TypeSample
from apriori.services import limits
from apriori.services.choice import choose_best
from apriori.services.data_sheets import save_value
from apriori.services.samples import save_sample
from apriori.services.specimens import save_specimen
from apriori.tasks import compute_limit
from labsite.datadir import ASSETS
from labsite.demo.laboratory import DATA_SHEET, DemoLaboratory
from labsite.demo.simulation import Transducer

NOTE = "The values are those of Guideline DKD-R 3-3 (03/2024), Table 11, which chose them at random."


def table_11(lab: DemoLaboratory) -> None:
    """Save the sample, release its limit, and issue a sequence C certificate that cites the limit."""
    table = json.loads((ASSETS / "examples/validation/type-sample-published.json").read_bytes())["input"]
    kind = lab.instrument_type("Z-50", 50, design="S-beam", directions="tension")
    sample = TypeSample(
        instrument_type=kind, machine=lab.reference, direction="tension", forces=table["forces"], note=NOTE
    )
    save_sample(lab.technician, sample)
    for each in table["specimens"]:
        values = {"serial": each["serial"], "reproducibility_pct": each["values_pct"]}
        save_specimen(lab.technician, Specimen(sample=sample, origin="DKD-R 3-3, Table 11", **values))
    (limit,) = limits.derive(lab.technician, sample)
    compute_limit(limit.job)
    limits.release(lab.manager, limit, "of_reading", "Specimen 10359 stays in, as it does in the guideline.")
    for characteristic, value in (("repeatability", 0.1), ("hysteresis", 0.3)):
        sheet = {
            "source": "datasheet_2638",
            "refers_to": "reading",
            "document": DATA_SHEET,
            "value_pct": value,
        }
        save_value(
            lab.technician, DataSheetValue(instrument_type=kind, characteristic=characteristic, **sheet)
        )

    calibration = lab.open(lab.instrument(kind, "SIM-9001", lab.works), 3)
    transducer = Transducer(-2.004, 4, zero=0.011, bow=1e-3, hysteresis=1.5e-3, noise=2e-4)
    run = lab.set_up(
        calibration,
        direction="tension",
        mounting_parts="Rod ends",
        resolution=0.0001,
        method={"sequence": "C", "model": "coefficient", "degree": 1},
        readings=transducer.readings("C", table["forces"], 11),
        zero_signal="0.0108",
    )
    choose_best(lab.technician, run)
    lab.issue(calibration)
