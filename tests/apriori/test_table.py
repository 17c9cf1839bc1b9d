"""Tables shaped like DKD-R 3-3, Table 11."""

import re

import pytest

from apriori.table import Wanted, read_table
from tests.apriori.records import release, sample
from tests.lab import case
from tests.web import file
from tests.worksheets.tables import workbook
from worksheets import FileError

PUBLISHED = case("type-sample-published")["input"]
FORCES, SPECIMENS = (
    PUBLISHED["forces"],
    [(each["serial"], each["values_pct"]) for each in PUBLISHED["specimens"]],
)
WANTED = Wanted(FORCES, "kN", "tension", "reproducibility")
TABLE = """Force in kN;Serial number;;;;;;Max;t factor
;10356;10357;10358;10359;10365;02054;;
0;-;-;-;-;-;-;;
5;0,16%;0,79%;0,65%;0,73%;0,21%;0,22%;;
10;0,14%;0,86%;0,54%;0,66%;0,18%;0,20%;;
20;0,05%;0,51%;0,34%;0,53%;0,13%;0,17%;0,860 %;2,571
30;0,02%;0,29%;0,20%;0,39%;0,10%;0,15%;;
40;0,03%;0,20%;0,13%;0,60%;0,08%;0,14%;;
50;0,05%;0,23%;0,11%;0,31%;0,07%;0,14%;;
"""


def read(content, name="table.csv", wanted=WANTED):
    table = read_table(content.encode() if isinstance(content, str) else content, name, wanted)
    return [(each.serial, each.values_pct) for each in table.specimens]


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        TABLE.replace(";", "\t").replace("%", " %").encode("utf-16"),
        TABLE.replace(",", ".").replace(";", ",").replace("%", ""),
        "Type xyz, 2 mV/V, tensile force\n\n" + TABLE.replace("\n", "\r\n") + "\r\nChecked\r\n",
        "Force up to 50 kN\n" + TABLE.replace("Force in kN", ""),
        re.sub(r"(?m)^([1-9]\d*);", r"\g<1>000;", TABLE).replace("in kN", "in N"),
    ],
)
def test_table_11_as_people_save_it(content):
    assert read(content) == SPECIMENS


def test_a_workbooks_per_cent_cells_are_never_guessed():
    rows = [["kN", *(f"'{serial}" for serial, _values in SPECIMENS)]]
    rows += [
        [force, *(values[step] / 100 for _serial, values in SPECIMENS)] for step, force in enumerate(FORCES)
    ]
    with pytest.raises(FileError) as error:
        read(workbook(Sample=rows), "table.xlsx")
    assert error.value.option == "plain_numbers"
    assert (
        read(
            workbook(Sample=rows),
            "table.xlsx",
            Wanted(FORCES, "kN", "tension", "reproducibility", "fractions"),
        )
        == SPECIMENS
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0,51%", "0,5l%", "Cell C6: “0,5l%” is not a number"),
        ("0,51%", "", "Cell C6: the value is missing"),
        ("0,51%", "-0,51%", "Cell C6"),
        ("10365", "10356", "Cell F2: the serial number 10356 is given twice"),
        ("10365", "#REF!", "Cell F2: “#REF!” is no serial number"),
        ("10365", "1,04E+11", "Cell F2: “1,04E.11” is no serial number"),
        ("10365", "", "Cell F2: the serial number is missing"),
        ("\n40;", "\n45;", "are not the sample’s steps"),
        ("Serial number", "Compression", "other direction"),
        ("Serial number", "w_rot in ppm", "Cell B1: the unit is ppm, and % is needed"),
        ("Force in kN", "Force in daN", "are not the sample’s steps"),
        ("Force in kN", "Force in Mp", "Cell A1: the unit is Mp, and kN is needed"),
        ("\n40;", "\n40 daN;", "are not the sample’s steps"),
    ],
)
def test_a_fault_is_named(old, new, message):
    with pytest.raises(FileError, match=message):
        read(TABLE.replace(old, new))


@pytest.fixture
def empty(lab):
    return sample(lab, direction="tension", forces=FORCES)


def test_a_pasted_table_is_previewed_and_gives_the_guidelines_limits(lab, browse, empty):
    page, url = browse(lab.technician), f"/type-samples/{empty.pk}/import/"
    given = {"characteristic": "reproducibility", "origin": "Table 11"}
    preview = page.post(url, given | {"pasted": TABLE.replace(";", "\t")}).text
    assert ("<td>02054</td>" in preview, empty.specimens.count()) == (True, 0)
    page.post(
        url, given | {"carried": re.search(r'name="carried" value="([^"]+)', preview)[1], "confirm": ""}
    )
    record = page.get(release(lab, empty, "of_full_scale").get_absolute_url()).text
    for printed in ("1.234 %", "0.617", "2.211", "= 2.571", "Not covered"):
        assert printed in record


def test_over_rest_all_or_none_are_imported(lab, api, empty):
    def send(**fields):
        given = {
            "file": file(TABLE),
            "origin": "Table 11",
            "characteristic": "reproducibility",
        }
        return api(lab.technician).post(
            f"/api/v1/type-samples/{empty.pk}/import/", given | fields, "multipart"
        )

    assert (send(dry_run=True).status_code, empty.specimens.count()) == (200, 0)
    assert send().json()["specimens"][5] == {"serial": "02054", "batch": "", "values_pct": SPECIMENS[5][1]}
    assert "counts once" in send().json()["problems"][0]["message"]
    assert send(characteristic="hysteresis").status_code == 201
    assert [each.hysteresis_pct for each in empty.specimens.all()] == [
        values for _serial, values in SPECIMENS
    ]
