"""Worksheets as laboratories lay them out, each compared with the document that it was made from."""

import json
import random
import re

import pytest

from tests.worksheets.published import (
    FITTED,
    HELD,
    INDEX,
    LAYOUTS,
    MACHINE,
    SHORT,
    assert_true,
    beside,
    displays,
    found,
    headed,
    refusal,
    rows_of,
    turned,
)
from tests.worksheets.tables import joined, workbook
from worksheets import Mapping

CLEAR = [name for name, each in INDEX.items() if each["must"] == "read"] + [
    "worked-out-columns-fill-the-count.csv"
]
TABLES = [name for name in CLEAR if name.endswith(".csv")]


@pytest.mark.parametrize("name", CLEAR)
def test_a_clear_layout_is_read(name):
    assert_true(name)


@pytest.mark.parametrize("name", TABLES)
def test_so_it_is_with_semicolons_and_decimal_commas_and_in_a_workbook(name):
    rows = rows_of(name)
    assert_true(name, re.sub(r"(?<=\d)\.(?=\d)", ",", joined(rows, ";")).encode("cp1252"))
    assert_true(name, workbook(Notes=[["Simulated"]], Run=[[], *(["", *row] for row in rows)]))


@pytest.mark.parametrize("name", [each for each in TABLES if not re.search("titles|long|row-per", each)])
def test_so_it_is_the_other_way_round(name):
    assert_true(name, [["Calibration 12"], ["Temperature", "21.0", "21.4"], [], *turned(rows_of(name))])


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("steps-in-per-cent.csv", "Cell A3: are the steps in per cent"),
        ("steps-in-per-cent-in-words.csv", "Cell A3: are the steps in per cent"),
        ("steps-in-tnf.csv", "Cell A1: “tnf” may be a metric, a short or a long ton"),
        ("steps-in-tnf-without-brackets.csv", "Cell A1: “tnf” may be"),
        ("tension-and-compression.csv", "(A3: Tension; A13: Compression)"),
    ],
)
def test_an_unclear_layout_is_refused_with_a_mapping_that_reads_it(name, cause):
    error = refusal(name)
    assert (cause in str(error), error.option) == (True, "mapping")
    assert_true(name, mapping=Mapping.model_validate_json(json.dumps(error.mapping.as_data())))


@pytest.mark.parametrize(
    "heading",
    [
        "Last in % der Nennkraft",
        "Charge en pourcentage",
        "% FS",
        "Load % of 5 kN",
        "Load",
        "Load klb",
        "Carga toneladas",
        "Siła Mp",
    ],
)
def test_steps_in_another_measure_are_never_taken_for_the_runs(heading):
    text = (LAYOUTS / "steps-in-per-cent.csv").read_text().replace("Load (% of capacity)", heading)
    text = text if heading == "Load" else text.replace("Capacity 50 kN", "")
    assert re.match(
        "Cell A3: (are the steps in per cent|“\\w+” may be a unit|the unit is)",
        str(refusal("steps-in-per-cent.csv", text.encode())),
    )


@pytest.mark.parametrize(
    "words",
    [
        "Anzeige Prüfmaschine|Anzeige Normal",
        "Lectura máquina|Lectura patrón",
        "Fi|F",
        "UUT|Indicator",
        "Indicated|Actual",
        "Reading|Reference",
        "Machine display|Load cell display",
    ],
)
def test_the_words_tell_machine_from_standard_in_either_order(words):
    rows = displays(*words.split("|"))
    assert_true(MACHINE, rows)
    assert_true(MACHINE, [[row[at] for at in (0, 2, 1, 4, 3, 6, 5)] for row in rows])


@pytest.mark.parametrize("words", ["Customer reading|Lab indicator", "Left|Right"])
def test_displays_that_neither_words_nor_numbers_tell_apart_are_asked_about(words):
    assert refusal(MACHINE, displays(*words.split("|"))).option == "mapping"


