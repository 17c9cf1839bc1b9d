"""A priori records for tests, on the laboratory's 100 kN type."""

from apriori.models import DataSheetValue, Specimen, TypeSample
from apriori.services import limits
from apriori.services.data_sheets import save_value
from apriori.services.samples import save_sample
from apriori.services.specimens import save_specimen
from apriori.tasks import compute_limit
from labsite.demo.simulation import Transducer
from tests.lab import FORCES

SMALL = [4, 8, 12, 16, 20]  # Steps that the deadweight machine can make.
T_OF_THREE = 4.302653  # Student's t, two-sided 95 %, for two degrees of freedom.


def sample(lab, **changes):
    fields = {
        "instrument_type": lab.kind,
        "machine": lab.reference,
        "direction": "compression",
        "forces": FORCES,
    }
    return save_sample(lab.technician, TypeSample(**fields | changes))


def by_hand(lab, of, serial, value, **more):
    specimen = Specimen(
        sample=of, serial=serial, origin="Old workbook", reproducibility_pct=[value] * 5, **more
    )
    return save_specimen(lab.technician, specimen)


def release(lab, of, kind="of_reading"):
    limit = limits.derive(lab.technician, of)[0]
    compute_limit(limit.job)
    return limits.release(lab.manager, limit, kind, "Checked.")


def released(lab, serial="1", kind="of_reading"):
    """The largest value is 0.01 %, so the limit is 0.04303 %."""
    of = sample(lab)
    for name, value in ((serial, 0.008), ("2", 0.01), ("3", 0.009)):
        by_hand(lab, of, name, value)
    return release(lab, of, kind)


def full_calibration(lab, instrument, days_ago=30, rotation=1.5e-4, top=2.001, forces=FORCES, **details):
    """Sequence A without noise: X1, X3 and X5 are as 1 : 1 + rotation : 1 − 0.6 · rotation."""
    if isinstance(instrument, str):
        instrument = lab.instrument(lab.kind, instrument, lab.works)
    readings = Transducer(top, 7, bow=0, noise=0, rotation=rotation).readings("A", forces, 1)
    return lab.issued(
        calibration=lab.open(instrument, days_ago), readings=readings, resolution=1e-7, **details
    )


def reduced_run(lab, sequence="B", **details):
    """With no a priori value yet."""
    return lab.measured_run(
        sequence, method={"sequence": sequence, "model": "coefficient", "degree": 1}, **details
    )


def data_sheet(lab, characteristic, value, **changes):
    fields = {
        "source": "datasheet_limit",
        "refers_to": "reading",
        "document": "Data sheet 9",
        "value_pct": value,
    }
    fields |= {"given_as": "span"} if characteristic == "reproducibility" else {}
    return save_value(
        lab.technician,
        DataSheetValue(instrument_type=lab.kind, characteristic=characteristic, **fields | changes),
    )
