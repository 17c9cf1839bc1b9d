"""The mapping in the preview: seen, changed, confirmed and saved."""

import hashlib

import pytest

from calibrations.models import SavedMapping
from calibrations.readings import cells, filled_cells
from tests.calibrations.files.previews import Preview, fitting_run, layout
from tests.web import form_values
from tests.worksheets.tables import LINE, workbook

INCREASING, DECREASING = "Reading: X1", "Reading: X2′"
# The readings that a file lacks.
GAPS = {
    "catman-overflow.txt": ("cycles.1.up.4",),
    "fitted-column-for-a-series.csv": ("cycles.3.",),
}
CRYPTIC = "Qux;Foo;Wib\n0;0.0000;\n20;0.4004;0.4007\n60;1.2005;1.2009\n100;2.0006;\n0;;0.0001\n"
UP, DOWN = ["0.4004", "1.2005", "2.0006"], ["0.4007", "1.2009", None]


@pytest.fixture
def preview(lab, page):
    """Opens a file's preview in a new run of sequence C."""
    return lambda content: Preview.of(page, lab.empty_run("C", method=LINE), content)


def series(preview):
    cycle = preview.run.readings["cycles"][0]
    return cycle["up"], cycle["down"]


def numbers(readings):
    """By field, without the index that a run's zeros have for each standard."""
    found = {field: value for field, value in cells(readings).items() if value is not None}
    return {
        field.removesuffix(".0") if "zero" in field else field: float(value)
        for field, value in found.items()
        if not field.endswith("position")
    }


@pytest.mark.slow
@pytest.mark.parametrize("entry", layout("index.json"), ids=lambda entry: entry["file"])
def test_each_published_layout_comes_in_through_the_page(lab, page, entry):
    name, truth = entry["file"], layout(entry["truth"])
    preview = Preview.of(page, fitting_run(lab, truth), layout(name), name)
    if "per-cent" in name:
        # The title's capacity is not the instrument's nominal force, so the page asks which one holds.
        preview.change(capacity="50")
    ticked = {"confirmed": "on"} if preview.find("//*[@name='confirmed']") else {}
    assert not ticked or entry["must"] == "read_or_ask", preview.notices
    assert bool(preview.marked("gap", "outcome")) == (name in GAPS), preview.notices
    assert preview.take_over(**ticked), preview.notices

    expected = numbers({name: truth[name] for name in ("cycles", "series") if name in truth})
    expected = {field: value for field, value in expected.items() if not field.startswith(GAPS.get(name, ()))}
    assert preview.run.forces == pytest.approx(truth["forces"])
    found = numbers(preview.run.readings)
    if entry.get("loose"):
        # The run keeps the forces that acted, and the truth has the readings referred to the steps.
        for field in [each for each in found if "_forces." in each]:
            cycle, way, step = field.rsplit(".", 2)
            own, zero = f"{cycle}.{way.removesuffix('_forces')}.{step}", found[f"{cycle}.zero"]
            found[own] = zero + (found[own] - zero) * truth["forces"][int(step)] / found.pop(field)
    assert found == pytest.approx(expected, abs=2e-5 if entry.get("loose") else 1e-12)


def test_roles_that_rest_on_position_need_a_confirmation_also_after_another_was_changed(preview):
    shown = preview(CRYPTIC)
    assert "Column B (Foo) is taken as" in shown.notices
    assert not shown.take_over()
    assert "confirm them" in shown.page.text
    shown.change(unit_A="N").change(unit_A="kN")
    assert "Column B (Foo) is taken as" in shown.notices
    assert not shown.take_over()
    assert not filled_cells(shown.run.readings)
    assert shown.take_over(confirmed="on")
    assert series(shown) == (UP, DOWN)


def test_what_is_taken_over_is_what_was_last_seen(preview):
    shown = preview(CRYPTIC)
    # A series is left out and the readings are taken over, with no update in between.
    assert not shown.take_over(role_C="Ignored", confirmed="on")
    assert "changed since the preview" in shown.notices
    assert not shown.find("//*[@name='confirmed'][@checked]")
    assert shown.take_over(confirmed="on")
    assert series(shown) == (UP, [None] * 3)


def test_a_refused_file_shows_its_cells_and_is_mended_in_the_preview(preview):
    shown = preview(CRYPTIC.replace("Qux;Foo;Wib", "Force;X1;X2'").replace("60;", "4O;0.8004;0.8008\n60;"))
    assert "Cell A4" in shown.notices
    assert (shown.marked("refused"), shown.find("//*[@name='take_over']")) == (["✕ 4O"], [])
    assert shown.change(row_4="Ignored").take_over()
    assert series(shown) == (UP, DOWN)


