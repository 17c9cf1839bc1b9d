"""Every reader takes every unit of force, and a mass once that is confirmed. All numbers are made up."""

import json
import re

import pytest
from django.core.management import CommandError

from apriori import table as specimens
from calibrations.models import InstrumentType
from calibrations.register_import.columns import INSTRUMENTS
from calibrations.register_import.rows import read_entries
from procedures.iso7500 import files as iso7500
from tests.apriori.records import sample
from tests.lab import method
from tests.outputs import output_of
from tests.web import file, form_values, problem_fields
from tests.worksheets.tables import LINE, SAMPLES, SHORT, TABLE, read
from traceability.tables import TABLES
from worksheets import FileError, Options
from worksheets.named_columns import read_named_columns

# NIST Special Publication 811, Appendix B.8.
NEWTONS = {"mN": 1e-3, "daN": 10, "MN": 1e6, "gf": 9.80665e-3, "tf": 9806.65, "kip": 4448.222}
MASSES = {"kg": 9.80665, "t": 9806.65, "lb": 4.448222}
COMPARISON = "Force [{}];Machine;W in the machine;Reference;W of the reference\n2;1.1;0.004;1.2;0.003\n"
SPECIMENS = "Force in {};A1;A2\n2;0.1;0.2\n4;0.1;0.2\n6;0.1;0.2\n"
REGISTER = "Serial,Manufacturer,Type,Nominal force [{}],Customer,Address\n1,Maker,K-1,2,Plant,Road\n"


def cycles(unit, options, _newtons):
    text = f"Force {unit},X1,X2\n0,0,0\n2,1,1\n4,2,2\n6,3,3\n0,0,0\n"
    found = read(text, "D", "N", mass_as_force=options.mass_as_force)
    return float(found.readings["forces"][0]), found.notes


def indications(unit, options, _newtons):
    text = f"Force N,X1 [{unit}],X2 [{unit}]\n0,0,0\n2,2,2\n4,4,4\n6,6,6\n0,0,0\n"
    found = read(text, "D", "N", "N", mass_as_force=options.mass_as_force)
    return float(found.readings["cycles"][0]["up"][0]), found.notes


def machine(unit, options, _newtons):
    head = "".join(f";Machine {at} [{unit}];Standard {at} [mV/V]" for at in (1, 2, 3))
    text = f"Force [{unit}]{head}\n" + "".join(f"{at}{f';{at};0.{at}' * 3}\n" for at in (0, 2, 4, 6, 0))
    setup = {"mode": "constant_indicated", "standards": [{"up_to": None}]}
    found = iso7500.reader(setup, "N", "mV/V").read_file(text.encode(), "t.csv", options)
    assert float(found.readings["series"][2]["indicated"][0]) == float(found.readings["forces"][0])
    return float(found.readings["forces"][0]), found.notes


def study(unit, options, _newtons):
    rows, notes = read_named_columns(
        COMPARISON.format(unit).encode(), "t.csv", TABLES["values"], "N", options
    )
    return rows[0]["force"], notes


def type_sample(unit, options, newtons):
    """The table is read only if its forces are the sample's steps."""
    steps = [each * newtons for each in (2, 4, 6)]
    wanted = specimens.Wanted(steps, "N", "compression", "reproducibility", "", options.mass_as_force)
    return steps[0], specimens.read_table(SPECIMENS.format(unit).encode(), "t.csv", wanted).notes


def register(unit, options, _newtons):
    (entry,), notes = read_entries(REGISTER.format(unit).encode(), "t.csv", INSTRUMENTS, options)
    if entry.problems:
        raise FileError(*entry.problems)
    sizes = NEWTONS | {"kgf": MASSES["kg"], "lbf": MASSES["lb"]}
    return entry.values["nominal_force"] * sizes[entry.values["force_unit"]], notes


every_reader = pytest.mark.parametrize("reader", [cycles, indications, machine, study, type_sample, register])


@every_reader
@pytest.mark.parametrize("unit", NEWTONS)
def test_a_unit_of_force_is_converted(reader, unit):
    assert reader(unit, Options(), NEWTONS[unit])[0] == pytest.approx(2 * NEWTONS[unit])


@every_reader
@pytest.mark.parametrize("unit", ["mn", "Mn", "ton", "tons", "tnf"])
def test_an_ambiguous_unit_is_refused_though_every_mass_is_confirmed(reader, unit):
    for newtons in (1e-3, 1, 1e6, 9806.65):
        with pytest.raises(FileError) as error:
            reader(unit, Options(mass_as_force=tuple(MASSES)), newtons)
        assert error.value.option in ("", "mapping")


@every_reader
@pytest.mark.parametrize(
    ("unit", "mass"), [*zip(MASSES, MASSES, strict=True), ("lbs", "lb"), ("tonnes", "t")]
)
def test_a_mass_is_a_force_once_that_very_unit_is_confirmed(reader, unit, mass):
    with pytest.raises(FileError, match=f"gives a force in {mass}, which is a unit of mass") as error:
        reader(unit, Options(mass_as_force=tuple(MASSES.keys() - {mass})), MASSES[mass])
    assert (error.value.option, error.value.choices) == ("mass_as_force", [mass])
    force, notes = reader(unit, Options(mass_as_force=(mass,)), MASSES[mass])
    assert force == pytest.approx(2 * MASSES[mass])
    assert any(note.startswith(f"As confirmed, {mass} was taken as {mass}f: 1 ") for note in notes)


