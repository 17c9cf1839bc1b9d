"""How a mapping is proposed, followed, refused and recognised. All numbers are made up."""

import pytest

from procedures.cycles.files.readings import reader
from procedures.cycles.files.wanted import Wanted
from tests.worksheets.tables import BODY, READINGS, TABLE, grid, joined, read, refusal, with_column, workbook
from worksheets import Mapping, Options, read_sheets
from worksheets.mapping import Column, RowRole

OTHER = TABLE.replace("-0.39228", "-0.39999")
UNKNOWN = "Qux,Ein,Zwo,Tre,Fyra,Fem,Sex\n" + BODY


def mapped(content, run=(), **options):
    content = content.encode() if isinstance(content, str) else content
    own = reader(Wanted("A", "kN", "mV/V", **dict(run)))
    return own.map(read_sheets(content, "run.csv"), Options(attended=True, **options))


def changed(mapping, **by_column):
    columns = [each.model_copy(update=by_column.get(each.at, {})) for each in mapping.columns]
    return mapping.model_copy(update={"columns": columns})


def test_the_guess_says_what_told_each_role():
    text = with_column(with_column(TABLE.replace("X5", "Fem"), "Foo", str, at=7), "Mean", str, at=8)
    columns = [(each.role, each.series, each.direction, each.basis) for each in mapped(text).mapping.columns]
    assert columns == [
        ("step", None, "", "heading"),
        ("reading", 1, "up", "heading"),
        ("reading", 2, "up", "heading"),
        ("reading", 3, "up", "heading"),
        ("reading", 3, "down", "heading"),
        ("reading", 4, "up", "position"),
        ("reading", 4, "down", "heading"),
        ("ignored", None, "", "numbers"),
        ("ignored", None, "", "heading"),
    ]
    assert not any(each.is_told for each in mapped(UNKNOWN).mapping.columns)


def test_a_mapping_overrules_headings_and_units():
    mapping = changed(mapped(TABLE).mapping, A={"unit": "N"}, B={"series": 2}, C={"series": 1})
    readings = read(TABLE, mapping=mapping).readings
    assert (readings["forces"][0], readings["cycles"][:2]) == ("0.002", READINGS["cycles"][1::-1])


def test_it_overrules_no_unit_that_its_author_has_not_seen():
    text = TABLE.replace("Force kN", "Force")
    mapping = changed(mapped(text).mapping, A={"unit": "kN"})
    assert "A1 gives the unit N, and the mapping kN" in refusal(f"Forces in N\n{text}", mapping=mapping)


def test_a_scale_factor_is_settled_by_choosing_the_unit():
    text = TABLE.replace("kN", "[10 N]")
    mapping = mapped(text).mapping
    assert "scale factor" in refusal(text, mapping=mapping)
    assert read(text, mapping=changed(mapping, A={"unit": "daN"})).readings["forces"][0] == "0.02"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"B": {"role": "machine"}}, "gives column B the role “machine”. Choose one of: step,"),
        ({"B": {"series": 5}}, "gives column B a series that this set-up does not have"),
        ({"B": {"series": 2}}, "gives column B and column C the same role"),
        ({"B": {"at": "Z"}}, "nothing at column Z"),
        ({"B": {"heading": "X7"}}, "B1: the heading is “X1”, and the mapping expects “X7”"),
        ({"A": {"unit": "%"}}, "Give the capacity"),
        ({"A": {"role": "ignored"}}, "has no column for “Force step”"),
    ],
)
def test_a_mapping_that_does_not_fit_is_refused(change, words):
    assert words in refusal(TABLE, mapping=changed(mapped(TABLE).mapping, **change))


def test_a_short_mapping_will_do_and_rows_can_be_left_out():
    places = zip("BCDEFG", (1, 2, 3, 3, 4, 4), ("up", "up", "up", "down", "up", "down"), strict=True)
    columns = [Column(at=at, role="reading", series=series, direction=way) for at, series, way in places]
    mapping = Mapping(
        columns=[Column(at="A", role="step"), *columns], rows=[RowRole(at=5, role="ignored")], last=9
    )
    text = UNKNOWN.replace("\n6,", "\n6,1,1,1,1,1,1\n6,") + "3,1,1,1,1,1,1\n"
    assert read(text, mapping=mapping).readings == READINGS


def test_a_saved_mapping_is_recognised_by_its_headings_wherever_the_table_stands():
    swapped = changed(mapped(UNKNOWN).mapping, B={"series": 2}, C={"series": 1})
    saved = {"Ours": mapped(UNKNOWN, mapping=swapped).portable}
    moved = workbook(Notes=[["Simulated"]], Run=[["Title"], *(["", "", *row] for row in grid(UNKNOWN))])
    assert (mapped(moved, saved=saved).recognised, mapped(moved, saved=saved).doubts) == ("Ours", [])
    assert read(moved, saved=saved).readings["cycles"][:2] == READINGS["cycles"][1::-1]
    for other in (UNKNOWN.replace("Qux", "Qux N"), with_column(UNKNOWN, "Sju", str, at=7), BODY):
        assert mapped(other, saved=saved).recognised == ""


