"""This benchmark times `forcemath.evaluate` on cg-4 Annex A against GTC propagating its components."""

import json
from math import isclose
from pathlib import Path

from GTC import ureal

import forcemath
from benchmarks.measuring import in_turns, milliseconds, report


def main() -> None:
    document = json.loads(Path("examples/validation/iso376-published.json").read_bytes())["input"]
    steps = forcemath.evaluate(document)["steps"]
    components = [[each / 100 for each in step["components_pct"].values()] for step in steps]

    def with_gtc() -> list[float]:
        found = []
        for step, relative in zip(steps, components, strict=True):
            force = step["force"]
            for each in relative:
                force = force * ureal(1, each)
            found.append(100 * force.u / force.x)
        return found

    assert all(isclose(u, step["standard_pct"]) for u, step in zip(with_gtc(), steps, strict=True))
    gtc, ours = in_turns(500, with_gtc, lambda: forcemath.evaluate(document))
    report("GTC / evaluate, cg-4 Annex A (at least 1)", gtc / ours, gtc / ours >= 1, milliseconds(gtc, ours))
