"""Files of a comparator machine, which misses each step a little. All numbers are made up."""

import re

import pytest

from tests.worksheets.tables import (
    LOG,
    READINGS,
    grid,
    joined,
    read,
    refusal,
    reordered,
    with_column,
    workbook,
)

RUN = {"forces": ["2", "6", "10"]}
BODY = """0,,0.0003,,
2,2.013,0.4029,1.987,0.3979
6,5.970,1.1944,6.024,1.2055
10,10.041,2.0088,,
0,,,,0.0005
"""
TABLE = "Nominal force kN,Actual force X1 kN,X1,Actual force X2' kN,X2'\n" + BODY
ROWS = """0,0,0.0003
2,2.013,0.4029
6,5.970,1.1944
10,10.041,2.0088
6,6.024,1.2055
2,1.987,0.3979
0,0,0.0005
"""
ONLY_ACTED = reordered("Nominal,Force kN,Reading mV/V\n" + ROWS, [1, 2])
READ = {
    "position": "0",
    "zero": "0.0003",
    "up": ["0.4029", "1.1944", "2.0088"],
    "down": ["0.3979", "1.2055", None],
    "zero_after": "0.0005",
}
CYCLE = READ | {"up_forces": ["2.013", "5.970", "10.041"], "down_forces": ["1.987", "6.024", None]}


def with_forces(text, change):
    return re.sub(r"\b\d+\.\d{3}\b", lambda force: change(force[0]), text)


def in_newtons(text):
    return with_forces(text, lambda force: force.replace(".", ""))


def without_steps(head):
    return head + reordered(BODY, [1, 2, 3, 4]).replace(",0.0003", "0,0.0003").replace(
        ",,,0.0005", ",,0,0.0005"
    )


SAME = {
    "before each series": TABLE,
    "after each series": reordered(TABLE, [0, 2, 1, 4, 3]),
    "in a block of their own": reordered(TABLE, [0, 3, 1, 2, 4]),
    "steps last": reordered(TABLE, [1, 2, 3, 4, 0]),
    "unnamed series": "Force kN,Force kN,Reading,Force kN,Reading\n" + BODY,
    "units alone": "Force kN,kN,mV/V,kN,mV/V\n" + BODY,
    "series' names twice": "F [kN],X1 [kN],X1 [mV/V],X2' [kN],X2' [mV/V]\n" + BODY,
    "symbols": "F_nom/kN,F1,X1,F2',X2'\n" + BODY,
    "German": "Sollkraft in kN,Istkraft auf,Anzeige auf,Istkraft ab,Anzeige ab\n" + BODY,
    "German, short": "Stufe kN,Ist 1,Reihe 1,Ist 2,Reihe 2\n" + BODY,
    "reference force": "Load kN,Reference force 1,UUT 1,Reference force 2,UUT 2\n" + BODY,
    "merged headings": reordered(
        ",X1,,X2',\nTarget,Applied,Output,Applied,Output\nkN,kN,mV/V,kN,mV/V\n" + BODY, [0, 3, 4, 1, 2]
    ),
    "another unit": in_newtons(TABLE).replace("1 kN", "1 N").replace("' kN", "' N"),
    "tension": with_forces(TABLE, lambda force: f"-{force}"),
    "zeros filled in": TABLE.replace("0,,0.0003", "0,0.000,0.0003").replace(",,,,0", ",,,0.000,0"),
    "decimal commas": TABLE.replace(",", ";").replace(".", ","),
    "a fitted column": with_column(TABLE, "Fitted", lambda row: "1.5", at=5),
    "steps before each series": reordered("Soll kN,Ist kN,X1,Ist kN,X2'\n" + BODY, [0, 1, 2, 0, 3, 4]),
    "no steps": without_steps("Force kN,X1,Force kN,X2'\n"),
    "no steps, merged headings": reordered(without_steps("X1,,X2',\nF kN,mV/V,F kN,mV/V\n"), [2, 3, 0, 1]),
    "no steps, but a counter": with_column(without_steps("Force kN,X1,Force kN,X2'\n"), "Step", str),
    "log": ONLY_ACTED,
    "log without headings": ONLY_ACTED.split("\n", 1)[1],
    "log in newtons, for tension": in_newtons(with_forces(ONLY_ACTED, "-{}".format)).replace("kN", "N"),
    "log with a preload": ONLY_ACTED.replace("0,0.0005\n", "0,0.0005\n9.98,2.0\n0,0.0004\n"),
    "log with a footer": ONLY_ACTED.replace("0,0.0005", "0.001,0.0005") + "Temperature,21.3\n",
    "log with steps": "Nominal kN,Force kN,Reading\n" + ROWS,
    "log with plain steps": "Force kN,Actual kN,Reading\n" + ROWS,
    "log with steps second": reordered("Sollwert kN,Istwert kN,Anzeige mV/V\n" + ROWS, [1, 0, 2]),
}


