"""What holds for every route of the API."""

import pytest
import yaml

from budgets.models import Budget
from calibrations.models import Customer
from tests.lab import case
from tests.outputs import output_of
from tests.web import problem_fields


def test_evaluate_gives_the_result_and_stores_nothing(lab, api):
    example = case("dkd-b-standard")
    response = api(lab.reader).post("/api/v1/evaluate/", example["input"])
    expected = example["expect"]["steps.*.expanded_pct"]["value"]
    assert [step["expanded_pct"] for step in response.json()["steps"]] == pytest.approx(expected, rel=1e-6)
    assert not Budget.objects.exists()


def test_evaluate_names_every_bad_field(lab, api):
    document = case("dkd-a-standard")["input"] | {"resolution": -1, "sequense": "A"}
    document["cycles"][1]["up"][4] = "x"
    assert set(problem_fields(api(lab.reader).post("/api/v1/evaluate/", document))) == {
        "resolution",
        "sequense",
        "cycles.1.up.4",
    }


@pytest.mark.parametrize(
    "body", ["{", "[]", "null", '{"name": NaN}', '{"name": "\\u0000"}', '{"name": "\\ud800"}', "[" * 100_000]
)
@pytest.mark.parametrize("route", ["evaluate", "customers", "runs", "tokens"])
def test_a_malformed_body_is_refused_in_the_usual_shape(lab, api, route, body):
    response = api(lab.technician).post(f"/api/v1/{route}/", body, content_type="application/json")
    assert response.status_code == 400
    assert set(response.json()) == {"code", "detail", "problems"}


def test_a_misspelt_field_is_not_dropped(lab, api):
    response = api(lab.technician).post("/api/v1/customers/", {"name": "A", "adress": "B"})
    assert set(problem_fields(response)) == {"adress", "address"}


def test_a_bad_reading_is_named_by_its_cell(lab, api):
    run = lab.measured_run()
    readings = run.readings
    readings["cycles"][2]["down"][1] = "1,000"
    assert problem_fields(api(lab.technician).patch(f"/api/v1/runs/{run.pk}/", {"readings": readings})) == [
        "readings.cycles.2.down.1"
    ]


def test_readings_keep_their_trailing_zeros(lab, api):
    run = lab.empty_run("C")
    cycle = {"zero": "0.0000", "up": ["0.4000", 0.8, None, None, None], "down": [None] * 5}
    response = api(lab.technician).patch(
        f"/api/v1/runs/{run.pk}/", {"readings": run.readings | {"cycles": [cycle]}}
    )
    assert response.json()["readings"]["cycles"][0]["up"] == ["0.4000", "0.8", None, None, None]


def test_if_match_stops_a_stale_write(lab, api):
    client, url = api(lab.technician), f"/api/v1/customers/{lab.works.pk}/"
    seen = {"If-Match": client.get(url)["ETag"]}
    assert client.patch(url, {"contact": "first"}, headers=seen).status_code == 200
    stale = client.patch(url, {"contact": "second"}, headers=seen)
    assert (stale.status_code, stale.json()["code"]) == (412, "stale_version")
    assert client.get(url).json()["contact"] == "first"


def test_lists_are_filtered_searched_and_paged(lab, api):
    Customer.objects.bulk_create(Customer(name=f"Plant {number}", address="Road") for number in range(5))
    client, names, url = api(lab.reader), [], "/api/v1/customers/?search=plant&page_size=2"
    while url:
        page = client.get(url).json()
        names, url = names + [each["name"] for each in page["results"]], page["next"]
    assert names == [f"Plant {number}" for number in (4, 3, 2, 1, 0)]
    assert [each["id"] for each in client.get("/api/v1/customers/?number=C-102").json()["results"]] == [
        lab.works.pk
    ]
    assert problem_fields(client.get("/api/v1/calibrations/?status=lost")) == ["status"]


def test_a_misspelt_filter_does_not_return_everything(lab, api):
    assert problem_fields(api(lab.reader).get("/api/v1/instruments/?serial_number=0042")) == ["serial_number"]


def test_a_record_in_use_cannot_be_deleted(lab, api):
    response = api(lab.technician).delete(f"/api/v1/customers/{lab.test_house.pk}/")
    assert (response.status_code, response.json()["code"]) == (409, "conflict")


def test_calibrating_again_copies_the_set_up_and_no_readings(lab, api):
    run, client = lab.measured_run(), api(lab.technician)
    again = client.post(f"/api/v1/calibrations/{run.calibration_id}/again/", {"order_number": "A-2"}).json()
    copy = client.get(f"/api/v1/runs/{again['runs'][0]}/").json()
    assert (again["filter"], again["inspection"], copy["machine"]) == ("0.1 Hz Bessel", "", run.machine_id)
    assert (copy["readings"]["cycles"][0]["up"], copy["temperature_min"]) == ([None] * 5, None)


@pytest.mark.slow
def test_the_description_is_valid_and_browsable(lab, browse):
    written = output_of("spectacular", "--validate", "--fail-on-warn")
    assert "/api/v1/calibrations/{id}/issue/" in yaml.safe_load(written)["paths"]
    page = browse(lab.reader).get("/api/v1/")
    assert page.status_code == 200
    assert b"https://" not in page.content
