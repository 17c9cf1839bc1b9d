"""A failure cannot be mistaken for a pass: on the first page, in the DCC, in lists and over REST."""

from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext

from budgets.verdicts import verdict_of, verdicts_of
from calibrations.services import register
from certificates.content import revision_of
from certificates.first_page import verdict_warning
from certificates.models import Certificate
from certificates.services import amendment
from laboratory import triggers
from labsite.demo.simulation import Transducer
from tests.certificates.dcc import assert_sound, assert_valid, dcc_of, find
from tests.certificates.wording import states
from tests.lab import FORCES, method
from tests.outputs import csv_rows, pdf_pages

# What a scale shows at 100 kN, where 1 % is allowed.
GOOD, BAD = 100.05, 102


def scale(lab, serial, *runs, customer=None, **details):
    """Issue a certificate from runs given as direction, stage and top indication."""
    kind = lab.instrument_type(f"S-{serial}", 100, kind="measuring_device")
    calibration = lab.open(lab.instrument(kind, serial, customer or lab.works), 0, **details)
    for index, (direction, stage, top) in enumerate(runs):
        conformity = {"rule": "binary", "limit_pct": 1 + index / 10, "origin": "Order 55"}
        lab.empty_run(
            "D",
            calibration,
            direction=direction,
            stage=stage,
            method=method("D", model="indication", conformity=conformity),
            reading_unit="kN",
            resolution=0.01,
            readings=Transducer(top, 2, noise=1e-4).readings("D", FORCES, seed=index),
        )
    return lab.issue(calibration)


def failed(lab, serial="F"):
    return scale(lab, serial, ("tension", "as_found", BAD))


def adjusted(lab):
    return scale(lab, "A", ("tension", "as_found", BAD), ("tension", "as_left", GOOD))


@pytest.mark.parametrize(
    ("classes", "verdict"),
    [(["2", "1"], "classified"), ([None, "1"], "partly_classified"), ([None, None], "no_class")],
)
def test_a_class_must_hold_at_every_step(classes, verdict):
    assert verdict_of({"classes": [], "steps": [{"best_class": each} for each in classes]}) == verdict


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        ("tension as_found fail, tension as_left pass", ("pass", "fail")),
        ("tension as_found pass, tension as_left conditional_fail", ("conditional_fail", "pass")),
        ("tension as_found fail, compression as_left pass", ("fail", "not_assessed")),
        (
            "tension as_found conditional_pass, compression as_found pass",
            ("conditional_pass", "not_assessed"),
        ),
        ("tension as_found pass, compression as_found", ("not_assessed", "not_assessed")),
        ("tension as_found fail, tension as_left", ("not_assessed", "fail")),
    ],
)
def test_the_last_run_of_the_worse_direction_decides(runs, expected):
    listed = [
        {"direction": direction, "stage": stage, "result": {"decision": "".join(decision) or None}}
        for direction, stage, *decision in map(str.split, runs.split(", "))
    ]
    assert verdicts_of(listed) == expected


@pytest.mark.parametrize(("as_left", "narrower"), [([40e3, 120e3], True), ([40e3, 200e3], False)])
def test_the_first_page_says_if_a_pass_as_left_covers_less_than_the_failure(as_left, narrower):
    def run(stage, decision, unit, forces):
        result = {"decision": decision, "force_unit": unit, "steps": [{"force": each} for each in forces]}
        return {"direction": "tension", "stage": stage, "result": result}

    runs = [run("as_found", "fail", "kN", [40, 120, 200]), run("as_left", "pass", "N", as_left)]
    assert ("only a part of the range" in str(verdict_warning(runs).text)) is narrower


@pytest.mark.slow
def test_four_runs_in_two_languages_are_summed_up_on_the_first_page(lab):
    lab.works.name = (
        "Norddeutsche Hebezeuge- und Werkstoffprüfungsgesellschaft mit beschränkter Haftung & Co. KG"
    )
    lab.works.address = (
        "Zentralbereich Qualitätssicherung\nGebäude 47\nTor 3\nSchmidt-Allee 128\n27568 Bremerhaven"
    )
    register.save(lab.technician, lab.works)
    runs = [
        ("compression", "as_found", -BAD),
        ("tension", "as_found", BAD),
        ("compression", "as_left", -GOOD),
        ("tension", "as_left", BAD),
    ]
    certificate = scale(lab, "4", *runs, certificate_language="de+en")
    first, *others = pdf_pages(lab.rendered(certificate))
    lines = [
        "The item does not meet the tolerance.",
        "Druckkraft … As found 20 kN … 100 kN ΔF/F = 2, … Nicht bestanden Fail … ±1 %",
        "Zugkraft … As found … Nicht bestanden Fail … ±1,1 %",
        "Druckkraft … As left … Bestanden Pass … ±1,2 %",
        "Zugkraft … As left … Nicht bestanden Fail … ±1,3 % … ILAC-G8, binary … increasing forces only",
        "Authorised by … whether it is still valid.",
    ]
    assert states(first, " … ".join(lines)), first
    assert [states(page, "ΔF = |X| − F") is not None for page in others].count(True) == 2

    document = dcc_of(certificate)
    assert find(document, "//*[@refType='forcelab_summary']/dcc:conformity/text()") == [
        "fail",
        "fail",
        "pass",
        "fail",
    ]
    assert_valid(document)
    assert_sound(document)


