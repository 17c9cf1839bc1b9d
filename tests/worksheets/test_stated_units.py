"""No reader ignores or guesses a unit or factor that its file states. All numbers are made up."""

from typing import NamedTuple

import pytest

from apriori import table as specimens
from calibrations.register_import.columns import INSTRUMENTS
from calibrations.register_import.rows import read_entries
from labsite.demo.records import as_csv
from labsite.demo.shaker import Shaker
from procedures.iso7500 import files as iso7500
from procedures.sinusoidal.files import table_files
from procedures.sinusoidal.files.time_records import read_time_record
from tests.worksheets.tables import LOG, READINGS, read, refusal, with_column
from traceability.tables import TABLES
from worksheets import FileError, Options
from worksheets.named_columns import read_named_columns

CYCLE = "0;0.001;0.002\n2;0.401;0.403\n6;1.201;1.204\n10;2.001;\n"
MACHINE = "".join(
    f"{at};{at}.0{at and 1};0.{at};{at}.0{at and 2};0.{at};{at}.0{at and 3};0.{at}\n"
    for at in (0, 2, 4, 6, 0)
)
SERIES = "Machine 1;Standard 1;Machine 2;Standard 2;Machine 3;Standard 3\n"
SAMPLES = as_csv(Shaker().record(4, 333.3, seed=1, samples=600), ";").decode().partition("\n")[2]
SPECIMENS = "5;0.1;0.2\n10;0.1;0.2\n20;0.1;0.2\n"


def cycles(text):
    return read(text, "C").readings


def machine(text):
    method = {"mode": "constant_indicated", "standards": [{"up_to": None}]}
    return iso7500.reader(method, "kN", "mV/V").read_file(text.encode(), "t.csv", Options()).readings


def study(name):
    return lambda text: read_named_columns(text.encode(), "t.csv", TABLES[name], "kN", Options())[0]


def amplitudes(text):
    wanted = table_files.Wanted("points", "mV/V", {"A": 2}, "A")
    return table_files.read(text.encode(), "t.csv", wanted, Options())["rows"]


def record(text):
    return read_time_record(text.encode(), "t.csv", "mV/V") | {"notes": None}


def sample(text):
    wanted = specimens.Wanted([5, 10, 20], "kN", "compression", "reproducibility")
    return [each.values_pct for each in specimens.read_table(text.encode(), "t.csv", wanted).specimens]


class Column(NamedTuple):
    reader: object
    text: str
    unit: str
    named: str

    def read(self, form="", title=""):
        return self.reader(title + self.text.replace("@", form.replace("U", self.unit)))


COLUMNS = {
    "force": Column(cycles, f"Force@;X1;X2'\n{CYCLE}", "kN", "A1"),
    "increasing": Column(cycles, f"Force kN;X1@;X2'\n{CYCLE}", "mV/V", "B1"),
    "decreasing": Column(cycles, f"Force kN;X1 [mV/V];X2'@\n{CYCLE}", "mV/V", "C1"),
    "machine's force": Column(machine, f"Force@;{SERIES}{MACHINE}", "kN", "A1"),
    "standard": Column(machine, f"Force;{SERIES.replace('d 2', 'd 2@')}{MACHINE}", "mV/V", "E1"),
    "amplitude": Column(amplitudes, "Frequency;Signal@;Acceleration\n50;1.5;50\n", "mV/V", "B1"),
    "record": Column(record, f"Time [s];Signal@;Load [m/s²];Table [m/s²]\n{SAMPLES}", "mV/V", "Column 2"),
    "specimens": Column(sample, f"Force@;A1;A2\n{SPECIMENS}", "kN", "A1"),
}
FACTORS = [
    " [10 U]",
    " (10 U)",
    " in 10 U",
    "/10U",
    " [0,01 U]",
    " [2 U]",
    " 10 U",
    " x10 U",
    " [U/10]",
    " [U*2]",
]
UNKNOWN = [
    " [div]",
    " (div)",
    " in div",
    "/div",
    " in foo",
    " / foo",
    " [U/m]",
    " in kilograins",
    " [10 div]",
]
HARMLESS = [" U", " (U)", " in U", "/U", " 10 kN [U]"]


@pytest.mark.parametrize("name", COLUMNS)
def test_a_factor_or_an_unknown_unit_in_a_heading_is_refused(name):
    column = COLUMNS[name]
    for form in FACTORS + UNKNOWN:
        with pytest.raises(FileError, match=column.named):
            column.read(form)


@pytest.mark.parametrize("name", COLUMNS)
def test_what_is_neither_changes_nothing(name):
    column = COLUMNS[name]
    plain = column.read(" [U]")
    forms = HARMLESS + [" (raw)", " (first)", " (0°)", " [U] (10 kN)", " (10 kN transducer)"] * (
        name != "amplitude"
    )
    for form in forms:
        assert column.read(form) == plain, form
    for title in ("Nominal force 10 kN", "Forces in 10 steps", "Load 3 x 10 kN", "Coverage factor 2"):
        assert column.read(title=f"{title}\n") == plain, title