@pytest.mark.parametrize("name", SAME)
def test_a_worksheet_as_laboratories_lay_it_out(name):
    assert read(SAME[name], "C", run=RUN).readings == {"forces": ["2", "6", "10"], "cycles": [CYCLE]}


def test_each_force_has_its_cell():
    found = read(TABLE, "C")
    assert (found.cells["cycles.0.up_forces.2"], found.cells["cycles.0.down_forces.0"]) == ("B5", "D3")
    assert "The forces that acted, in kN, are from these columns: B, D." in found.notes


REFUSED = {
    "far from its step": (TABLE.replace("5.970", "5.370"), "B4: the force 5.370 is more than 10 % from its"),
    "wrong unit": (in_newtons(TABLE), "B3: the force 2013 is more than 10 %"),
    "missing": (TABLE.replace("6.024", ""), "D4: the force is missing"),
    "no number": (TABLE.replace("6.024", "6.O24"), "D4: “6.O24” is not a number"),
    "one sign differs": (TABLE.replace("6.024", "-6.024"), "D4: the force “-6.024” has another sign"),
    "loaded at zero": (TABLE.replace("0,,0.0003", "0,0.5,0.0003"), "B2: the force at a zero reading is 0.5"),
    "for one series only": (reordered(TABLE, [0, 1, 2, 4]), "B1 cannot be matched to the series"),
    "steps in a force's place": ("Force kN,,X1,Force kN,X2'\n" + BODY, "B2, C1, D1, E1 do not say which"),
    "on both sides": (
        reordered("Nominal kN,Force,Reading,Force,Reading\n" + BODY, [0, 1, 2, 4, 3]),
        "B1, E1 cannot be matched to the series",
    ),
    "another series' name": (TABLE.replace("X2' kN", "X4' kN"), "B1, D1 cannot be matched"),
    "an unknown word": ("Force kN,Voima,X1,Voima,X2'\n" + BODY, "B1, C1, D1, E1 do not say which"),
    "averaged forces": ("Force kN,Mean force,X1,Mean force,X2'\n" + BODY, "B1, D1 stand numbers that may be"),
    "log with an unknown word": ("Force kN,Voima kN,Reading\n" + ROWS, "B1, C1 do not say which"),
    "log with two forces": ("Force kN,Load kN,Reading\n" + ROWS, "A1, B1 each head a column of forces"),
    "log far from every step": (
        ONLY_ACTED.replace("6.024", "7.024"),
        "A6: the force 7.024 is more than 10 % from every step (2; 6; 10 kN)",
    ),
    "log without a row": (
        ONLY_ACTED.replace("6.024,1.2055\n", ""),
        "A6: the force is 1.987, which is none of the steps",
    ),
    "no transducer in the set-up": (
        "Force kN,Reference mV/V,X1,Reference mV/V,X2'\n" + BODY,
        "readings are in columns B, D, but the set-up has none",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_cell_and_cause(name):
    text, expected = REFUSED[name]
    assert expected in refusal(text, "C", run=RUN)


def test_steps_are_never_invented():
    assert "their steps are not known" in refusal(ONLY_ACTED, "C")
    assert "their steps are not known" in refusal(SAME["no steps"], "C")


def test_a_force_belongs_to_the_step_that_is_clearly_nearer():
    close = {"forces": ["2", "6", "6.4", "10"]}
    assert read(ONLY_ACTED, "C", run=close).readings["cycles"] == [CYCLE]
    text = refusal(ONLY_ACTED.replace("6.024", "6.15"), "C", run=close)
    assert "A6: the force 6.15 could belong to the step of 6 or of 6.4 kN" in text


def test_the_force_at_the_zero_reading_is_subtracted_like_that_reading():
    found = read(ONLY_ACTED.replace("0,0.0003", "-0.002,0.0003"), "C", run=RUN)
    forces = {"up_forces": ["2.015", "5.972", "10.043"], "down_forces": ["1.989", "6.026", None]}
    assert found.readings["cycles"] == [READ | forces]
    assert any(note.endswith("subtracted from the forces of its cycle: A2.") for note in found.notes)


def test_a_slip_among_nominal_forces_is_no_force_that_acted_unless_the_heading_says_so():
    slipped, run = LOG.replace("6,-1.19242", "6.1,-1.19242"), {"forces": READINGS["forces"]}
    assert "A5: the force is 6.1" in refusal(slipped, run=run)
    assert "head their column “Force that acted”" in refusal(slipped, run=run)
    headed = "Force that acted kN,Reading\n" + slipped.split("\n", 1)[1]
    assert read(headed, run=run).readings["cycles"][0]["up_forces"] == ["2", "4", "6.1", "8", "10"]


def test_nominal_forces_still_replace_the_steps():
    assert read(LOG, run={"forces": ["2.1", "4.1", "6.1", "8.1", "10.1"]}).readings == READINGS
    repeated = joined([row[0], row[2], row[0], row[4]] for row in grid("Force kN,,X1,,X2'\n" + BODY))
    assert read(repeated, "C").readings == {"forces": ["2", "6", "10"], "cycles": [READ]}


@pytest.mark.parametrize(
    "head",
    [
        "Nominal kN,Reference kN,X1 kN,Reference kN,X2' kN",
        "Nominal,Reference reading 1,UUT reading 1,Reference reading 2,UUT reading 2",
        "Nominal,Actual force,Indicated force,Actual force,Indicated force",
        "Nominal,Applied force,Measured force,Applied force,Measured force",
        "Sollkraft,Normal,Istwert,Normal,Istwert",
        "Nominal,Force X1,X1,Force X2',X2'",
    ],
)
def test_beside_an_indication_in_kn_the_headings_tell_which_is_which(head):
    assert read(f"{head}\n{BODY}", "C", "kN", "kN").readings["cycles"] == [CYCLE]


@pytest.mark.parametrize(
    "text",
    [
        "Force kN,A kN,X1 kN,B kN,X2' kN\n" + BODY,
        "Force kN,1 kN,1 kN,2 kN,2 kN\n" + BODY,
        "Nominal kN,Actual kN,Series 1 kN,Actual kN,Series 2 kN\n" + BODY,
        "Nominal kN,Actual force,Measured force,Actual force,Measured force\n" + BODY,
        "Nominal kN,Force kN,Value kN\n" + ROWS,
        ONLY_ACTED.replace("Reading mV/V", "Standard kN"),
        ONLY_ACTED.split("\n", 1)[1],
    ],
)
def test_kn_beside_kn_is_never_guessed(text):
    assert re.search(r"[A-E]1, [B-E]1", refusal(text, "C", "kN", "kN", run=RUN))


BY_REFERENCE = """Force kN,Reference X1 mV/V,X1 mV/V,Reference X2' mV/V,X2' mV/V
0,0.01,0.0003,,
2,0.21,0.4029,0.22,0.3979
6,0.61,1.1944,0.62,1.2055
10,1.01,2.0088,,
0,,,,0.0005
"""
REFERENCE = {
    "reference_zero": "0.01",
    "up_reference": ["0.21", "0.61", "1.01"],
    "down_reference": ["0.22", "0.62", None],
}
WITH_TRANSDUCER = RUN | {"reference_unit": "mV/V"}
BOTH = joined(one + other[1::2] for one, other in zip(grid(BY_REFERENCE), grid(TABLE), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        BY_REFERENCE,
        BOTH,
        "Stufe,Referenzaufnehmer,Prüfling,Referenzaufnehmer,Prüfling\n" + BY_REFERENCE.split("\n", 1)[1],
        with_column(
            ONLY_ACTED,
            "Reference mV/V",
            ["0", "0.01", "0.21", "0.61", "1.01", "0.62", "0.22", "0.01"].__getitem__,
        ),
    ],
)
def test_a_reference_transducers_readings_are_read_by_their_headings(text):
    assert read(text, "C", run=WITH_TRANSDUCER).readings["cycles"] == [READ | REFERENCE]


def test_what_the_run_cannot_record_is_never_dropped_silently():
    found = read(BOTH, "C")
    assert found.readings["cycles"] == [CYCLE]
    assert "The run has no place for these columns, so they were ignored: B, D." in found.notes
    assert "but the run reads a reference transducer" in refusal(TABLE, "C", run=WITH_TRANSDUCER)
    assert "B2: the reading is missing" in refusal(
        BY_REFERENCE.replace("0.01,", ","), "C", run=WITH_TRANSDUCER
    )
    in_volts = BY_REFERENCE.replace("Reference X1 mV/V", "Reference X1 V")
    assert "B1: the unit is V," in refusal(in_volts, "C", run=WITH_TRANSDUCER)


def test_the_zeros_of_two_machines_stand_at_the_change():
    text = "F,X1,X2'\n0,0.1,\n1,1.1,1.2\n0,,0.2\n0,0.3,\n2,2.3,2.4\n3,3.3,\n0,,0.4\n"
    (cycle,) = read(text, "C", run={"second_machine_from": 2}).readings["cycles"]
    zeros = {"zero": "0.1", "zero_after": "0.2", "second_zero": "0.3", "second_zero_after": "0.4"}
    assert cycle == {"position": "0", "up": ["1.1", "2.3", "3.3"], "down": ["1.2", "2.4", None], **zeros}
    shared = text.replace("0,,0.2\n0,0.3,", "0,0.3,0.2")
    assert "A4: two rows of zeros belong where" in refusal(shared, "C", run={"second_machine_from": 2})
    assert "steps from cell A6 on is 2" in refusal(text, "C", run={"second_machine_from": 3})
    assert "C3: the reading is missing" in refusal(
        text.replace("1.2", ""), "C", run={"second_machine_from": 2}
    )
    assert "steps from cell A6 on is 2" in refusal(text, "C")


def test_a_sheet_with_unclear_columns_is_not_passed_over_for_another():
    content = workbook(New=grid(reordered(TABLE, [0, 1, 2, 4])), Old=grid(reordered(TABLE, [0, 2, 4])))
    assert "More than one sheet holds readings: New, Old" in refusal(content, "C")


def test_a_log_of_the_very_steps_gives_no_forces_that_acted_whatever_its_heading():
    text = "Applied load kN,Reading\n" + LOG.split("\n", 1)[1]
    found = read(text, run={"forces": READINGS["forces"], "typed_forces": True})
    assert found.readings == READINGS
    assert "The file has no forces that acted. Their cells will be empty." in found.notes


@pytest.mark.parametrize("series", ["X", "Force ", "Machine ", "Set ", "Istwert "])
@pytest.mark.parametrize(
    ("extra", "cell"), [("Std dev", "0.0{}"), ("Reference", "4711"), ("Mass kg", "{}.5")]
)
@pytest.mark.parametrize("unit", ["mV/V", "kN"])
def test_words_alone_make_no_column_one_of_forces(series, extra, cell, unit):
    text = f"Force kN,{series}1,{series}2\n0,0,0\n2,2.1,2.2\n6,6.1,6.2\n10,10.1,10.2\n0,0,0\n"
    cycles = read(with_column(text, extra, cell.format, at=3), "D", "kN", unit, RUN).readings["cycles"]
    assert cycles[1] == {"position": "0", "zero": "0", "up": ["2.2", "6.2", "10.2"], "zero_after": "0"}
