"""Bad input gets a message beside its field, and everything typed stays."""

from calibrations.models import Machine
from tests.web import form_errors


def test_a_serial_number_is_registered_once_for_a_type(lab, browse):
    entry = {"customer": lab.works.pk, "type": lab.kind.pk, "serial": "0042", "asset_number": "kept"}
    response = browse(lab.technician).post("/instruments/new/", entry)
    assert form_errors(response) == {"serial": ["An instrument of this type already has this serial number."]}
    assert 'value="kept"' in response.text


def test_a_number_that_can_mean_two_things_is_not_guessed(lab, browse):
    entry = {
        "manufacturer": "M",
        "designation": "D",
        "kind": "transducer",
        "force_unit": "N",
        "directions": "both",
    }
    response = browse(lab.technician).post("/instrument-types/new/", entry | {"nominal_force": "1,000"})
    assert form_errors(response) == {"nominal_force": ["“1,000” can mean two things. Write 1.000 or 1000."]}


def test_a_stale_form_overwrites_nothing_until_it_is_sent_again(lab, browse):
    client, url = browse(lab.technician), f"/customers/{lab.works.pk}/edit/"
    client.post(url, {"name": "First", "address": "A", "seen_version": 1})
    stale = client.post(url, {"name": "Second", "address": "A", "seen_version": 1})
    lab.works.refresh_from_db()
    assert lab.works.name == "First"
    assert "has changed since you opened it" in stale.text
    assert client.post(url, stale.context["form"].data.dict()).status_code == 302
    lab.works.refresh_from_db()
    assert lab.works.name == "Second"


def test_a_machine_is_entered_with_its_ranges(lab, browse):
    entry = {
        "name": "New",
        "kind": "lever",
        "force_unit": "kN",
        "traceability": "T",
        "valid_until": "2099-01-01",
    }
    entry |= {"ranges-TOTAL_FORMS": 3, "ranges-INITIAL_FORMS": 0, "ranges-1-directions": "both"}
    for row, values in {0: ("both", "1", "10", "0,01", ""), 2: ("both", "5", "100", "0.02", "0,05")}.items():
        names = ("directions", "lowest_force", "highest_force", "expanded_pct", "cmc_pct")
        entry |= {f"ranges-{row}-{name}": value for name, value in zip(names, values, strict=True)}
    client = browse(lab.manager)
    overlapping = client.post("/machines/new/", entry)
    assert list(overlapping.context["form"].range_forms[2].errors) == ["lowest_force"]
    client.post("/machines/new/", entry | {"ranges-2-lowest_force": "10"})
    ranges = Machine.objects.get(name="New").ranges.values_list("lowest_force", "expanded_pct", "cmc_pct")
    assert list(ranges) == [(1, 0.01, None), (10, 0.02, 0.05)]
