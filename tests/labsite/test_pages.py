"""What the pages of all records have in common."""

import csv
import io
from datetime import timedelta

import pytest
from lxml import html

from apriori.services import limits
from apriori.tasks import compute_limit
from laboratory.views import lists
from labsite.demo import chain
from tests.apriori.records import by_hand, data_sheet, released, sample
from tests.traceability.records import outside_standard


def links(response, css_class):
    found = html.fromstring(response.content).xpath(f"//*[@class = '{css_class}']//a")
    return {link.text_content(): link.get("href") for link in found}


def test_a_form_says_where_it_belongs_and_cancel_leads_back(lab, browse):
    client, kind = browse(lab.manager), f"/instrument-types/{lab.kind.pk}/"
    value, run = data_sheet(lab, "hysteresis", 0.1), lab.empty_run()
    job = f"/calibrations/{run.calibration_id}/"
    for path, crumbs, back in (
        ("/customers/new/", ["/customers/"], "/customers/"),
        ("/customers/new/?instrument=&serial=7", ["/customers/"], "/instruments/new/?instrument=&serial=7"),
        (f"{kind}edit/", ["/instrument-types/"], kind),
        (f"{kind}data-sheet/new/", ["/instrument-types/", kind], kind),
        (f"/data-sheet-values/{value.pk}/edit/", ["/instrument-types/", kind], kind),
        (f"{job}runs/new/", ["/calibrations/", f"/instruments/{lab.transducer.pk}/", job], job),
    ):
        page = client.get(path)
        assert list(links(page, "crumbs").values()) == crumbs, path
        assert links(page, "buttons")["Cancel"] == back, path


def test_every_record_leads_to_its_own_audit_trail(lab, browse):
    limit, client = released(lab), browse(lab.reader)
    study = chain.study(lab, lab.deadweight, chain.deadweight_budget(), 0)
    equipment = (lab.reference, lab.amplifier, outside_standard(lab), study)
    for record in (lab.works, lab.kind, lab.transducer, limit, limit.sample, *equipment):
        trail = client.get(links(client.get(record.get_absolute_url()), "actions")["Audit trail"])
        entries = {(each.kind, each.record_id) for each in trail.context["table"].data}
        assert entries == {(record._meta.model_name, record.pk)}


def test_saving_is_confirmed_and_a_refused_deletion_names_what_is_in_the_way(lab, browse):
    client, run = browse(lab.manager), lab.empty_run()
    saved = client.post("/customers/new/", {"name": "Mill", "address": "A"}, follow=True)
    assert "Saved: Mill" in saved.text
    refused = client.post(
        f"/machines/{lab.reference.pk}/delete/", {"seen_version": lab.reference.version}, follow=True
    )
    assert f"these refer to it: Calibration {run.calibration_id}." in refused.text


def test_the_quality_manager_sees_what_waits_for_a_release(lab, browse):
    of = sample(lab)
    for serial in "123":
        by_hand(lab, of, serial, 0.01)
    (limit,) = limits.derive(lab.technician, of)
    compute_limit(limit.job)
    study = chain.study(lab, lab.deadweight, chain.deadweight_budget(), 0)
    waiting = {limit.get_absolute_url(), study.get_absolute_url()}
    assert waiting <= set(links(browse(lab.manager).get("/"), "plain").values())
    assert not waiting & set(links(browse(lab.technician).get("/"), "plain").values())

    release = {"kind": "of_reading", "note": "Checked."}
    page = browse(lab.manager).post(f"/limits/{limit.pk}/release/", release, follow=True)
    assert f"Released: TS-{of.pk}/wrot v1" in page.text
    assert limit.get_absolute_url() not in links(browse(lab.manager).get("/"), "plain").values()


@pytest.mark.parametrize("route", ["machines", "amplifiers", "standards"])
def test_a_validity_cannot_end_before_it_begins(lab, api, route):
    record = {"machines": lab.reference, "amplifiers": lab.amplifier}.get(route) or outside_standard(lab)
    dates = {"valid_from": lab.today, "valid_until": lab.today - timedelta(1)}
    answer = api(lab.manager).patch(f"/api/v1/{route}/{record.pk}/", dates).json()
    assert answer["problems"] == [{"field": "valid_until", "message": "The validity ends before it begins."}]


@pytest.mark.parametrize("path", ["/customers/", "/audit-trail/"])
def test_an_export_is_whole_or_refused(lab, browse, monkeypatch, path):
    client = browse(lab.reader)
    rows = len(list(csv.reader(io.StringIO(client.get(f"{path}?q=Example&export=csv").text)))) - 1
    monkeypatch.setattr(lists, "MOST_EXPORTED", rows)
    assert client.get(f"{path}?q=Example&export=xlsx").status_code == 200
    monkeypatch.setattr(lists, "MOST_EXPORTED", rows - 1)
    refused = client.get(f"{path}?q=Example&export=xlsx", follow=True)
    assert refused.redirect_chain == [(f"{path}?q=Example", 302)]
    assert f"An export holds at most {rows - 1} rows." in refused.text


def test_a_form_sent_without_a_login_says_that_nothing_was_saved(lab, client):
    page = client.post("/customers/new/", {"name": "Mill"}, headers={"Accept": "text/html"}, follow=True)
    assert "Your login had expired, so nothing was saved." in page.text
    assert "had expired" not in client.post("/runs/1/autosave/", follow=True).text


def test_a_certificates_language_is_proposed_from_the_customers_last_or_the_interface(lab, browse):
    def proposed():
        page = browse(lab.technician).get(path, headers={"Accept-Language": "de"})
        return page.context["form"]["certificate_language"].value()

    path = f"/instruments/{lab.transducer.pk}/calibrate/"
    assert proposed() == "de"
    lab.open(lab.transducer, 1, certificate_language="de+en")
    assert proposed() == "de+en"