@pytest.mark.parametrize(
    ("heading", "first"),
    [
        ("Force in N (500 mN transducer)", 2),
        ("Force (500 daN transducer)", 2),
        ("Force da N", 20),
        ("Force m N", 0.002),
    ],
)
def test_a_prefix_is_neither_lost_nor_taken_from_a_size(heading, first):
    assert float(read(TABLE.replace("Force kN", heading), "A", "N").readings["forces"][0]) == first


def test_a_line_about_all_values_in_kg_covers_the_forces():
    text = "All values in kg\nForce,X1,X2\n0,0,0\n1000,1000,1000\n2000,2000,2000\n3000,3000,3000\n0,0,0\n"
    readings = read(text, "D", "kN", "kgf", mass_as_force=("kg",)).readings
    assert (readings["forces"][0], readings["cycles"][0]["up"][0]) == ("9.80665", "1000")


IN_TONNES = SHORT.replace("kN", "t").replace("\n20,", "\n2,").replace("\n60,", "\n6,").replace("100,", "10,")


def test_the_preview_asks_and_rest_takes_the_answer(lab, page, api):
    run = lab.empty_run("C", method=LINE)
    url = page.post(f"/runs/{run.pk}/files/", {"file": file(IN_TONNES)}).url
    assert '<button name="mass_as_force" value="t">' in page.get(url).text
    assert "As confirmed, t was taken as tf: 1 tf = 9806.65 N." in page.get(f"{url}?mass_as_force=t").text

    def send(**fields):
        given = {"file": file(IN_TONNES), **fields}
        return api(lab.technician).post(f"/api/v1/runs/{run.pk}/files/", given, format="multipart")

    assert problem_fields(send()) == ["mass_as_force"]
    assert problem_fields(send(mass_as_force="ton")) == ["mass_as_force.0"]
    assert send(mass_as_force=["kg", "t"]).json()["readings"]["forces"] == ["19.6133", "58.8399", "98.0665"]


def test_a_run_has_confirmed_the_unit_of_its_display(lab, api):
    own = method("C", degree=1, model="indication")
    calibration = lab.open(lab.transducer, 0, amplifier=None, customer_amplifier="Own")
    run = lab.empty_run("C", calibration, method=own, reading_unit="t", display_unit="t")

    def send(text):
        return api(lab.technician).post(
            f"/api/v1/runs/{run.pk}/files/", {"file": file(text)}, format="multipart"
        )

    assert problem_fields(send(IN_TONNES.replace("X1", "X1 kg"))) == ["mass_as_force"]
    assert send(IN_TONNES.replace("X1", "X1 [t]")).status_code == 201


def test_the_command_has_a_flag(tmp_path):
    (tmp_path / "r.csv").write_text(TABLE.replace("kN", "lb"))
    document = json.loads((SAMPLES / "document.json").read_text())
    (tmp_path / "d.json").write_text(json.dumps(document | {"force_unit": "lbf"}))
    arguments = ("evaluate", tmp_path / "d.json", "--readings", tmp_path / "r.csv", "--json")
    with pytest.raises(CommandError, match="Settle it with --mass-as-force lb"):
        output_of(*arguments)
    assert json.loads(output_of(*arguments, "--mass-as-force", "lb"))["steps"][0]["force"] == 2


def test_the_register_asks_for_each_mass_and_keeps_the_answers(page):
    text = REGISTER.format("kg") + "2,Maker,K-2,5 t,Plant,\n"
    shown = page.post("/instruments/import/", {"file": file(text)})
    for mass in ("kg", "t"):
        assert f'<button name="mass_as_force" value="{mass}">' in shown.text
        sent = form_values(shown)
        shown = page.post(
            "/instruments/import/", sent | {"mass_as_force": [sent.get("mass_as_force", ""), mass]}
        )
    answers = re.findall(r'name="mass_as_force" value="(\w+)"', shown.text)
    page.post("/instruments/import/", form_values(shown) | {"mass_as_force": answers})
    made = InstrumentType.objects.filter(manufacturer="Maker").values_list("nominal_force", "force_unit")
    assert sorted(made) == [(2, "kgf"), (5, "tf")]


def test_the_form_of_a_type_sample_shows_the_question_only_when_it_arises(lab, page):
    empty = sample(lab, forces=[19.6133, 39.2266, 58.8399])
    url = f"/type-samples/{empty.pk}/import/"
    assert "mass_as_force" not in page.get(url).text
    given = {"characteristic": "reproducibility", "origin": "Simulated", "pasted": SPECIMENS.format("t")}
    assert 'type="checkbox" name="mass_as_force" value="t"' in page.post(url, given).text
    page.post(url, form_values(page.post(url, given | {"mass_as_force": "t"})) | {"confirm": ""})
    assert empty.specimens.count() == 2


def test_the_form_of_a_study_shows_the_question_only_when_it_arises(lab, page):
    url, text = f"/machines/{lab.deadweight.pk}/machine-comparison/new/", COMPARISON.format("t")
    assert "mass_as_force" not in page.get(url).text
    assert 'type="checkbox" name="mass_as_force" value="t"' in page.post(url, {"file": file(text)}).text
    assert "19.6133\t1.1" in page.post(url, {"file": file(text), "mass_as_force": "t"}).text
