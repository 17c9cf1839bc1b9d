"""Time records. The expected amplitudes are those that the simulation was given."""

import json

import numpy as np
import pytest

from labsite.demo.records import as_catman, as_csv
from labsite.demo.shaker import Shaker
from procedures.sinusoidal.files import time_records
from procedures.sinusoidal.files.time_records import RecordColumns, read_time_record
from tests.worksheets.test_loggers import as_lvm
from worksheets import FileError

SHAKER = Shaker()
CHANNELS = SHAKER.record(4, 333.3, seed=1, samples=1500)
TIME, SIGNAL, LOAD, TABLE = CHANNELS.values()
CSV = as_csv(CHANNELS)


def read(content, **columns):
    return read_time_record(content, "record.csv", "mV/V", RecordColumns(**columns))


def refusal(content, **columns):
    with pytest.raises(FileError) as caught:
        read(content, **columns)
    return caught.value


def headed(*lines):
    return "\n".join([*lines, ""]).encode() + CSV.partition(b"\n")[2]


def with_line(number, *replacements, content=CSV):
    lines = content.split(b"\n")
    lines[number - 1 : number] = replacements
    return b"\n".join(lines)


def assert_true_values(point):
    assert point["frequency"] == pytest.approx(333.3, rel=1e-5)
    assert point["signal"] == pytest.approx(SHAKER.sensitivity(4, 333.3) * 4.25 * 50, rel=2e-4)
    assert point["accelerations"] == pytest.approx([50], rel=2e-4)
    assert point["table_acceleration"] == pytest.approx(50 / SHAKER.ratio(4, 333.3), rel=2e-4)


def lvm(x_columns, segments=1, **options):
    rows = np.column_stack([TIME, SIGNAL, LOAD, TABLE])
    parts = [part.tolist() for part in np.split(rows, segments)]
    channels = {"Transducer": "mV/V", "Load mass": "m/s^2", "Table": "m/s^2"}
    return as_lvm(channels, parts, x_columns, interval=TIME[1], **options).encode()


def two_clocks(time):
    first, signal, *others = CHANNELS.items()
    return as_catman(dict([first, signal, (("Zeit  2 - Standardmessrate", "ms"), time * 1e3), *others]))


def overflowed(channel):
    values = np.where(np.arange(1500) == 99, -1e6, CHANNELS.get(channel, SIGNAL))
    return as_catman(CHANNELS | {channel: values})