def test_a_gap_is_marked_and_stays_empty(preview, page):
    shown = preview(CRYPTIC.replace("1.2005", "1.2O05"))
    assert (shown.marked("gap"), shown.marked("gap", "outcome")) == (["∅ 1.2O05"], ["∅"])
    assert shown.take_over(confirmed="on")
    assert series(shown) == (["0.4004", None, "2.0006"], DOWN)
    assert "Some readings were left empty. Cell B4" in page.get(shown.page.url).text


def test_a_wrong_row_number_is_named_and_loses_no_edit(preview):
    shown = preview(CRYPTIC).change(unit_A="N").change(last="x")
    assert shown.find("//*[@id='id_last_error']/li/text()") == ["Enter a whole number."]
    assert "hold no numbers" in shown.change(first="40", last="50").notices
    assert shown.change(first="", last="").shown("unit-A") == "N"


def test_a_saved_mapping_reads_the_next_file_with_one_click(lab, preview, page):
    swapped = "Qux;Foo;Wib\n0;;0.0000\n20;0.4007;0.4004\n60;1.2009;1.2005\n100;;2.0006\n0;0.0001;\n"
    first = preview(swapped)
    assert "the same role" in first.change(role_B=DECREASING).notices
    first.change(role_C=INCREASING)
    assert first.take_over(confirmed="on", save_as="Rig 2"), first.notices
    assert series(first) == (UP, DOWN)

    second = preview(swapped.replace("0.4004", "0.4003"))
    assert "saved mapping “Rig 2”" in second.notices
    assert second.change(saved="Guess from the file").shown("role-B") == INCREASING
    assert second.change(saved="Rig 2").take_over()
    assert series(second) == (["0.4003", *UP[1:]], DOWN)

    file = second.run.files.get()
    assert hashlib.sha256(bytes(file.content)).hexdigest() in page.get(second.page.url).text
    used = page.get(f"/runs/{second.run.pk}/files/{file.pk}/mapping.json").json()
    assert [each.get("direction") for each in used["columns"]] == [None, "down", "up"]

    # Other headings are not recognised. Picked by hand, an unknown heading's role goes by position.
    third = preview(swapped.replace("Wib", "Baz")).change(saved="Rig 2")
    assert "Column C (Baz) is taken as" in third.notices
    assert third.take_over(confirmed="on", save_as="Rig 2")
    assert (series(third), SavedMapping.objects.get().headings) == ((UP, DOWN), "Qux · Foo · Baz")


def test_a_saved_mapping_remembers_that_kg_means_force(preview, page):
    in_kg = "Load [kg];Foo;Wib\n0;0.0000;\n2000;0.4004;0.4007\n6000;1.2005;1.2009\n10000;2.0006;\n0;;0.0001\n"
    first = preview(in_kg)
    assert first.find("//button[@name='mass_as_force']/@value") == ["kg"]
    first.page = page.post(first.url, form_values(first.page) | {"mass_as_force": "kg"})
    assert first.take_over(confirmed="on", save_as="In kg"), first.notices
    assert (second := preview(in_kg)).take_over()
    assert second.run.forces == pytest.approx([19.6133, 58.8399, 98.0665])


def test_a_name_that_is_taken_stores_neither_mapping_nor_readings(preview):
    assert preview(CRYPTIC).take_over(confirmed="on", save_as="Rig 2")
    other = preview(CRYPTIC.replace("Foo", "Fum"))
    assert not other.take_over(confirmed="on", save_as="Rig 2")
    assert "already exists" in other.find("//*[@id='id_save_as_error']/li/text()")[0]
    assert (filled_cells(other.run.readings), SavedMapping.objects.get().headings) == ({}, "Qux · Foo · Wib")


def test_a_long_file_is_folded_and_its_form_stays_below_the_limit_of_fields(preview):
    shown = preview("Force [kN];Signal [mV/V]\n" + "".join(f"{n};{n / 50:.3f}\n" for n in range(400)))
    assert len(form_values(shown.page)) < 150
    assert not shown.find("//*[@name='row-100']")
    (fold,) = shown.find("//button[@name='opened']/@value")
    assert shown.change(opened=fold).change(row_100="Ignored").shown("row-100") == "Ignored"


IN_NEWTONS = CRYPTIC.replace("\n20;", "\n20000;").replace("\n60;", "\n60000;").replace("\n100;", "\n100000;")


