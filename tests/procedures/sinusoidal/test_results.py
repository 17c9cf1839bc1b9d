"""From a run's readings to its certificate. The true values are the simulation's own."""

from math import hypot, pi, sqrt

import pytest

import forcemath
from budgets import services as budgets
from calibrations.models import MachineRange
from calibrations.services import equipment
from certificates import verification
from certificates.services import amendment
from certificates.services.readiness import readiness
from labsite.demo import chain, dynamic
from labsite.demo.dynamic import SHAKER
from procedures.sinusoidal.report import SinusoidalReport
from tests.certificates.dcc import UNITS, assert_sound, assert_valid, dcc_of, find
from tests.lab import case


def codes(budget):
    return [each["code"] for each in budget.result["findings"]]


def test_the_result_is_the_simulated_transducer(lab, make_run, transducer):
    run = make_run()
    assert "no_static_calibration" in codes(without := lab.evaluate(run))
    static = dynamic.static(lab, transducer)
    assert not budgets.is_current(without)
    budget = lab.evaluate(run)
    result = budget.result
    assert budget.document["common_standard_pct"] == pytest.approx(hypot(0.2, 0.001, 0.002) / 2)
    assert budget.document["static"]["sensitivity"] == pytest.approx(SHAKER.static_sensitivity, rel=1e-3)
    assert budget.document["static"]["label"].startswith(static.number)
    assert budget.document["static"]["force"] == 400
    assert abs(result["head_mass"] - SHAKER.head_mass) < 2 * result["head_mass_u"]
    assert abs(result["base_mass"] - SHAKER.base_mass) < 3 * result["base_mass_u"]
    for step in result["steps"]:
        assert abs(step["fitted"] - SHAKER.sensitivity(step["mass"], step["frequency"])) < step["expanded"]
    # The slope is where an amplifier's response that was not divided out would show.
    last = result["steps"][-1]
    assert last["ratio"] == pytest.approx(SHAKER.sensitivity(8, 2000) / SHAKER.static_sensitivity, abs=3e-4)
    for load in result["loads"]:
        assert abs(load["e_n"]) < 1
        assert load["stiffness"] == pytest.approx(SHAKER.stiffness, rel=0.025)
        # The time base alone: 0.005 % of f0, and twice that of the stiffness.
        assert load["resonance"]["frequency_u"] / load["resonance"]["frequency"] == pytest.approx(
            5e-5, rel=0.05
        )
        assert load["stiffness_u"] / load["stiffness"] > 1e-4
    amendment.withdraw(lab.manager, static, "A test.")
    assert "static" not in run.procedure.document_of(run)


def test_an_iso_376_certificate_gives_the_static_sensitivity_in_its_own_unit_only(lab, exciter):
    standard = lab.issue(chain.annex_a(lab).calibration).calibration.instrument
    run = dynamic.measured(lab, dynamic.opened(lab, standard), exciter, readings={})
    # EURAMET cg-4, Annex A: a mean deflection of 0.2001 mV/V at the lowest step, 2 kN.
    assert run.procedure.static(run)["sensitivity"] == pytest.approx(0.2001 / 2000, rel=3e-4)
    run.reading_unit = "pC"
    assert run.procedure.static(run) is None


def test_the_exciters_ranges_go_by_force_amplitude_with_the_head_mass(lab, make_run, exciter):
    def ranges(*rows):
        names = ("lowest_force", "highest_force", "expanded_pct", "cmc_pct")
        equipment.save_machine(
            lab.manager, exciter, [MachineRange(**dict(zip(names, each, strict=True))) for each in rows]
        )

    run = make_run()
    # (8 + 0.25) kg · 50 m/s² is 412.5 N; the load mass alone would stay below 405 N.
    ranges((10, 405, 0.2, 0.2), (405, 2000, 0.6, 0.8))
    budget = lab.evaluate(run)
    assert budget.document["common_standard_pct"] == pytest.approx(0.3, rel=1e-4)
    assert {step["expanded_pct"] for step in budget.result["steps"]} == {0.8}
    ranges((10, 405, 0.2, 0.2))
    assert [field for field, message in budgets.problems(run) if "412.5 N" in message] == ["machine"]


def test_k_corr_and_a_typed_static_calibration(lab, make_run):
    method = dynamic.method(static={"sensitivity": -0.001, "expanded_pct": 0.05, "label": "Outside"})
    method["loads"] = [each | {"k_corr": 1.01} for each in method["loads"]]
    readings = dynamic.readings()
    readings["loads"][0]["points"][-1]["k_corr"] = "1.0101"
    budget = lab.evaluate(make_run(method=method, readings=readings))
    assert budget.document["loads"][0]["k_corr"] == [*[1.01] * 7, 1.0101]
    assert budget.result["loads"][2]["p1"] == pytest.approx(0.001 / 1.01, rel=1e-3)
    assert codes(budget).count("static_disagrees") == 3


