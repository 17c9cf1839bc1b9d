import re

from tests.lab import ROOT
from tests.worksheets.tables import read

MANUAL = ROOT / "docs/files.md"
*LAYOUTS, COMPARATOR = re.findall(r"```csv\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.S)


def test_all_layouts_give_the_same_run():
    cycle = {
        "position": "0",
        "zero": "0.0003",
        "up": ["0.4004", "1.2005", "2.0006"],
        "down": ["0.4007", "1.2009", None],
        "zero_after": "0.0005",
    }
    run = {
        "forces": ["2", "6", "10"],
        "cycles": [cycle],
        "last_preload": {"zero": "0.0001", "zero_after": "0.0002"},
    }
    without_preload = {name: run[name] for name in ("forces", "cycles")}
    assert [read(example, "C").readings for example in LAYOUTS] == [run, run, run, without_preload, run]


def test_the_comparators_example_gives_its_forces():
    (cycle,) = read(COMPARATOR, "C").readings["cycles"]
    assert (cycle["up_forces"], cycle["down_forces"]) == (
        ["2.013", "5.970", "10.041"],
        ["1.987", "6.024", None],
    )
