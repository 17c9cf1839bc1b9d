"""Customers and instruments from a spreadsheet. All names are made up."""

import pytest

from calibrations.models import Customer, Instrument, InstrumentType
from calibrations.register_import.columns import CUSTOMERS
from calibrations.register_import.rows import read_entries
from calibrations.services import register
from tests.web import file
from tests.worksheets.tables import workbook
from worksheets import Options, read_sheets

GERMAN = """Prüfmittelliste (simuliert)

Serien-Nr.;Hersteller;Typ;Nennkraft [kN];Kunde;Straße;PLZ;Ort;Kraftrichtung;Farbe
007;Beispiel AG;K-1;2,5;Prüfwerk Süd;Weg 1, 2, 3;01067;Musterort;Zug;rot
008;Beispiel AG;K-1;2500 N;prüfwerk süd;;;;;
0042;;T-100;;Example Test House (simulated);;;;;
007;Beispiel AG;K-1;2,5;Prüfwerk Süd;;;;;

Stand: März
"""
HEAD = "Serial,Manufacturer,Type,Nominal force,Customer,Customer no.,Address,Direction\n"
GOOD = "1,Maker,K-1,5 kN,Plant,,Road,\n"


def preview(page, content, what="instruments"):
    return page.post(f"/{what}/import/", {"file": file(content)})


def confirm(page, shown, **options):
    given = {"carried": shown.context["carried"], "fingerprint": shown.context["plan"].fingerprint}
    return page.post(shown.request["PATH_INFO"], given | options)


def states(shown):
    return [line.state for line in shown.context["plan"].lines]


@pytest.mark.parametrize(
    "content",
    [
        GERMAN.encode("cp1252"),
        GERMAN.replace(";", "\t").encode("utf-16"),
        workbook(
            Liste=[
                [(f'="{cell}"', cell) if cell.isdigit() else cell for cell in line.split(";")]
                for line in GERMAN.splitlines()
            ]
        ),
    ],
    ids=["csv", "text", "xlsx"],
)
def test_a_german_list_makes_instruments_with_their_type_and_customer(page, content):
    shown = preview(page, content)
    assert states(shown) == ["new", "new", "exists", "repeated"]
    assert "These columns were ignored: Farbe." in shown.text
    assert Instrument.objects.count() == 1
    assert confirm(page, shown).url == "/instruments/"
    first, second = Instrument.objects.filter(type__designation="K-1")
    assert (first.serial, second.serial, first.type, first.customer) == (
        "007",
        "008",
        second.type,
        second.customer,
    )
    assert (first.type.nominal_force, first.type.force_unit, first.type.directions) == (2.5, "kN", "tension")
    assert first.customer.address == "Weg 1, 2, 3\n01067 Musterort"


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        (",Maker,K-1,5 kN,Plant,,,", "Cell A3, Serial number: Every row needs this."),
        ("1.2E+11,Maker,K-1,5 kN,Plant,,,", "Cell A3, Serial number: A spreadsheet has shortened"),
        ("x" * 61 + ",Maker,K-1,5 kN,Plant,,,", "Cell A3, Serial number: Ensure this value has at most 60"),
        ("2,,K-2,5 kN,Plant,,,", "Cell B3, Manufacturer: “K-2” is new"),
        ("2,Maker,K-2,5,Plant,,,", "Cell D3, Nominal force: Give one unit"),
        ("2,Maker,K-2,5 ton,Plant,,,", "Cell D3, Nominal force: “ton” is not one of"),
        ("2,Maker,K-2,five,Plant,,,", "Cell D3, Nominal force: “five” is not a number"),
        ("2,Maker,K-2,-5 kN,Plant,,,", "Cell D3, Nominal force: Give a number greater"),
        ("2,Maker,K-1,5 kN,Works,,,", "Cell G3, Address: “Works” is new"),
        ("2,Maker,K-1,5 kN,Plant,C-101,,", "Cell F3, Customer number: This number belongs to"),
        ("2,Maker,K-1,5 kN,Plant,,,sideways", "Cell H3, Made for: “sideways” is not one of"),
        ("0042,,T-100,,Plant,,,", "Cell E3, Customer: This instrument belongs to"),
        ("2,Maker,K-1,5 kN,Plant,,Road,,1", "do not line up"),
    ],
)
def test_one_wrong_row_names_its_cell_and_stops_all(page, row, problem):
    shown = preview(page, HEAD + GOOD + row)
    assert states(shown) == ["new", "wrong"]
    assert problem in shown.text
    confirm(page, shown)
    assert (Instrument.objects.count(), InstrumentType.objects.count(), Customer.objects.count()) == (1, 1, 2)


