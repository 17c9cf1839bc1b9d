"""Setting a sinusoidal run up, and typing its readings."""

import pytest
from django.core.exceptions import ValidationError

from budgets.run_warnings import warnings_of
from calibrations.models import Run
from calibrations.services import repeat
from calibrations.services.kept_readings import keep_reading
from laboratory.models import AuditEntry
from labsite.demo import dynamic
from procedures.sinusoidal.services import save_readings
from tests.lab import refused
from tests.web import autosave, file, form_values, problem_fields


def tables(sent):
    """The names of the readings page's tables: amplitudes and sweep of each load mass in turn."""
    return [name for name in sent if name.startswith("table-")]


def test_each_method_takes_only_its_own_kind_of_machine(lab, exciter, transducer):
    with pytest.raises(ValidationError, match="needs an exciter"):
        dynamic.measured(lab, dynamic.opened(lab, transducer), lab.deadweight, readings={})
    with pytest.raises(ValidationError, match="cannot make static forces"):
        lab.empty_run(machine=exciter)


def test_a_bad_set_up_is_refused_by_field(make_run):
    twice = [{"name": "A", "mass": 2.0, "mass_u": 0.0}] * 2
    method = dynamic.method(
        loads=twice, low_frequency_limit=20, amplifier_response=[{"frequency": 5, "gain": 1}]
    )
    with pytest.raises(ValidationError) as error:
        make_run(method=method, readings={})
    names = ("loads", "loads.1.name", "low_frequency_limit", "amplifier_response")
    assert refused(error) == {f"method.{name}" for name in names}


def test_readings_follow_their_load_mass_through_the_set_up(lab, make_run, browse):
    run, client = make_run(), browse(lab.technician)
    url, before = f"/runs/{run.pk}/edit/", {each["name"]: each for each in run.readings["loads"]}
    sent = form_values(client.get(url))
    # Reordered, one weighed again, and one renamed.
    sent["method.loads"] = "M8\t8,0004\t0.0001\nSmall\t2\t0.0001\nM4\t4\t0.0001"
    assert client.post(url, sent).status_code == 302
    run.refresh_from_db()
    assert run.readings["loads"] == [before["M8"], before["M2"] | {"name": "Small"}, before["M4"]]
    weighed = {"field": "method.loads.M8, mass", "old": 8, "new": 8.0004}
    assert weighed in AuditEntry.objects.filter(kind="run").latest("id").changes
    assert "8.0004" in client.get(f"/audit-trail/?calibration={run.calibration_id}").text

    sent = form_values(client.get(url)) | {"method.loads": "M8\t8\t0.0001\nM4\t4\t0.0001"}
    assert "no longer in the set-up: Small · 2 kg" in client.post(url, sent).text
    assert (
        "Row 2, Mass: This value is missing"
        in client.post(url, sent | {"method.loads": "M8\t8\t0\nM4\t\t0", "discard": "on"}).text
    )
    assert Run.objects.get(pk=run.pk).readings == run.readings
    client.post(url, sent | {"discard": "on"})
    assert Run.objects.get(pk=run.pk).readings["loads"] == [before["M8"], before["M4"]]


def test_typed_tables_keep_their_digits_and_enter_the_trail(lab, make_run, browse):
    run, client = make_run(method=dynamic.method(scan_points=2), readings={}), browse(lab.technician)
    url = run.get_absolute_url()
    sent = form_values(client.get(url))
    first = tables(sent)[0]
    answer = client.post(url, sent | {first: "50\t0,11250\t49.90\t50.10\n75\tO.1\t50"})
    assert "Row 2, Signal: “O.1” is not a number." in answer.text
    assert "0,11250" in form_values(answer)[first]

    answer = client.post(
        url, sent | {first: "50\t0,11250\t49.90\t50.10\n75\t\t50", "evaluate": ""}, follow=True
    )
    assert "M2 · 2 kg, Amplitudes, Row 2, Signal</a>: This value is missing." in answer.text
    run.refresh_from_db()
    point = {"frequency": "50", "signal": "0.11250", "accelerations": ["49.90", "50.10"], "k_corr": None}
    assert run.readings["loads"][0]["points"][0] == point

    sent = form_values(answer)
    client.post(url, sent | {first: sent[first].replace("50.10", "50.20")})
    change = {"field": "readings.M2, 50 Hz, a2", "old": "50.10", "new": "50.20"}
    assert AuditEntry.objects.filter(kind="run").latest("id").changes == [change]


