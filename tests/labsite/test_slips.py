"""Ordinary mistakes of users and clients, across the apps."""

import pytest

from tests.processes import manage
from tests.web import problem_fields


@pytest.mark.parametrize("field", ["calibrated_on", "received_on"])
def test_a_two_digit_year_is_refused(lab, api, field):
    answer = api(lab.technician).patch(
        f"/api/v1/calibrations/{lab.open(lab.transducer, 0).pk}/", {field: "0026-12-01"}
    )
    assert answer.json()["problems"] == [{"field": field, "message": "Give the year with four digits."}]


def test_time_filters_take_the_ends_of_time_and_whole_days(lab, api):
    lab.issued()
    for route, field in (("certificates", "issued_at"), ("audit-entries", "at")):
        for since, until in (
            ("0001-01-01T00:00:00+02:00", "9999-12-31T23:59:59-05:00"),
            (lab.today, lab.today),
        ):
            query = {f"{field}__gte": since, f"{field}__lte": until}
            assert api(lab.reader).get(f"/api/v1/{route}/", query).json()["results"]
        assert (
            api(lab.reader).get(f"/api/v1/{route}/", {f"{field}__lte": "2001-01-01"}).json()["results"] == []
        )


def test_rest_casts_neither_true_nor_a_fraction(lab, api):
    for route, field, value in (
        (f"instrument-types/{lab.kind.pk}", "nominal_force", True),
        (f"instruments/{lab.transducer.pk}", "customer", lab.works.pk + 0.9),
    ):
        assert problem_fields(api(lab.technician).patch(f"/api/v1/{route}/", {field: value})) == [field]


@pytest.mark.parametrize("path", ["/certificates/?calibrated_on__gte=31.12.", "/audit-trail/?since=31.12."])
def test_an_export_is_not_made_with_a_filter_that_cannot_be_read(lab, browse, path):
    assert "Enter a valid date." in browse(lab.reader).get(f"{path}&export=csv").text


def test_opening_a_buttons_address_leads_back_to_its_page(lab, browse):
    client = browse(lab.manager)
    assert [
        client.get(path).url for path in ("/calibrations/7/issue/", "/impacts/7/acknowledge/", "/logout/")
    ] == [
        "/calibrations/7/",
        "/impacts/",
        "/",
    ]


@pytest.mark.slow
def test_verify_says_when_there_is_no_laboratory(tmp_path):
    assert "CommandError: This database holds no laboratory" in manage(tmp_path, "verify").stderr