def test_a_machines_series_may_stand_in_blocks_in_a_log_or_below_each_other():
    rows, head = rows_of(MACHINE)[1:], ["Nominal kN", "UUT", "Reference"]
    series = [[[row[0], *row[at : at + 2]] for row in rows] for at in (1, 3, 5)]
    merged = [["", "UUT", "", "", "Reference"], ["Nominal kN", *"123123"]]
    assert_true(MACHINE, merged + [[row[0], *row[1::2], *row[2::2]] for row in rows])
    assert_true(MACHINE, [head, *(row for each in series for row in each)])
    assert_true(MACHINE, [row for each in series for row in (["Next series"], head, *each, [])])


@pytest.mark.parametrize(
    "label", ["Rückkehr auf Null", "Retour à zéro", "Cero final", "0 (Rücklauf)", "Powrót"]
)
def test_a_label_stands_for_the_force_zero_and_an_unknown_one_once_it_is_confirmed(label):
    name = "machine-return-to-zero.csv"
    text = (LAYOUTS / name).read_text().replace("Return to zero", label).encode()
    assert_true(name, text, mapping=refusal(name, text).mapping if label == "Powrót" else None)


@pytest.mark.parametrize(
    ("head", "up", "down"),
    [
        ("Reihe|Einbaulage|Richtung|Kraft in kN|Anzeige", "auf", "ab"),
        ("Run|Angle|Mode|Load kN|Value", "↑", "↓"),
        ("series|pos|direction|force|reading", "+", "-"),
    ],
)
def test_rows_that_name_their_series_may_come_in_any_order(head, up, down):
    head, *rows = headed("long-format.csv", head)
    rows = [[*row[:2], up if row[2] == "up" else down, *row[3:]] for row in rows]
    random.Random(1).shuffle(rows)
    assert_true("long-format.csv", [head, *rows])
    by_loading = [[{"4": "3", "5": "4", "6": "4"}.get(row[0], row[0]), *row[1:]] for row in rows]
    assert_true("long-format.csv", [head, *by_loading])


@pytest.mark.parametrize(
    "head", ["F|X1|X2|X3/X4'|X5/X6'", "Force|Pos. 1|Pos. 1|Pos. 2|Pos. 3", "Siła|A|B|C|D"]
)
def test_a_column_may_hold_a_whole_loading(head):
    assert_true("up-then-down.csv", headed("up-then-down.csv", head))


@pytest.mark.parametrize("head", ["Force|Run 1|Run 2|Run 3|Kurva", "Force|a|b|c|d", "Force|X1|X2|X3|X4"])
@pytest.mark.parametrize("kind", ["fit", "mean"])
def test_the_numbers_show_that_a_column_is_worked_out_whatever_its_heading(head, kind):
    head, *rows = headed(SHORT, head)
    if kind == "mean":
        rows = [[*row[:4], f"{sum(map(float, row[1:4])) / 3:.5f}"] for row in rows]
    assert "Below cell E1 stands the mean or a fit" in str(refusal(SHORT, [head, *rows]))


def test_series_that_agree_because_the_display_is_coarse_are_series():
    rows = [[str(force), *[f"{force / 50:.2f}"] * 4] for force in (0, *range(10, 101, 10), 0)]
    assert [cycle["up"][4] for cycle in found(SHORT, rows)["cycles"]] == [1.0] * 4


def test_a_missing_series_is_refused_even_with_its_mapping_unless_it_may_stay_empty():
    mapping = refusal(SHORT).mapping
    assert str(refusal(SHORT, mapping=mapping)) == "The file has no series X5."
    cycles = found(SHORT, mapping=mapping, leave_empty=True)["cycles"]
    assert (cycles[2]["up"][0], cycles[3]["up"]) == (0.1999, [None] * 10)


