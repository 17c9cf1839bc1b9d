"""ISO 376 calibrations as a priori knowledge."""

from datetime import timedelta

import pytest

from apriori.models import Specimen, TypeSample
from apriori.services.choice import choose_best
from apriori.services.samples import save_sample
from apriori.services.specimens import offers, save_specimen
from apriori.sources.lookup import sources
from calibrations.services.runs import save_run
from labsite.demo import chain
from labsite.demo.simulation import Transducer
from tests.lab import case

PRINTED = case("iso376-published")["expect"]


@pytest.mark.parametrize("decreasing", [True, False])
def test_an_iso_376_certificate_is_a_specimen_and_a_previous_calibration(lab, decreasing):
    run = chain.annex_a(lab)
    if not decreasing:
        run.method["decreasing"] = False
        for cycle in run.readings["cycles"]:
            cycle.pop("down", None)
        save_run(lab.technician, run)
    certificate, instrument = lab.issue(run.calibration), run.calibration.instrument
    sample = TypeSample(
        instrument_type=instrument.type,
        machine=lab.deadweight,
        direction="compression",
        forces=run.forces,
    )
    (offer,) = offers(save_sample(lab.technician, sample))
    assert (offer.serial, offer.refusals) == ("SIM-6001", [])
    specimen = save_specimen(lab.technician, Specimen(sample=sample, certificate=certificate))
    printed = PRINTED["steps.*.components_pct.reproducibility"]["value"]
    assert specimen.reproducibility_pct == pytest.approx(printed, abs=0.00055)
    nu = 50 * (0.00004 / 0.20016 + 0.00007 / 0.20010)
    if decreasing:
        assert specimen.hysteresis_pct[0] == pytest.approx(nu)
    else:
        assert specimen.hysteresis_pct is None

    reduced = lab.set_up(
        lab.open(instrument, 0),
        machine=lab.deadweight,
        method={"sequence": "B", "model": "coefficient", "degree": 1},
        readings=Transducer(2.002, 5).readings("B", [2, 10, 20], 1),
    )
    value = choose_best(lab.technician, reduced).method["apriori"]["reproducibility"]
    assert (value["record"], value["value_pct"][0]) == (certificate.record, pytest.approx(0.011, abs=0.00055))
    assert [bool(each.refusal) for each in sources(reduced, "hysteresis")] == [not decreasing]
    (earlier,) = lab.evaluate(reduced).document["history"]
    assert (earlier["sequence"], earlier["date"]) == ("ISO 376", str(lab.today - timedelta(12)))