@pytest.mark.parametrize("name", COLUMNS)
@pytest.mark.parametrize("title", ["Forces in 10 N", "Readings x 1000", "Unit: 0,1 mV/V", "Scale factor: 10"])
def test_a_factor_above_the_table_is_refused(name, title):
    with pytest.raises(FileError, match="scale factor"):
        COLUMNS[name].read(title=f"{title}\n")


WEIGHT = "Nominal force;Mass;u of the mass;Density;u of the density\n10;1019.5;3;8;25\n"
VALUES = "Force;Machine;W in the machine;Reference;W of the reference\n8;0.8004;5;0.8;2\n"
POINT = "Frequency;Signal;Acceleration\n50;1.5;50\n"


@pytest.mark.parametrize(
    ("reader", "text", "words"),
    [
        (cycles, f"Forces in div\nForce;X1;X2'\n{CYCLE}", "A1: the unit is div,"),
        (cycles, f"Unit: foo\nForce;X1;X2'\n{CYCLE}", "A1: the unit is foo,"),
        (cycles, f"Force;X1;X2'\nkN;mV/V;div\n{CYCLE}", "C1: the unit is div,"),
        (cycles, f"Force [kN];X1;X2'\nN;mV/V;mV/V\n{CYCLE}", "gives the unit N, but"),
        (machine, f"Force;{SERIES}kN;Pfd{';mV/V;kN' * 2};mV/V\n{MACHINE}", "the unit is Pfd"),
        (study("weights"), WEIGHT.replace("Density", "Density (slug/yd3)"), "the unit is slug/yd3"),
        (record, f"Time [s];Signal;Load (ft/s²);Table [m/s²]\n{SAMPLES}", "ft/s²"),
        (machine, f"Forces in N\nForce;{SERIES}{MACHINE}", "A1 gives the unit N, but the heading in B2"),
        (machine, f"Output in V\nForce;{SERIES}{MACHINE}", "A1: the unit is V, and mV/V"),
        (machine, f"Force;{SERIES.replace('e 1', 'e 1 [N]')}{MACHINE}", "B1 gives the unit N, but"),
        (machine, f"Force [N];{SERIES}{MACHINE}", "A1 gives the unit N, but the heading in B1"),
        (machine, f"Force [kN];{SERIES}N{';kN;mV/V' * 3}\n{MACHINE}", "A1 gives the unit N, but"),
        (study("weights"), f"Masses in g\n{WEIGHT}", "A1 gives the unit g, but the heading in B2"),
        (study("values"), VALUES.replace("04;5;0.8", "04 V;5;0.8 mV"), "D2: the unit is mV, and V is"),
        (study("values"), VALUES.replace("Machine", "Machine [10 mV/V]"), "B1: the heading"),
        (amplitudes, f"Accelerations in g\n{POINT}", "A1 gives the unit g, but the heading in C2"),
        (amplitudes, f"All values RMS\n{POINT}", "A1: amplitudes must be peak values"),
        (amplitudes, "Frequency;Signal;Acceleration;Unit\n50;1.5;5;g\n", "D2 gives the unit g, but"),
        (record, f"Time [s];Signal [V] ch1;Load [m/s²];Table [m/s²]\n{SAMPLES}", "is in V, but"),
        (record, f"Signal in V\nTime [s];Signal;Load [m/s²];Table [m/s²]\n{SAMPLES}", "is in V, but"),
        (record, f"Time x10 [s];Signal;Load [m/s²];Table [m/s²]\n{SAMPLES}", "has a scale factor"),
        (sample, f"Forces in N\nForce;A1;A2\n{SPECIMENS}", "are not the sample’s steps"),
        (sample, f"Force;w_rot in 0.1 %;\n;A1;A2\n{SPECIMENS}", "B1: the heading “w_rot in 0.1 %” has"),
        (sample, f"Force;w_rot [digits];\n;A1;A2\n{SPECIMENS}", "B1: the unit is digits, and % is"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_unit_stated_elsewhere_is_not_passed_over(reader, text, words):
    with pytest.raises(FileError, match=words):
        reader(text)


def test_a_unit_after_a_series_number_is_converted():
    found = read(f"Force kN;Reading 1 N;Reading 2 down\n{CYCLE}", "C", reading_unit="kN").readings
    assert found["cycles"][0]["up"] == ["0.000401", "0.001201", "0.002001"]
    headings = "".join(f";Machine {number} N;Standard {number}" for number in (1, 2, 3))
    assert machine(f"Force{headings}\n{MACHINE}")["series"][2]["indicated"] == [
        "0.00203",
        "0.00403",
        "0.00603",
    ]


def test_a_line_about_all_values_includes_readings_of_force():
    found = read(f"All values in N\nForce;X1;X2'\n{CYCLE}", "C", reading_unit="kN").readings
    assert (found["forces"][0], found["cycles"][0]["up"][0]) == ("0.002", "0.000401")


def test_a_log_may_have_columns_of_units():
    log = "Force,Reading\n" + LOG.partition("\n")[2]
    assert read(with_column(log, "Unit", lambda _row: "mV/V", at=2)).readings == READINGS
    assert read(with_column(log, "Unit", lambda _row: "N", at=1)).readings["forces"][0] == "0.002"
    assert "C2: the unit is V," in refusal(with_column(log, "", lambda _row: "V", at=2))
    assert "C1: the unit is rad" in refusal(with_column(log, "Position [rad]", lambda _row: "0", at=2))


def test_a_runs_own_unit_may_have_a_factor():
    for text in (f"Force;X1 [0.01 mm];X2' (0.01 mm)\n{CYCLE}", f"Readings in 0.01 mm\nForce;X1;X2'\n{CYCLE}"):
        assert read(text, "C", reading_unit="0.01 mm").readings["cycles"][0]["up"][0] == "0.401"


def test_a_transducers_size_in_a_channels_name_is_no_factor():
    text = f"Time;Force 10 kN;Load (50 g);Table\ns;kN;m/s²;m/s²\n{SAMPLES}"
    point = read_time_record(text.encode(), "t.csv", "kN")
    assert point["accelerations"] == pytest.approx([50], rel=2e-4)


def test_per_mille_is_not_per_cent():
    assert study("values")(VALUES.replace("the machine", "the machine ‰"))[0]["machine_expanded_pct"] == 0.5
    (entry,), notes = read_entries("Serial;Type;TK ‰/K\n1;K;0,2\n".encode(), "t.csv", INSTRUMENTS, Options())
    assert entry.values == {"serial": "1", "designation": "K"}
    assert "These columns were ignored: TK ‰/K." in notes


@pytest.mark.parametrize("name", COLUMNS)
def test_an_ordinary_title_is_no_unit_and_no_factor(name):
    column = COLUMNS[name]
    titles = (
        "Werte n. Justage|Werte geprüft: N. Meier|In Ordnung (J/N)|In tolerance Y/N|Data sheet S/N ABC"
        "|Data valid: N|Readings checked N|Kraft n. DIN|Force transducer S/N ABC|Kraft / Weg|Values / Werte"
        "|All values in spec|Units: SI|Data xlsx|Scale factor: 1.0000|Faktor 2|Peak values (no RMS)"
        "|Spitzenwerte, keine Effektivwerte|Converted from RMS to peak|Shaker: 400 N peak, 280 N rms"
    )
    plain = column.read(" [U]")
    for title in titles.split("|"):
        assert column.read(title=f"{title}\n") == plain, title


def test_an_ordinary_remark_in_a_heading_or_a_column_is_no_unit():
    plain = cycles(f"Force [kN];X1;X2'\n{CYCLE}")
    for heading in ("Force [kN] (S/N 123)", "Force [kN] 1 MN", "Force (nom.)", "Kraft (Nennkraft 10 kN)"):
        assert cycles(f"{heading};X1;X2'\n{CYCLE}") == plain, heading
    for heading in (
        "X1 (korr.)",
        "X1 (tared)",
        "X1 [Ch1]",
        "X1 [DMP41]",
        "X1 (+)",
        "X1 (2 mV/V)",
        "X1 U9C/10 [mV/V]",
    ):
        assert cycles(f"Force;{heading};X2'\n{CYCLE}") == plain, heading
    assert cycles(f"Readings checked;N\n\nForce;X1;X2'\n{CYCLE}") == plain
    assert cycles(f"Force;X1;X2'\nkN;–;dto.\n{CYCLE}") == plain
    log = "Force,Reading\n" + LOG.partition("\n")[2]
    for heading, text in (("", "N"), ("Temp unit", "°C")):
        assert read(with_column(log, heading, lambda _row, text=text: text, at=2)).readings == READINGS


@pytest.mark.parametrize("title", ["RMS values, not peak", "Effektivwerte", "Amplitudes peak-to-peak"])
def test_a_title_that_denies_peak_values_is_refused(title):
    with pytest.raises(FileError, match="must be peak values"):
        amplitudes(f"{title}\n{POINT}")


@pytest.mark.parametrize("line", ["Operator;Lab", "Second stack", "Compression", VALUES.splitlines()[0]])
def test_a_line_within_a_table_of_named_columns_loses_no_row(line):
    rows = study("values")(f"{VALUES}9;0.9;5;0.9;2\n10;1.0;5;1.0;2\n{line}\n11;1.1;5;1.1;2\n")
    assert [row["force"] for row in rows] == [8, 9, 10, 11]


@pytest.mark.parametrize(
    ("head", "first"),
    [("Rated force (N)\n50000\nForce;X1;X2'", "2"), ("荷重N;X1;X2'", "0.002"), ("Force;X1;X2'\nН", "0.002")],
)
def test_a_unit_is_found_in_any_script_and_not_in_the_instruments_data(head, first):
    assert cycles(f"{head}\n{CYCLE}")["forces"][0] == first