@pytest.mark.parametrize("mark", ["-1000000", "-1E+06", "999999", "-9.99999", "OVFL"])
def test_an_overflow_is_no_reading_in_any_file(mark):
    name = "catman-overflow.txt"
    text = (LAYOUTS / name).read_text().replace("-1000000", mark)
    plain = "Force kN\tSignal mV/V\n" + text.partition("mV/V\n")[2]
    for content in (text, plain):
        assert "overflow mark" in str(refusal(name, content.encode()))
        assert found(name, content.encode(), leave_empty=True)["cycles"][1]["up"][3:] == [-1.61618, None]


def test_channels_whose_clocks_disagree_are_refused():
    name = "catman-two-clocks.txt"
    text = re.sub(
        r"(?m)^(\d+\t\d+\t)(\d+)", lambda row: f"{row[1]}{2 * int(row[2])}", (LAYOUTS / name).read_text()
    )
    assert "A20, C20 give different times" in str(refusal(name, text.encode()))


@pytest.mark.parametrize(
    "heading", ["Machine reading with accessories", "As found", "Machine reading 3 again"]
)
def test_a_further_column_that_is_headed_unlike_the_series_is_not_taken_for_one_unasked(heading):
    rows = beside(rows_of(HELD), [heading, "0.00", "20.20", "40.35", "60.45", "80.47", "100.43", "0.02"])
    assert_true(HELD, rows, mapping=refusal(HELD, rows).mapping)


def test_nor_is_a_further_loading():
    head, *rows = rows_of(HELD)
    blocks = [
        [[title], head[:2], *([row[0], row[at]] for row in rows)]
        for title, at in zip(("Preload", *"ABC"), (1, 1, 2, 3), strict=True)
    ]
    assert "The steps come 4 times" in str(refusal(HELD, [row for block in blocks for row in block]))


def test_deflections_beside_the_readings_and_steps_in_a_second_unit_are_left_out():
    _head, *rows = (row[:5] for row in rows_of("worked-out-columns-fill-the-count.csv"))
    head = ["Force lbf", "Force kN", *(f"{at}° {word}" for at in (0, 0, 120, 240) for word in ("raw", "net"))]
    pairs = [
        [f"{float(row[at]) - shift:.5f}" for at in range(1, 5) for shift in (0, float(rows[0][at]))]
        for row in rows
    ]
    body = [[f"{float(row[0]) * 224.809:.0f}", row[0], *own] for row, own in zip(rows, pairs, strict=True)]
    assert_true(SHORT, [head, *body])


def test_the_numbers_of_the_steps_are_not_their_forces():
    def numbered(*headings):
        head, *rows = rows_of(FITTED)
        return [[*headings, *head[1:]], *([str(at % 6), *row] for at, row in enumerate(rows))]

    assert_true(FITTED, numbered("Force step", "kN"))
    assert "Which holds the steps?" in str(refusal(FITTED, numbered("Laststufe", "Wert")))


def test_both_rows_of_zeros_may_stand_together_if_they_say_which_is_which():
    head, before, *steps, after = rows_of(FITTED)
    assert_true(FITTED, [head, *steps, ["Zero before", *before[1:]], ["Zero after", *after[1:]]])
    assert "more rows of zeros" in str(refusal(FITTED, [head, before, *steps, before, after]))


def test_each_position_may_have_a_table_of_its_own():
    rows = [
        row for at in (1, 3, 5) for row in ([], *([row[0], *row[at : at + 2]] for row in rows_of(FITTED)))
    ]
    assert_true(FITTED, rows, mapping=refusal(FITTED, rows).mapping)


def test_a_direction_may_be_merged_over_its_positions():
    rows = [[row[at] for at in (0, 1, 2, 3, 5, 4, 6)] for row in rows_of(FITTED)[1:]]
    heads = ("Force|Increasing||||Decreasing|", "kN|0°|0°|120°|240°|120°|240°")
    assert_true(FITTED, [*(each.split("|") for each in heads), *rows])
