"""This benchmark measures time and memory with ten times the steps, specimens or file size."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from math import sin, tau

import forcemath
from benchmarks.measuring import in_turns, milliseconds, show
from certificates.content import content_of_document
from certificates.pdf import render_pdf
from forcemath.dkd33.preview import preview
from labsite.demo.simulation import Transducer
from procedures.cycles.files.readings import reader
from procedures.cycles.files.wanted import Wanted
from procedures.sinusoidal.files.time_records import read_time_record
from tests.forcemath.documents import case
from worksheets import Options, read_sheets

Work = Callable[[], object]


def _run(steps: int) -> dict[str, object]:
    forces = [100 * (step + 1) / steps for step in range(steps)]
    readings = Transducer(2.001, 5).readings("A", forces, seed=1)
    for cycle in readings["cycles"]:
        for name in {"position", "zero", "zero_after"} & cycle.keys():
            cycle[name] = float(cycle[name])
        for name in {"up", "down"} & cycle.keys():
            cycle[name] = [each and float(each) for each in cycle[name]]
    return case("published-readings") | {"forces": forces, "cycles": readings["cycles"]}


def _evaluate(steps: int) -> Work:
    return partial(forcemath.evaluate, _run(steps))


def _preview(steps: int) -> Work:
    return partial(preview, _run(steps))


def _certificate(steps: int) -> Work:
    content = content_of_document(document := _run(steps), forcemath.evaluate(document), "en")
    return partial(render_pdf, content)


def _type_sample(specimens: int) -> Work:
    rows = [
        {"serial": str(number), "values_pct": [0.1 + 0.02 * sin(number * step) for step in range(1, 6)]}
        for number in range(specimens)
    ]
    sample = {"procedure": "type-sample", "characteristic": "reproducibility", "force_unit": "kN"}
    return partial(forcemath.evaluate, sample | {"forces": [10, 20, 30, 40, 50], "specimens": rows})


def _table(rows: int) -> Work:
    text = "".join(f"{row};{row / 7:.5f};{row / 9:.5f};{row / 11:.5f}\n" for row in range(rows))
    return partial(read_sheets, text.encode(), "table.csv")


def _log(steps: int) -> Work:
    """Return the reading of a log of sequence A, from the file's bytes to the stored readings."""
    lines = ["Force kN,Reading mV/V"]
    for loading in range(4):
        forces = [*range(steps + 1), *(range(steps - 1, 0, -1) if loading > 1 else ()), 0]
        lines += [f"{force},{force / 99 + loading / 1e5:.5f}" for force in forces]
    return partial(
        reader(Wanted("A", "kN", "mV/V")).read_file, "\n".join(lines).encode(), "log.csv", Options()
    )


def _time_record(samples: int) -> Work:
    waves = ((sample / 50_000, sin(tau * 403 * sample / 50_000)) for sample in range(samples))
    lines = "".join(f"{time:.5f},{0.1 * wave:.6f},{50 * wave:.4f}\n" for time, wave in waves)
    text = "Time [s],Signal [mV/V],Acceleration [m/s²]\n" + lines
    return partial(read_time_record, text.encode(), "record.csv", "mV/V")


def _peak(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    print("Ten times the size")
    for title, make, size, rounds in (
        ("steps, evaluated", _evaluate, 20, 20),
        ("steps, live preview", _preview, 20, 20),
        ("steps, as a PDF", _certificate, 5, 1),
        ("specimens", _type_sample, 20, 20),
        ("rows of a table", _table, 1000, 5),
        ("steps of a log, read into a run", _log, 20, 5),
        ("samples of a time record", _time_record, 50_000, 3),
    ):
        works = make(10 * size), make(size)
        large, small = in_turns(rounds, *works)
        name = f"  {10 * size:,} / {size:,} {title}"
        show(f"{name}: time", large / small, milliseconds(large, small))
        more, less = map(_peak, works)
        show(f"{name}: memory", more / less, f"{more / 1e6:.2f} / {less / 1e6:.2f} MB")