def test_a_stale_page_overwrites_nothing_and_fills_no_other_mass(lab, empty, browse, api):
    client, url = browse(lab.technician), empty.get_absolute_url()
    sent = form_values(client.get(url))
    loads = [{"name": name, "mass": mass, "mass_u": 0} for name, mass in (("N", 1), ("M4", 4))]
    api(lab.technician).patch(f"/api/v1/runs/{empty.pk}/", {"method": dynamic.method(loads=loads)}, "json")
    of_m2, _sweep, of_m4, *_others = tables(sent)
    answer = client.post(url, sent | {of_m2: "50\t0.1125\t50", of_m4: "50\t0.2125\t50"})
    assert "Nothing was overwritten" in answer.text
    assert "0.1125" in answer.text
    assert Run.objects.get(pk=empty.pk).readings["loads"][1]["points"] == []
    client.post(url, form_values(answer))
    held = Run.objects.get(pk=empty.pk).readings["loads"]
    assert [[row["signal"] for row in each["points"]] for each in held] == [[], ["0.2125"]]


def test_rest_refuses_a_method_that_leaves_readings_without_their_mass(lab, make_run, api):
    run = make_run()
    method = dynamic.method(loads=run.method["loads"][1:])
    answer = api(lab.technician).patch(f"/api/v1/runs/{run.pk}/", {"method": method}, "json")
    assert problem_fields(answer) == ["readings.loads.0.name"]


def test_calibrating_again_keeps_the_set_up_and_no_measurement(lab, make_run):
    run = make_run(method=dynamic.method(static={"sensitivity": 0.001, "expanded_pct": 0.1}))
    calibration = repeat.like(run.calibration)
    calibration.order_number = "2"
    again = repeat.calibrate_again(lab.technician, calibration, run.calibration).runs.get()
    assert again.method == {name: value for name, value in run.method.items() if name != "static"}
    assert again.readings["loads"][0] == {"name": "M2", "points": [], "sweep": []}


def test_the_routes_of_static_runs_answer_clearly(lab, empty, browse, api):
    client, url = browse(lab.technician), empty.get_absolute_url()
    assert client.get(f"{url}files/").url == client.get(f"{url}files/1/preview/").url == f"{url}uploads/"
    assert autosave(client, empty, {}).status_code == 409
    answer = api(lab.technician).post(
        f"/api/v1{url}files/", {"file": file("Frequency,Signal,Acceleration")}, "multipart"
    )
    assert "Send them to its uploads" in answer.json()["problems"][0]["message"]
    sources = api(lab.technician).get(f"/api/v1{url}sources/")
    assert (sources.status_code, sources.json()["detail"]) == (409, "Only DKD-R 3-3 takes a priori values.")
    reader = browse(lab.reader)
    assert [reader.get(url).status_code, reader.post(url).status_code] == [200, 403]
    assert reader.get(f"{url}uploads/").status_code == 403


def test_a_slip_is_marked_on_the_readings_page_and_its_reason_lapses(lab, make_run, browse):
    run, client = make_run(), browse(lab.technician)
    assert "Correct these readings" not in client.get(run.get_absolute_url()).text
    scans = run.readings["loads"][1]["points"][5]["accelerations"]
    scans[0] = f"{float(scans[0]) * 1.1:.4f}"
    save_readings(lab.technician, run)
    page = client.get(run.get_absolute_url()).text
    assert "Row 6, Acceleration</a>: " in page
    assert 'data-marked=" 5.accelerations' in page
    (warning,) = (each for each in warnings_of(lab.evaluate(run)) if each.needs_reason)
    assert warning.field == "readings.loads.1.points.5.accelerations"
    keep_reading(lab.technician, run, warning.field, "The controller overshot.")
    assert "The controller overshot." in client.get(run.get_absolute_url()).text
    run.readings["loads"][1]["points"][5]["accelerations"][0] = "51"
    assert save_readings(lab.technician, run).kept_readings == {}


def test_a_sensitivity_far_from_the_last_one_and_the_data_sheets_is_questioned(lab, make_run, blank_pdfs):
    first = make_run()
    p1 = lab.evaluate(first).result["loads"][0]["p1"]
    lab.issue(first.calibration)
    kind = first.calibration.instrument.type
    kind.rated_output = p1 * 2000
    kind.save()
    run = make_run()
    assert not [each for each in warnings_of(lab.evaluate(run)) if "sensitivity_far" in each.name]
    for point in (point for load in run.readings["loads"] for point in load["points"]):
        point["signal"] = f"{float(point['signal']) * 1.03:.7f}"
    budget = lab.evaluate(save_readings(lab.technician, run))
    codes = {each.finding["code"] for each in warnings_of(budget)}
    assert codes >= {"sensitivity_far_from_last", "sensitivity_far_from_data_sheet"}
