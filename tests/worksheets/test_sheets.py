import pytest

from tests.worksheets.tables import (
    LOG,
    READINGS,
    TABLE,
    grid,
    read,
    refusal,
    repacked,
    sample,
    workbook,
)
from worksheets import FileError, read_sheets

CUSTOMERS = [["Name", "Straße", "Serial"], ["Müller, Söhne", "Weg 1, 0°", "02054"], ["Bär AG", "", "7"]]


def texts(sheet):
    return [[row[column].text for column in range(3)] for row in sheet.rows]


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"],
)
@pytest.mark.parametrize(("separator", "end"), [(";", "\r\n"), ("\t", "\r"), ("|", "\r\r\n")])
def test_text_stays_text(encoding, separator, end):
    (sheet,) = read_sheets(end.join(map(separator.join, CUSTOMERS)).encode(encoding), "customers.xls")
    assert texts(sheet) == CUSTOMERS
    assert sheet.rows[1][2].address == "C2"


def test_quoted_cells_may_hold_separators_and_lines():
    (sheet,) = read_sheets(b'Name,Address,Serial\n"A, B","Way 1\n12345 Town",="007"\n', "customers.csv")
    assert texts(sheet)[1] == ["A, B", "Way 1\n12345 Town", "007"]


def test_a_workbook_keeps_text_and_numbers_apart():
    notes, readings = read_sheets(sample("good-excel-97.xls"), "run.csv")
    assert (notes.rows[0][1].text, notes.rows[0][1].is_number) == ("02054", False)
    cell = readings.rows[3][0]
    assert (cell.text, cell.is_number, cell.address) == ("2", True, "Messwerte!A5")


def test_a_stray_byte_does_not_spoil_utf8():
    assert read(b"\xff\n" + TABLE.replace("-", "−").encode()).readings == READINGS


def test_noise_in_workbook_cells_is_removed():
    rows = grid(TABLE)
    rows[1][2] = 1.00802 - 1
    assert read(workbook(Run=rows)).readings == READINGS


def test_a_formula_error_is_named_even_where_a_reading_may_be_left_out():
    rows = grid(TABLE)
    rows[6][4] = ("=1/0", "#DIV/0!")
    assert "Run!E7 holds the formula error #DIV/0!" in refusal(workbook(Run=rows))


def test_a_sheet_of_results_is_passed_over():
    results = grid("Force kN,Mean,W %\n2,-0.4,0.14\n4,-0.8,0.08\n6,-1.2,0.06")
    assert read(workbook(Results=results, Run=grid(TABLE))).readings == READINGS


@pytest.mark.parametrize("other", [LOG, TABLE.replace("-1.19253", "")])
def test_two_sheets_of_readings_are_the_users_to_settle(other):
    content = workbook(Old=grid(TABLE), New=grid(other))
    with pytest.raises(FileError, match="Old, New") as caught:
        read(content)
    assert (caught.value.option, caught.value.choices) == ("sheet", ["Old", "New"])
    assert read(content, sheet="Old").readings == READINGS
    assert "no filled sheet “Other”" in refusal(content, sheet="Other")


REFUSED = {
    "empty": (lambda: b" \r\n", "is empty"),
    "password": (lambda: sample("password.xlsx"), "protected by a password"),
    "cut XLSX": (lambda: sample("good-workbook.xlsx")[:3000], "damaged"),
    "cut XLS": (lambda: sample("good-excel-97.xls")[:1500], "damaged"),
    "broken XML": (
        lambda: repacked(sample("good-workbook.xlsx"), "xl/worksheets/sheet1.xml", lambda xml: xml[:900]),
        "damaged",
    ),
    "cut ODS": (
        lambda: repacked(sample("good-open-document.ods"), "content.xml", lambda xml: xml[:-900]),
        "damaged",
    ),
    "PDF": (lambda: b"%PDF-1.7\n1 0 obj", "not a table"),
    "image": (lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
    "prose": (lambda: b"Dear Sir or Madam", "No table of numbers"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_that_cannot_be_read_gets_a_message(name):
    make, expected = REFUSED[name]
    assert expected in refusal(make())
