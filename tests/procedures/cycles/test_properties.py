import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.worksheets.tables import LOG, TABLE, read, refusal
from worksheets import FileError

WITH_DOWN = {"A": [False, False, True, True], "B": [True, True], "C": [True], "D": [False, False]}
POSITIONS = {"A": ["0", "0", "120", "240"], "B": ["0", "0"], "C": ["0"], "D": ["0", "0"]}


@st.composite
def runs(draw):
    sequence = draw(st.sampled_from("ABCD"))
    forces = [str(each) for each in sorted(draw(st.sets(st.integers(1, 5000), min_size=3, max_size=7)))]
    places = draw(st.sampled_from([0, 1, 2, 4, 5]))
    reading = st.integers(-999_998, 999_998).map(lambda digits: f"{digits / 10**places:.{places}f}")
    reading = reading.filter(lambda text: "99999" not in text.replace(".", ""))  # This marks an overflow.
    cycles = []
    for position, with_down in zip(POSITIONS[sequence], WITH_DOWN[sequence], strict=True):
        cycle = {"position": position, "zero": draw(reading), "zero_after": draw(reading)}
        cycle["up"] = [draw(reading) for _ in forces]
        if with_down:
            cycle["down"] = [*(draw(reading) for _ in forces[1:]), None]
        cycles.append(cycle)
    return sequence, {"forces": forces, "cycles": cycles}


def as_columns(readings, gap):
    columns = [["Force kN", "0", *readings["forces"], "0"]]
    for cycle in readings["cycles"]:
        end = gap if "down" in cycle else cycle["zero_after"]
        columns.append([f"X{len(columns)}", cycle["zero"], *cycle["up"], end])
        if "down" in cycle:
            columns.append([f"X{len(columns)}'", gap, *cycle["down"][:-1], gap, cycle["zero_after"]])
    return [list(row) for row in zip(*columns, strict=True)]


def as_log(readings, gap):
    rows, forces = [["Kraft in kN", "Anzeige"]], readings["forces"]
    for cycle in readings["cycles"]:
        down = list(zip(forces[:-1], cycle["down"][:-1], strict=True)) if "down" in cycle else []
        up = zip(forces, cycle["up"], strict=True)
        rows += map(list, [("0", cycle["zero"]), *up, *reversed(down), ("0", cycle["zero_after"])])
    return rows


@st.composite
def saved(draw, rows):
    separator, sign = draw(st.sampled_from([";", "\t", ",", "|"])), draw(st.sampled_from(".,"))
    titles = draw(
        st.lists(st.sampled_from([[], ["Prüfung 12"], ["Date", "2026-11-03"], ["Order", "4711"]]), max_size=3)
    )
    footers = draw(st.lists(st.sampled_from([[], ["Seite 1"], ["Temperature", "21"]]), max_size=2))
    margin = [""] * draw(st.integers(0, 2))
    output = io.StringIO()
    writer = csv.writer(
        output,
        delimiter=separator,
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    )
    writer.writerows(margin + [cell.replace(".", sign) for cell in row] for row in titles + rows + footers)
    return output.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))


layouts = st.sampled_from([as_columns, as_log])


@pytest.mark.slow
@settings(max_examples=200)
@given(runs(), layouts, st.sampled_from(["", "-", "n/a"]), st.data())
def test_any_run_saved_in_any_way_is_read_back(run, layout, gap, data):
    sequence, readings = run
    assert read(data.draw(saved(layout(readings, gap))), sequence).readings == readings


@pytest.mark.slow
@settings(max_examples=200)
@given(runs(), layouts, st.sampled_from(["", "?", "1O", "1.2.3", "#REF!", "broken", "n/a"]), st.data())
def test_a_damaged_cell_is_never_passed_over(run, layout, damage, data):
    sequence, readings = run
    rows = layout(readings, "")
    row = data.draw(st.sampled_from(rows[1:]))
    row[data.draw(st.sampled_from([column for column, cell in enumerate(row) if cell]))] = damage
    with pytest.raises(FileError):
        read(data.draw(saved(rows)), sequence)


@pytest.mark.slow
@settings(max_examples=500)
@given(
    st.sampled_from([TABLE, LOG, TABLE.replace(",", "  "), ""]),
    st.lists(
        st.tuples(
            st.integers(0, 400), st.integers(0, 60), st.text('0123,.;-\n\t "°eXN', max_size=8) | st.text()
        )
    ),
    st.sampled_from("ABCD"),
)
def test_any_text_gives_readings_or_a_message(text, edits, sequence):
    for start, length, new in edits:
        text = text[:start] + new + text[start + length :]
    try:
        readings = read(text, sequence).readings
    except FileError as error:
        messages = error.messages
    else:
        forces = [float(force) for force in readings["forces"]]
        assert forces[0] > 0
        assert forces == sorted(set(forces))
        assert ["down" in cycle for cycle in readings["cycles"]] == WITH_DOWN[sequence]
        for cycle in readings["cycles"]:
            assert len(cycle["up"]) == len(cycle.get("down", forces)) == len(forces)
            assert None not in [cycle["zero"], *cycle["up"], *cycle.get("down", [])[:-1], cycle["zero_after"]]
        return
    assert messages


@settings(max_examples=200)
@given(st.binary())
def test_any_bytes_give_a_message(content):
    assert refusal(content)