def test_a_column_that_is_given_a_role_shows_the_unit_that_it_is_read_in(preview):
    shown = preview(
        "Force kN;X1;Mean [µV/V]\n0;0.0000;\n20;0.4004;400.7\n60;1.2005;1200.9\n100;2.0006;\n0;;0.1\n"
    )
    assert shown.change(role_C=DECREASING).shown("unit-C") == "µV/V"
    assert shown.change(unit_C="mV/V").take_over(confirmed="on"), shown.notices
    assert series(shown) == (UP, ["400.7", "1200.9", None])


def test_a_unit_holds_for_the_series_that_have_none_of_their_own(preview):
    shown = preview(CRYPTIC).change(unit_B="µV/V")
    assert [shown.shown(f"unit-{at}") for at in "ABC"] == ["kN", "µV/V", "µV/V"]
    shown.change(unit_C="mV/V")
    assert [shown.shown(f"unit-{at}") for at in "BC"] == ["µV/V", "mV/V"]


def test_a_recognised_file_shows_the_unit_that_it_states(preview):
    assert preview(CRYPTIC).take_over(confirmed="on", save_as="Rig 2")
    shown = preview("Forces in N\n" + IN_NEWTONS)
    assert "Recognised" in shown.notices
    assert shown.shown("unit-A") == "N"


def test_a_file_that_contradicts_a_saved_unit_is_read_in_its_own_once_that_is_confirmed(preview):
    assert preview(IN_NEWTONS).change(unit_A="N").take_over(confirmed="on", save_as="Rig 2")
    shown = preview("Forces in kN\n" + CRYPTIC)
    assert "Cell A1 gives the unit kN, which replaces the mapping’s N." in shown.notices
    assert shown.marked("doubted") == ["? Forces in kN"]
    assert not shown.take_over()
    assert shown.take_over(confirmed="on")
    assert shown.run.forces == [20, 60, 100]


def test_a_saved_mapping_is_offered_for_similar_headings_and_follows_them(preview):
    labelled = CRYPTIC.replace("\n0;;", "\nZed;;")
    assert preview(labelled).change(row_6="Zero").take_over(confirmed="on", save_as="Rig 2")
    shown = preview(
        "Qux;Baz;WIB;Foo\n0;20.1;;0.0000\n20;20.2;0.4007;0.4004\n60;20.2;1.2009;1.2005\n"
        "100;20.3;;2.0006\nZed;20.3;0.0001;\n"
    )
    assert shown.find("//button[@name='saved']/@value") == ["=Rig 2"]
    shown.change(saved="Rig 2")
    assert shown.find("//*[@id='to-confirm']//li/text()") == ["Column B (Baz) is taken as “Ignored”."]
    assert shown.take_over(confirmed="on")
    assert series(shown) == (UP, DOWN)


def test_a_tick_outlasts_an_update_only_if_that_changes_nothing(preview):
    shown = preview(CRYPTIC)
    assert shown.change(confirmed="on").find("//*[@name='confirmed'][@checked]")
    assert not shown.change(role_C="Ignored").find("//*[@name='confirmed'][@checked]")


def test_the_confirmation_names_the_table_that_is_taken_among_several(preview):
    shown = preview(workbook(Before=(rows := [line.split(";") for line in CRYPTIC.split()]), After=rows))
    assert "The table at Before!A2 is taken." in shown.notices
    assert "is taken." not in shown.change(table="After!A2").notices


def test_the_force_at_100_per_cent_is_asked_for_with_its_unit(preview):
    shown = preview("Capacity 50 kN\n" + CRYPTIC.replace("Qux", "Load %"))
    assert shown.find("//label[@for='id_capacity']")[0].text.strip() == "Force at 100 % in kN"
    assert shown.change(capacity="50").take_over(confirmed="on")
    assert shown.run.forces == [10, 30, 50]


def test_the_readings_of_a_testing_machine_have_their_units(lab, page):
    run = fitting_run(lab, layout("truth-iso7500-bridge.json"))
    preview = Preview.of(page, run, layout("machine-own-q-and-b.csv"))
    assert preview.find("//*[@id='readings']//tr[@class='units']/td/text()") == ["Unit", *["kN", "mV/V"] * 3]


def test_rows_that_are_only_numbered_take_the_runs_steps_once_that_is_confirmed(lab, page):
    run = fitting_run(lab, truth := layout("truth-dkd-a.json"))
    lines = layout("fitted-column.csv").decode().splitlines()
    numbered = (f"{at or 'Step'},{line.partition(',')[2]}" for at, line in enumerate(lines))
    preview = Preview.of(page, run, "\n".join(numbered))
    assert not preview.take_over()
    assert preview.take_over(confirmed="on"), preview.notices
    assert numbers({"cycles": run.readings["cycles"]}) == numbers({"cycles": truth["cycles"]})