def test_what_was_agreed_and_the_amplifier_must_be_settled(lab, make_run):
    readings, method = dynamic.readings(), dynamic.method(inverted_loads=[], amplifier_response=[])
    method["agreement"]["highest_frequency"] = 2500
    run = make_run(method=method, readings={"loads": [each | {"sweep": []} for each in readings["loads"]]})
    assert codes(lab.evaluate(run)).count("agreement_not_met") == 3
    missing = {field for field, _message in readiness(run.calibration).all_problems()}
    assert missing == {"justification", f"runs.{run.pk}.method.amplifier_response"}
    run = make_run({"amplifier": None, "customer_amplifier": "Theirs"}, readings=readings)
    fields = [field for field, _message in run.procedure.missing_in_run(run)]
    assert fields == ["method.amplifier_response", "method.agreement.amplifier_suited"]


def test_a_sweep_that_misses_a_flank_is_named(lab, make_run, browse):
    readings = dynamic.readings()
    del readings["loads"][1]["sweep"][32:]
    run = make_run(readings=readings)
    assert "M4 · 4 kg, Resonance sweep</a>" in browse(lab.technician).get(f"/runs/{run.pk}/?check").text


def test_a_result_stored_before_the_editions_reads_as_the_first():
    document = case("sinusoidal-simulated-first-edition")["input"]
    result = forcemath.evaluate(document)
    del document["rulings"], result["rulings"]
    result["loads"] = [{key: load[key] for key in load if "corrected" not in key} for load in result["loads"]]
    sections = {each.key: each for each in SinusoidalReport(document, result).sections}
    assert "correctedStiffnessAndDamping" not in sections
    assert "the uncertainties contain nothing for that" in str(sections["stiffnessAndDamping"].notes[0])


@pytest.mark.slow
def test_the_demos_certificate_its_pages_and_its_correction(lab, browse):
    certificate, client = dynamic.dynamic(lab), browse(lab.technician)
    run = certificate.calibration.runs.get()
    budget = run.budgets.get()
    for path in ("", "steps/9/", "export.xlsx", "steps/9/shares.svg"):
        assert client.get(f"/budgets/{budget.pk}/{path}").status_code == 200
    assert "Stiffness and damping" in client.get(f"/budgets/{budget.pk}/export.csv").text
    assert list(verification.of_budget(budget)) == []

    assert_valid(dcc := dcc_of(certificate))
    assert_sound(dcc)
    units = set(find(dcc, UNITS))
    assert not any(each.startswith("|") for each in units)
    per_volt = r"\milli\volt\volt\tothe{-1}"
    assert units >= {
        per_volt + r"\newton\tothe{-1}",
        per_volt + r"\second\tothe{2}\newton\tothe{-1}",
        per_volt + r"\metre\tothe{-1}\second\tothe{2}",
        *(r"\second\tothe{2}", r"\newton\metre\tothe{-1}", r"\kilogram\second\tothe{-1}"),
    }

    def column(kind, index):
        found = f"//dcc:result[@refType='forcelab_{kind}']//si:valueXMLList/text()"
        return [float(each) for each in find(dcc, found)[index].split()]

    assert column("sensitivityParameters", 2) == pytest.approx([SHAKER.static_sensitivity] * 3, rel=1e-3)
    true = [(1 - SHAKER.sensitivity(mass, 2000) / 1e-3) / (2 * pi * 2000) ** 2 for mass in (2, 4, 8)]
    assert column("sensitivityParameters", 4) == pytest.approx(true, rel=0.1, abs=0)
    quality = [sqrt(SHAKER.stiffness * (mass + SHAKER.head_mass)) / SHAKER.damping for mass in (2, 4, 8)]
    assert column("resonance", 4) == pytest.approx(quality, rel=0.04)

    (notes,) = find(dcc, "//*[@refType='forcelab_stiffnessAndDamping']/dcc:description/*")
    assert "the uncertainties include the error" in notes.text
    assert "With 8 kg the connection lowers the stiffness" in notes.text
    # The ruling takes the damping's part of p2, (b/k)²/2, for the connection too. With μ ≈ 0.235 kg and
    # m_t/(m_t + m_i) ≈ 0.94, that adds 0.94² · k · (b/k)²/2/μ = 0.34 % to the stiffness.
    stiffness, damping = (column("correctedStiffnessAndDamping", at) for at in (1, 3))
    assert stiffness == pytest.approx([SHAKER.stiffness * 1.0034] * 3, rel=0.002)
    assert damping == pytest.approx([SHAKER.damping * 1.0034**2] * 3, rel=0.005)

    corrected = lab.issue(amendment.open_correction(lab.technician, certificate, "A typo."))
    assert corrected.content["runs"][0]["result"] == budget.result
