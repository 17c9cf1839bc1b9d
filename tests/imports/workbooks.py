"""Simulated old workbooks. Their own results are worked out here, as a laboratory's formulas would."""

import io
from datetime import date
from math import sqrt
from statistics import mean, stdev

import xlsxwriter

from labsite.demo.simulation import Transducer
from tests.lab import FORCES
from worksheets import Cell, Row, Sheet

WORDS = {
    "en": {
        "facts": [
            "Serial no.:",
            "Date of calibration",
            "Certificate no.",
            "Temperature at start",
            "Temperature at end",
        ],
        "force": "Force in kN",
        "sheets": ["Readings", "Results"],
        "results": [
            "Mean in mV/V",
            "Repeatability b′",
            "Reproducibility b in %",
            "Hysteresis in %",
            "W in %",
        ],
    },
    "de": {
        "facts": [
            "Serien-Nr.:",
            "Kalibrierdatum",
            "Kalibrierschein-Nr.",
            "Temperatur Anfang",
            "Temperatur Ende",
        ],
        "force": "Kraft in kN",
        "sheets": ["Messwerte", "Auswertung"],
        "results": [
            "Mittelwert in mV/V",
            "Wiederholpräzision",
            "Vergleichspräzision in %",
            "Umkehrspanne in %",
            "Messunsicherheit in %",
        ],
    },
}
METHOD = {"sequence": "A", "model": "coefficient", "degree": 1}
TEMPERATURES = [20.4, 21.4]
TABLE = "Force;X1;X2\n0;0.0;0.0\n10;0.2;0.2\n20;0.4;0.4\n30;0.6;0.6"


def simulated(seed, top=2.001):
    return Transducer(top, 5, zero=0.0125, rotation=6e-4, hysteresis=9e-4).readings("A", FORCES, seed)


def table(readings, force="Force in kN"):
    """The rows of sequence A, with the zeros above and below."""
    c = readings["cycles"]
    series = [c[0]["up"], c[1]["up"], c[2]["up"], c[2]["down"], c[3]["up"], c[3]["down"]]
    rows = [
        [0, c[0]["zero"], c[1]["zero"], c[2]["zero"], None, c[3]["zero"], None],
        *zip(FORCES, *series, strict=True),
        [0, c[0]["zero_after"], c[1]["zero_after"], None, c[2]["zero_after"], None, c[3]["zero_after"]],
    ]
    numbers = [[None if each is None else float(each) for each in row] for row in rows]
    return [[force, "X1", "X2", "X3", "X4′", "X5", "X6′"], *numbers]


def own_results(readings, wrong_span=False):
    """DKD-R 3-3, Table 8, with the test laboratory's equipment: X, b′ as a fraction, b, ν and W."""
    cycles = readings["cycles"]

    def deflection(cycle, series, step):
        value = cycles[cycle][series][step]
        return None if value is None else float(value) - float(cycles[cycle]["zero"])

    means = [mean(deflection(cycle, "up", step) for cycle in (0, 2, 3)) for step in range(len(FORCES))]
    slope = sum(force * x for force, x in zip(FORCES, means, strict=True)) / sum(each**2 for each in FORCES)
    zero = 100 * max(abs(float(each["zero_after"]) - float(each["zero"])) for each in cycles) / means[-1]
    for step, force in enumerate(FORCES):
        x1, x2, x3, x5 = (deflection(cycle, "up", step) for cycle in range(4))
        x = means[step]
        repeatability = abs(x2 - x1) / mean([x1, x2])
        # The wrong formula's range ends a column too early.
        spanned = [x1, x3] if wrong_span else [x1, x3, x5]
        downs = [(deflection(cycle, "down", step), up) for cycle, up in ((2, x3), (3, x5))]
        hysteresis = None if force == FORCES[-1] else 100 * mean(abs(down - up) / up for down, up in downs)
        machine, cmc = (0.02, 0.03) if force < 50 else (0.03, 0.05)
        parts = [
            *(100 * 0.00001 / sqrt(6) / x, machine / 2, 0.001 / 2, 0.002 / 2, zero),
            *(100 * repeatability / sqrt(3), 100 * stdev([x1, x3, x5]) / sqrt(3) / x),
            0.002 * (TEMPERATURES[1] - TEMPERATURES[0] + 2 * 0.1) / 2 / sqrt(3),
            *((hysteresis or 0) / sqrt(3), 100 * (x / (slope * force) - 1)),
        ]
        expanded = max(cmc, 2 * sqrt(sum(each**2 for each in parts)))
        yield [force, x, repeatability, 100 * (max(spanned) - min(spanned)) / x, hysteresis, expanded]


def text_of(rows):
    return "\n".join(";".join("" if each is None else str(each) for each in row) for row in rows).encode()


def sheet_of(name, *parts):
    """Return a sheet of these lines, whose cells are parted by semicolons."""
    lines = [line.split(";") for line in "\n".join(parts).splitlines()]
    rows = [
        Row(at, {column: Cell(text, at, column, name) for column, text in enumerate(line) if text}, name)
        for at, line in enumerate(lines)
    ]
    return Sheet(name, [row for row in rows if row.cells])


def xlsx(sheets, formats=None):
    """A workbook of rows by sheet. `formats` gives a sheet's number formats by column."""
    with xlsxwriter.Workbook(content := io.BytesIO(), {"default_date_format": "dd.mm.yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            styles = [book.add_format({"num_format": code}) for code in (formats or {}).get(name, ())]
            for at, row in enumerate(rows):
                for column, value in enumerate(row):
                    if value is not None:
                        sheet.write(at, column, value, *styles[column : column + 1])
    return content.getvalue()


def old_workbook(serial, seed, language="en", wrong_span=False, more=()):
    words, readings = WORDS[language], simulated(seed)
    facts = [serial, date(2019, 3, 1 + seed % 28), f"SIM-19-{seed:03}", *TEMPERATURES]
    head = [["Simulated calibration"], *zip(words["facts"], facts, strict=True), *more, []]
    first, second = words["sheets"]
    results = [[words["force"], *words["results"]], *own_results(readings, wrong_span)]
    formats = {second: ["0", "0.00000", "0.0000%", "0.000", "0.000", "0.000"]}
    return xlsx({first: [*head, *table(readings, words["force"])], second: results}, formats)