@pytest.mark.slow
def test_a_first_page_that_would_overflow_is_set_tighter(lab):
    lab.works.name, lab.works.address = "Prüfgesellschaft " * 11, "Bürgermeister-Allee 128\n" * 20
    register.save(lab.technician, lab.works)
    certificate = scale(lab, "T", ("tension", "as_found", BAD), certificate_language="de+en")
    assert states(
        pdf_pages(lab.rendered(certificate))[0], "Fail … Authorised by … whether it is still valid."
    )


def test_every_list_shows_a_failure(lab, browse, api):
    certificate, client = failed(lab), browse(lab.reader)
    calibration = certificate.calibration
    pages = [certificate, calibration, calibration.instrument, calibration.customer]
    paths = ["/", "/certificates/", "/calibrations/", f"/certificates/{certificate.pk}/marks/"]
    for path in [*paths, *(each.get_absolute_url() for each in pages)]:
        text = client.get(path).text.replace(" </span>", "</span>")
        assert ("verdict failed" in text, "</span> Fail</span>" in text, "verdict met" in text) == (
            True,
            True,
            False,
        ), path

    other = adjusted(lab)
    for path in ("/certificates/", "/calibrations/"):
        assert all(each in client.get(path).text for each in ("As left: Pass", "As found: Fail"))
        head, *rows = csv_rows(client.get(f"{path}?export=csv").content)
        assert [row[head.index("Verdict")] for row in rows] == ["Pass (As found: Fail)", "Fail"]
    assert api(lab.reader).get(f"/api/v1/certificates/{other.pk}/").json()["verdict_as_found"] == "fail"
    found = api(lab.reader).get("/api/v1/certificates/?verdict=fail").json()["results"]
    assert {each["number"]: each["verdict"] for each in found} == {
        certificate.number: "fail",
        other.number: "pass",
    }


def test_a_withdrawn_pass_is_no_longer_shown_as_one(lab, browse):
    certificate, client = scale(lab, "W", ("tension", "as_found", GOOD)), browse(lab.reader)
    paths = ["/certificates/", "/calibrations/", lab.works.get_absolute_url()]
    assert ['"verdict met"' in client.get(path).text for path in paths] == [True] * 3
    amendment.withdraw(lab.manager, certificate, "The machine was faulty.")
    assert ['"verdict met"' in client.get(path).text for path in paths] == [False] * 3


def test_lists_read_no_content_and_no_more_queries_for_more_rows(lab, browse):
    failed(lab)
    client = browse(lab.reader)

    def queries(path):
        with CaptureQueriesContext(connection) as captured:
            assert client.get(path).status_code == 200
        assert not any('"certificates_certificate"."content"' in each["sql"] for each in captured), path
        return len(captured)

    paths = [
        "/",
        "/certificates/",
        "/calibrations/",
        "/calibrations/?export=csv",
        lab.works.get_absolute_url(),
    ]
    before = list(map(queries, paths))
    failed(lab, "G")
    assert list(map(queries, paths)) == before


def test_the_migration_fills_in_the_verdicts_of_issued_certificates(lab):
    failed(lab), adjusted(lab), lab.issued()
    triggers.drop()
    Certificate.objects.update(verdict="", verdict_as_found="")
    import_module("certificates.migrations.0002_verdicts").fill(apps, None)
    assert list(Certificate.objects.order_by("id").values_list("verdict", "verdict_as_found")) == [
        ("fail", "not_assessed"),
        ("pass", "fail"),
        ("not_assessed", "not_assessed"),
    ]


def test_each_replacement_counts_the_revision_up(lab):
    certificates = [lab.issued()]
    for reason in ("A typo.", "Another."):
        certificates.append(lab.issue(amendment.open_correction(lab.technician, certificates[-1], reason)))
    path = "//*[@refType='forcelab_revision']/dcc:value/text()"
    assert [find(dcc_of(each), path) for each in certificates] == [["1"], ["2"], ["3"]]
    assert revision_of({"replaces": {"number": "As the release froze it"}}) is None
