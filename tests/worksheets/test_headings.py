"""Other words for the published layouts' headings, and headings that are merged over several columns."""

import io

import pytest
import xlsxwriter

from tests.worksheets.published import (
    FITTED,
    HELD,
    MACHINE,
    assert_true,
    displays,
    found,
    headed,
    refusal,
    rows_of,
    turned,
)
from tests.worksheets.tables import READINGS, TABLE, grid, joined, read, workbook


def with_steps(heading, rows):
    return [[heading, *rows[0][1:]], *rows[1:]]


@pytest.mark.parametrize("steps", ["Applied force [kN]", "Carga patrón (kN)", "Applied", "Kuorma", ""])
@pytest.mark.parametrize("standard", ["Standard", "Proving device"])
def test_no_series_is_taken_for_the_steps_whatever_heads_them(steps, standard):
    assert_true(MACHINE, with_steps(steps, displays("Machine", standard)))
    assert_true(MACHINE, headed(MACHINE, steps + f"|Machine [kN]|{standard} [kN]" * 3))


def test_the_roundest_forces_are_the_steps_beside_series_that_have_only_a_unit():
    assert_true(HELD, headed(HELD, "Reference [kN]|First [kN]|Second [kN]|Third [kN]"))


@pytest.mark.parametrize("steps", ["Force value", "Fn", "荷重（ｋＮ）", "载荷(千牛)"])
def test_a_heading_that_gives_no_other_unit_is_not_asked_about(steps):
    assert_true(FITTED, with_steps(steps, rows_of(FITTED)))


def test_steps_up_to_100_may_be_a_part_of_the_range():
    rows = with_steps("Reference force", rows_of(HELD))
    assert_true(HELD, [["Capacity 200 kN"], [], *rows])
    assert "per cent" in str(refusal(HELD, [["Capacity 50 kN"], [], *rows]))


@pytest.mark.parametrize(
    ("title", "steps"),
    [
        ("", "载荷(吨)"),
        ("", "하중 (톤)"),
        ("", "Carga (t.f.)"),
        ("", "ForceN"),
        ("", "試験力（％）"),
        ("", "Нагрузка в процентах"),
        ("", "F/Fnom"),
        ("Cargas en toneladas", "Load"),
        ("Unidad: tnf", "Load"),
        ("(tnf)", "Load"),
        ("Capacity 50 t", "Load"),
        ("Machine 50 kN", "Load klb"),
    ],
)
def test_a_word_that_may_be_another_unit_is_asked_about(title, steps):
    error = refusal(FITTED, [[title], [], *with_steps(steps, rows_of(FITTED))])
    assert (error.option, "?" in str(error)) == ("mapping", True)


@pytest.mark.parametrize(("title", "steps"), [("Unité : daN", "Charge"), ("", "Charge en décanewtons")])
def test_a_unit_in_another_language_is_converted(title, steps):
    rows = [[title], [], *with_steps(steps, rows_of(FITTED))]
    assert found(FITTED, rows)["forces"] == [0.1, 0.2, 0.3, 0.4, 0.5]


@pytest.mark.parametrize("below", ["1|2|3", "Run 1|Run 2|Run 3"])
@pytest.mark.parametrize("save", [joined, lambda rows: workbook(Run=rows)], ids=["csv", "xlsx"])
def test_each_display_may_be_merged_over_its_series_beside_the_steps_merged_downwards(below, save):
    heads = ("Force [kN]|Standard [kN]|||Machine [kN]||", f"|{below}|{below}|Average")
    rows = [[row[0], *row[2::2], *row[1::2], row[1]] for row in rows_of(MACHINE)[1:]]
    content = save([*(each.split("|") for each in heads), *rows])
    assert_true(MACHINE, content.encode() if isinstance(content, str) else content)


@pytest.mark.parametrize(
    "heads",
    [
        ("Force [kN]|Position [°]", "|0|0|120|120|240|240|Fitted"),
        ("Siła|0°||120°||240°||", "|rosnąco|rosnąco|rosnąco|malejąco|rosnąco|malejąco|Fitted"),
        ("Force [kN]|Nousu 1|Nousu 2|Nousu 3|Lasku 3|Nousu 4|Lasku 4|Fitted",),
        ("Force [kN]|Load 1|Load 2|Load 3|Unload 3|Load 4|Unload 4|Fitted",),
    ],
)
def test_a_decreasing_series_is_known_without_a_known_word(heads):
    assert_true(FITTED, headed(FITTED, *heads))


def test_the_rows_of_series_may_begin_with_their_position_and_direction():
    head, *rows = turned([row[:7] for row in rows_of(FITTED)])
    labels = zip(
        "123456",
        ["0", "0", "120", "120", "240", "240"],
        ["up", "up", "up", "down", "up", "down"],
        strict=True,
    )
    head = ["Series", "Position", "Direction", *(f"{force} kN" for force in head[1:])]
    assert_true(FITTED, [head, *([*own, *row[1:]] for own, row in zip(labels, rows, strict=True))])


def test_displays_with_unknown_names_are_proposed_in_pairs_by_their_numbers():
    rows = headed(MACHINE, "Voima" + "|Kone|Vertailu" * 3)
    assert_true(MACHINE, rows, mapping=refusal(MACHINE, rows).mapping)


def test_words_that_the_numbers_contradict_are_asked_about():
    assert "do not say which" in str(refusal(MACHINE, displays("Applied load", "Indicator reading")))
    held = headed(HELD, "Machine force [kN]|Reading 1 [kN]|Reading 2 [kN]|Reading 3 [kN]")
    assert "do not say which" in str(refusal(HELD, held))


@pytest.mark.parametrize("name", ["Relevé n°{}", "Lectura N° {}", "Prova n. {} (mV/V)"])
def test_an_abbreviation_for_number_is_no_newton(name):
    assert_true(FITTED, headed(FITTED, "|".join(["Force kN", *map(name.format, "123456"), "Fitted"])))


@pytest.mark.parametrize(("heading", "numbers"), [("N", "1234567"), ("N.", "0123450"), ("N°", "1234567")])
def test_nor_is_the_heading_of_a_counter(heading, numbers):
    rows = with_steps("Applied force (kN)", rows_of(FITTED))
    assert_true(FITTED, [[first, *row] for first, row in zip([heading, *numbers], rows, strict=True)])


@pytest.mark.parametrize(("steps", "first"), [("Carga en toneladas", 98.0665), ("Carga en kilos", 0.0980665)])
def test_the_proposal_has_the_unit_that_its_question_names(steps, first):
    rows = with_steps(steps, rows_of(FITTED))
    assert found(FITTED, rows, mapping=refusal(FITTED, rows).mapping)["forces"][0] == first


def test_a_unit_in_a_number_format_or_a_sheets_name_is_asked_about():
    rows, output = with_steps("Load", rows_of(FITTED)), io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        sheet.set_column(0, 0, None, book.add_format({"num_format": '0" daN"'}))
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    for content in (output.getvalue(), workbook(**{"Readings daN": rows})):
        assert found(FITTED, content, mapping=refusal(FITTED, content).mapping)["forces"][0] == 0.1


def test_tension_and_compression_may_share_their_steps():
    head, *rows = grid(TABLE)
    rows = [[row[0], *(cell.lstrip("-") for cell in row[1:]), *row[1:]] for row in rows]
    content = joined([["", "Tension", *[""] * 5, "Compression"], head + head[1:], *rows])
    assert read(content, run={"direction": "compression"}).readings == READINGS