def test_a_saved_mapping_keeps_neither_a_files_capacity_nor_its_rows():
    text = TABLE.replace("kN", "%")
    own = mapped(text).mapping.model_copy(update={"capacity": 50.0, "rows": [RowRole(at=4, role="ignored")]})
    assert read(text, mapping=own).readings["forces"] == ["1", "3", "4", "5"]
    saved = {"Ours": mapped(text, mapping=own).portable}
    assert read(f"Nennkraft 200 kN\n{text}", saved=saved).readings["forces"] == ["4", "8", "12", "16", "20"]
    assert read(text, run={"capacity": 100}, saved=saved).readings == READINGS
    for title in ("", "Range 5 kN to 50 kN\n", "Machine capacity 200 kN\n"):
        assert "Give the capacity" in refusal(title + text, saved=saved)
    assert "Give the capacity" in refusal(f"Capacity 200 kN\n{text}", run={"capacity": 100}, saved=saved)


def test_a_mapping_keeps_to_the_sheet_that_was_chosen_for_it():
    content = workbook(Found=grid(OTHER), Left=grid(TABLE))
    own = mapped(content, mapping=Mapping(sheet="Left")).portable
    assert read(content, saved={"Ours": own}).readings == READINGS
    assert "no filled sheet “Left”" in refusal(workbook(Found=grid(OTHER)), mapping=own)


def test_a_saved_last_row_never_cuts_a_longer_table_short():
    text = f"{TABLE}\n1,2,3,4,5,6,7\n"
    saved = {"Ours": mapped(text, mapping=Mapping(last=8)).portable}
    assert read(text, saved=saved).readings == READINGS
    assert mapped(TABLE.replace("\n4,", "\n3,1,1,1,1,1,1\n4,"), saved=saved).recognised == ""


SIDE_BY_SIDE = [
    ["Zug", *[""] * 7, "Druck"],
    *([*one, "", *two] for one, two in zip(grid(OTHER), grid(TABLE), strict=True)),
]


@pytest.mark.parametrize(
    "content",
    [
        f"Tension\n{OTHER}\nCompression\n{TABLE}",
        f"Tracción\n{OTHER}\nCompresión\n{BODY}",
        joined(SIDE_BY_SIDE),
        workbook(Zug=grid(OTHER), Druck=grid(TABLE)),
    ],
    ids=["below", "below without headings", "beside", "sheets"],
)
def test_the_runs_direction_picks_the_table_also_under_a_saved_mapping(content):
    tension = mapped(content, {"direction": "tension"})
    assert [each.direction for each in tension.tables] == ["tension", "compression"]
    for saved in ({}, {"Ours": tension.portable}):
        assert read(content, run={"direction": "compression"}, saved=saved).readings == READINGS
    assert read(content, mapping=tension.tables[1].pointer).readings == READINGS
    assert "More than one" in refusal(content)


def test_a_line_above_the_first_table_holds_for_the_second_unless_that_has_its_own():
    bare, run = TABLE.replace("Force kN", "Force"), {"direction": "compression"}
    text = f"Forces in N\nTension\n{bare}\nCompression\n{bare}"
    assert read(text, run=run).readings["forces"][0] == "0.002"
    assert read(text.replace("Compression", "Compression, forces in kN"), run=run).readings == READINGS


def test_a_doubt_stays_until_a_person_has_changed_what_it_is_about():
    text = TABLE.replace("kN", "tnf")
    first = mapped(text)
    assert mapped(text, mapping=changed(first.mapping, B={"unit": "mV/V"})).doubts == first.doubts != []
    assert mapped(text, mapping=changed(first.mapping, A={"unit": "kip"})).doubts == []


def test_a_gap_names_its_field_and_its_cell():
    found = read(TABLE.replace("-1.19253", "?"), leave_empty=True)
    assert [gap[:2] for gap in found.gaps] == [("cycles.1.up.2", "C5")]
    assert found.readings["cycles"][1]["up"] == ["-0.39217", "-0.79235", None, "-1.59255", "-1.99252"]


def test_a_log_may_change_to_the_second_machine_and_repeat_its_headings():
    loadings = [
        "0,0.1\n1,1.1\n2,2.1\n0,0.2\n",
        "0,0.3\n1,1.3\n2,2.3\n0,0.4\n",
        "0,0.5\n3,3.5\n4,4.5\n0,0.6\n",
        "0,0.7\n3,3.7\n4,4.7\n0,0.8\n",
    ]
    text = "".join(f"Force kN,Reading\n{each}" for each in loadings)
    cycle = read(text, "D", run={"second_machine_from": 3}).readings["cycles"][1]
    zeros = {"zero": "0.3", "zero_after": "0.4", "second_zero": "0.7", "second_zero_after": "0.8"}
    assert cycle == {"position": "0", "up": ["1.3", "2.3", "3.7", "4.7"], **zeros}