def test_a_type_that_is_made_in_two_sizes_is_not_guessed(lab, page):
    lab.instrument_type("T-100", 50)
    shown = preview(page, "Serial,Type,Customer no\n9,T-100,C-101\n0042,T-100,C-101")
    assert states(shown) == ["wrong", "exists"]
    assert "Cell B2, Type designation: 2 records fit." in shown.text


def test_an_existing_record_is_not_changed(lab, page):
    shown = preview(
        page, f"Firma;Anschrift\n{lab.works};Neuer Weg 1\nWerk;Weg 1, 2, 3\nWerk;Weg 4, 5, 6", "customers"
    )
    assert states(shown) == ["exists", "new", "new"]
    assert "Cell B2, Address: This differs" in shown.text
    confirm(page, shown)
    assert Customer.objects.get(pk=lab.works.pk).address == lab.works.address


def test_an_ambiguous_force_is_asked_about(page):
    asked = preview(page, HEAD + GOOD.replace("5 kN", "1.500 kN"))
    assert 'name="decimal_sign"' in asked.text
    shown = page.post("/instruments/import/", {"carried": asked.context["carried"], "decimal_sign": ","})
    confirm(page, shown, decimal_sign=",")
    assert InstrumentType.objects.get(designation="K-1").nominal_force == 1500


def test_confirming_twice_imports_once(page):
    shown = preview(page, "Name,Address\nPlant,Road", "customers")
    confirm(page, shown)
    assert "changed since the preview" in confirm(page, shown).text
    assert Customer.objects.filter(name="Plant").count() == 1


def everything():
    def values(record):
        own = (each.name for each in record._meta.fields if each.editable and not each.is_relation)
        return [getattr(record, name) for name in own if name != "id"]

    return [[values(part) for part in (each, each.type, each.customer)] for each in Instrument.objects.all()]


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_lists_own_export_imports_again(lab, page, extension, language):
    odd = Customer(name='=Müller; "Söhne"', number="001", address="Weg 1, Hof\n01067 Ort", contact="+49 30 1")
    kind = lab.instrument_type("1.10", 1.125, force_unit="MN", kind="measuring_device", directions="tension")
    register.save(
        lab.technician,
        Instrument(
            type=kind, customer=register.save(lab.technician, odd), serial="12E3", reference_standard=True
        ),
    )
    before = everything()
    exports = {
        what: page.get(f"/{what}/?export={extension}", headers={"Accept-Language": language}).content
        for what in ("instruments", "customers")
    }
    for what, content in exports.items():
        shown = preview(page, content, what)
        assert set(states(shown)) == {"exists"}
        assert "This differs" not in shown.text
    for model in (Instrument, InstrumentType, Customer):
        model.objects.all().delete()
    for what, content in exports.items():
        confirm(page, preview(page, content, what))
    assert everything() == before
    assert Customer.objects.count() == 3


@pytest.mark.parametrize("what", ["customers", "instruments"])
def test_the_list_leads_to_the_import_and_its_template(lab, page, browse, what):
    url = f"/{what}/import/"
    assert url in page.get(f"/{what}/").text
    assert url not in browse(lab.reader).get(f"/{what}/").text
    assert browse(lab.reader).get(url).status_code == 403
    head = [
        cell.text for cell in read_sheets(page.get(f"{url}?template").content, "")[0].rows[0].cells.values()
    ]
    known = {
        "Name": lab.works.name,
        "Customer number": "C-102",
        "Serial number": "9",
        "Type designation": "T-100",
    }
    shown = preview(page, workbook(List=[head, [known.get(each, "") for each in head]]), what)
    assert states(shown) == ["exists" if what == "customers" else "new"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b\n1,2", "No row of headings"),
        ("Name,Address\n", "must have 1 to 5000 rows"),
        ("Name,Firma,Address\na,b,c", "means the same as the heading in A1"),
        (
            workbook(A=[["Name", "Ort"], ["a", "b"]], B=[["Name", "Ort"], ["c", "d"]]),
            'name="sheet" value="B"',
        ),
    ],
    ids=["no headings", "no rows", "twice", "two sheets"],
)
def test_a_file_that_is_no_list_is_refused(page, content, message):
    assert message in preview(page, content, "customers").text


def test_a_broken_character_is_named():
    content = "Name,Address\nMüller Prüftechnik,Weg 1\n".encode() + b"Sch\xf6n,Weg 2\n"
    _sound, broken = read_entries(content, "list.csv", CUSTOMERS, Options())[0]
    assert broken.problems[0].startswith("Cell A3, Name: “Sch\ufffdn” has a character")


def test_the_rated_output_comes_with_a_new_type(page):
    table = (
        "Serien-Nr.;Hersteller;Typ;Nennkraft;Nennkennwert;Kunde;Adresse\n1;Maker;K-1;5 kN;2,05;Plant;Road\n"
    )
    confirm(page, preview(page, table.encode()))
    assert InstrumentType.objects.get(designation="K-1").rated_output == 2.05
