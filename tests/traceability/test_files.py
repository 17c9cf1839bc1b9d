"""A study's tables from files: units, and the study's own exports."""

import io

import pytest
import xlsxwriter
from django.utils.translation import override

from labsite.demo import chain
from tests.traceability.records import comparator
from traceability.tables import TABLES
from worksheets import FileError, Options
from worksheets.named_columns import read_named_columns

WEIGHT = "Nominal force [kN];Mass [kg];u of the mass [kg];Density [kg/m³];u of the density\n10;1019.5;3;8;25"
VALUES = "Force [kN];Machine;W in the machine [%];Reference;W of the reference\n8;0.8004;5;0.8;2"
BELOW = "Force;Machine;W in the machine;Reference;W of the reference\nkN;;%;;%\n8;0.8004;5;0.8;2"


def read(text):
    table = "weights" if "Mass" in text else "values"
    return read_named_columns(text.encode(), "t.csv", TABLES[table], "kN", Options())[0][0]


@pytest.mark.parametrize(
    ("text", "key", "value"),
    [
        (WEIGHT, "density", 8),
        (WEIGHT.replace("kg/m³", "kg/m^3"), "density", 8),
        (WEIGHT.replace("kg/m³", "g/cm3"), "density", 8000),
        (WEIGHT.replace("mass [kg]", "mass [mg]"), "mass_u", 0.000003),
        (WEIGHT.replace("mass [kg]", "mass in g"), "mass_u", 0.003),
        (WEIGHT.replace(";3;", ";3 mg;"), "mass_u", 0.000003),
        (VALUES.replace("%", "ppm"), "machine_expanded_pct", 0.0005),
        (VALUES.replace("[%]", "(‰)"), "machine_expanded_pct", 0.5),
        (VALUES.replace("[%]", "(k = 2)"), "machine_expanded_pct", 5),
        (BELOW.replace("%", "ppm"), "reference_expanded_pct", 0.0002),
    ],
)
def test_units_are_converted(text, key, value):
    assert read(text)[key] == value


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (WEIGHT.replace("mass [kg]", "mass [grain]"), "Cell C1: the unit is grain, and kg is needed"),
        (WEIGHT.replace("kg/m³", "kg"), "Cell D1: the unit is kg, and kg/m³ is needed"),
        (WEIGHT.replace("[kN]", "[kg]"), "Cell A1 gives a force in kg"),
        (VALUES.replace("%", "1e-6"), "Cell C1"),
        (VALUES.replace("[%]", "(k = 1)"), "Cell C1"),
        (BELOW.replace(";%;", ";pcm;"), "Cell C1: the unit is pcm"),
        (BELOW.replace(";;%;;", ";mV/V;%;V;"), "Cell D1: the unit is V, and mV/V is needed"),
    ],
)
def test_other_units_are_refused_by_their_cell(text, words):
    with pytest.raises(FileError, match=words):
        read(text)


@pytest.mark.parametrize(("shown", "refused"), [("0.00%", True), (10, True), ('0.00" %"', False)])
def test_a_cell_formatted_as_per_cent_is_not_read_a_hundred_times_too_small(shown, refused):
    with xlsxwriter.Workbook(output := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, VALUES.splitlines()[0].split(";"))
        sheet.write_row(1, 0, [8, 0.8004, None, 0.8, 2])
        sheet.write(1, 2, 0.05, book.add_format({"num_format": shown}))
    arguments = (output.getvalue(), "t.xlsx", TABLES["values"], "kN", Options())
    if refused:
        with pytest.raises(FileError, match="C2 may be formatted as per cent"):
            read_named_columns(*arguments)
    else:
        assert read_named_columns(*arguments)[0][0]["machine_expanded_pct"] == 0.05


def test_every_table_of_every_study_is_read_back_from_its_export(lab, browse):
    made = [
        chain.study(lab, lab.deadweight, chain.deadweight_budget(), 0),
        comparator(lab, 0),
        chain.study(lab, lab.reference, chain.transfer_readings(), 0),
        chain.study(lab, lab.deadweight, chain._comparison(), 0),
    ]
    assert TABLES.keys() <= {name for study in made for name in study.document}
    page = browse(lab.reader)
    for study in made:
        for extension, language in (("xlsx", "en"), ("csv", "en"), ("csv", "de")):
            url = f"{study.get_absolute_url()}export.{extension}"
            with override("en"):  # A request leaves its language active.
                content = page.get(url, headers={"Accept-Language": language}).content
            assert b"w_ in" not in content
            for name in TABLES.keys() & study.document.keys():
                rows, _notes = read_named_columns(content, "export", TABLES[name], "kN", Options())
                assert rows == study.document[name]