QUOTED = b'"' + as_csv(CHANNELS, ";", ",").replace(b";", b'","').replace(b"\n", b'"\n"')[:-1]
FORMS = {
    "csv": CSV,
    "semicolons": as_csv(CHANNELS, ";", ","),
    "tabs in utf-16": as_csv(CHANNELS, "\t").decode().encode("utf-16"),
    "quoted decimal commas": QUOTED,
    "empty lines": CSV.replace(b"\n", b"\r\r\n"),
    "cut off": CSV[:-14],
    "catman": as_catman(CHANNELS),
    "catman with coarse time": as_catman(CHANNELS, time_decimals=2),
    "catman with a rounded interval": as_catman(CHANNELS).replace(b"0,0520833", b"0,052"),
    "catman without time": as_catman(CHANNELS).replace(b"Time", b"Other").replace(b"\ns\t", b"\nV\t"),
    "catman with two clocks": two_clocks(TIME),
    "catman with an unused clock": as_catman(CHANNELS | {("Time 2", "s"): TIME * 2, ("Room", "°C"): TIME}),
    "catman with an unused overflow": overflowed(("Room", "°C")),
    "catman with a longer channel": overflowed(("Room", "°C")) + b"\t\t\t\t21,5\t\r\n" * 3,
    "catman saved with semicolons": as_catman(CHANNELS).replace(b"\t", b";"),
    "lvm without time": lvm("No"),
    "lvm with commas": lvm("One", separator=",", comment="steady"),
    "lvm in segments": lvm("Multi", segments=3).replace(b".", b","),
    "units below a title": headed("Run 7", "", "Zeit,Kraft,Masse,Tisch", "s,mV/V,m/s^2,m/s2"),
    "units after names": headed("time_s,U in mV/V,a_t (m/s²),a_b / m/s²"),
    "other units": as_csv(
        {("Table", "mm/s²"): TABLE * 1e3, ("a", "g"): LOAD / 9.80665, ("U", "mV/V"): SIGNAL}
        | {("t", "ms"): TIME * 1e3 + 250}
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(form):
    assert_true_values(json.loads(json.dumps(read(FORMS[form]), allow_nan=False)))


def test_scan_points_and_progress():
    shares = []
    content = as_csv(SHAKER.record(2, 50, seed=2, samples=2500, scan_points=3, table=False))
    point = read_time_record(content, "scan.csv", "mV/V", progress=shares.append)
    assert point["accelerations"] == pytest.approx([50] * 3, rel=2e-4)
    assert point["table_acceleration"] is None
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_record_without_headings_needs_columns_and_units():
    columns = {"time": 1, "signal": 2, "accelerations": (3,), "table": 4}
    assert refusal(headed()).option == "time"
    assert refusal(headed(), **columns).option == "acceleration_unit"
    assert refusal(headed(), **columns, acceleration_unit="m/s²").option == "time_unit"
    point = read(headed(), **columns, acceleration_unit="m/s²", time_unit="s")
    assert_true_values(point)
    assert "Column 2 states no unit. It was read as mV/V." in point["notes"]


def test_an_lvm_record_without_units():
    content = lvm("No").replace(b"Y_Unit_Label", b"Other")
    assert refusal(content, accelerations=(3,), table=4).option == "acceleration_unit"
    assert_true_values(read(content, accelerations=(3,), table=4, acceleration_unit="m/s²"))


def test_unnamed_accelerations_are_not_averaged():
    content = headed("t [s],U [mV/V],a1 [m/s²],a2 [m/s²]")
    error = refusal(content)
    assert (error.option, error.choices) == ("accelerations", ["3", "4"])
    assert_true_values(read(content, table=4))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"HBM_CATMAN_DATAFILE_40\n", "no columns of samples"),
        (b"", "no columns of samples"),
        (b"PK\x03\x04" + bytes(range(256)), "no columns of samples"),
        (with_line(700), "Line 700: the samples are not evenly"),
        (
            with_line(700, content=as_csv(CHANNELS | {("Time", "s"): np.arange(1500) / 1e3})),
            "Line 700: the sa",
        ),
        (with_line(700).replace(b"\n", b"\n\n", 5), "Line 705: the samples are not evenly"),
        (with_line(700, b"0.001,0,0,0"), "Line 700: the time does not increase"),
        (with_line(700, b"0.036,nan,0,0"), "Line 700, column 2: “nan” is not"),
        (with_line(700, b"0.036,1,,0"), "Line 700, column 3: the value is missing"),
        (with_line(700, b"0.036,1,2,3,4"), "Line 700 has 5 values"),
        (with_line(9, b"0;1.234;0;0", content=FORMS["semicolons"]), "Line 9, column 2: “1.234” has another"),
        (as_csv(CHANNELS, ",", ","), "more values than there are headings"),
        (as_catman(CHANNELS).replace(b"Transducer\t", b""), "more values than there are headings"),
        (CSV.replace(b"[mV/V]", b"[V]"), "is in V, but the calibration’s signal is in mV/V"),
        (as_csv(CHANNELS | {("Second", "mV/V"): SIGNAL}), "signal, among: 2 (Transducer [mV/V]), 5"),
        (
            as_csv(CHANNELS | {("Table", "m/s²"): TABLE.clip(None, TABLE.max() - 5)}),
            "4 (Table [m/s²]): The c",
        ),
        (as_csv({key: values[:200] for key, values in CHANNELS.items()}), "fewer than 5 periods"),
        (as_catman(CHANNELS).replace(b"0,0520833", b"0,104"), "does not agree with the sampling interval"),
        (as_catman(CHANNELS).replace(b"0,0520833", b"1", 2), "the same sampling interval"),
        (
            two_clocks(TIME + (np.arange(1500) > 9)),
            "Line 24: the times in columns 1 (Time), 3 (Zeit 2) differ",
        ),
        (overflowed(("Table", "m/s²")), "Line 113, column 4: the channel has overflowed"),
        (lvm("No", segments=2), "Line 774 begins another segment"),
        (lvm("One", segments=2).replace(b"mV/V", b"V", 1), "Line 774 begins another segment"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, words):
    assert words in str(refusal(content))


def test_wrong_choices():
    assert "no column 9" in str(refusal(CSV, signal=9))
    assert "two channels" in str(refusal(CSV, signal=2, table=2))
    assert "must be in one of: m/s²" in str(refusal(CSV.replace("m/s²".encode(), b"m/s"), accelerations=(3,)))


def test_size_limit(monkeypatch):
    monkeypatch.setattr(time_records.point, "MAX_RECORD_BYTES", len(CSV) - 1)
    assert "is larger than" in str(refusal(CSV))
