"""The steps of a calibration budget as models: a sum of relative deviations, in per cent."""

from collections.abc import Callable, Mapping
from math import hypot
from typing import Any

from forcemath.monte_carlo.inputs import Input
from forcemath.monte_carlo.simulation import Subject
from forcemath.uncertainty import Distribution

Data = Mapping[str, Any]


def _inputs(standards: Mapping[str, float], **distributions: Distribution) -> dict[str, Input]:
    # By name, because a database may reorder a stored result's keys, and the draws follow this order.
    return {
        name: Input(0.0, standards[name], distributions.get(name, "normal")) for name in sorted(standards)
    }


def _dkd33(document: Data, result: Data, index: int) -> dict[str, Input]:
    """Tables 5 and 8. The 2007 edition divided its half-span by √2, as for a U shape."""
    known = (document.get("apriori") or {}).get("reproducibility") or {}
    return _inputs(
        result["steps"][index]["components_pct"],
        resolution="triangular",
        repeatability="rectangular",
        reproducibility="u_shaped" if known.get("given_as") == "legacy_span" else "normal",
        temperature="rectangular",
        hysteresis="rectangular",
    )


def _iso376(document: Data, result: Data, index: int) -> dict[str, Input]:
    """EURAMET cg-4, section 6.1."""
    return _inputs(
        result["steps"][index]["components_pct"],
        resolution="triangular",
        repeatability="rectangular",
        creep="rectangular",
        temperature="rectangular",
    )


def _iso7500(document: Data, result: Data, index: int) -> dict[str, Input]:
    """EURAMET cg-4, section 7.2. The resolutions under load and at zero may differ (equation 31)."""
    step = result["steps"][index]
    inputs = _inputs(step["components_pct"], temperature="rectangular", drift="rectangular")
    both = inputs["resolution"].standard
    loaded = inputs["resolution"] = Input.bounded(0.0, step["resolution_pct"] / 2)
    at_zero = max(both**2 - loaded.standard**2, 0.0) ** 0.5
    return inputs | {"zero_resolution": Input(0.0, at_zero, "rectangular")}


def _sinusoidal(document: Data, result: Data, index: int) -> dict[str, Input]:
    return _inputs(result["steps"][index]["components_pct"])


STEP_INPUTS: dict[str, Callable[[Data, Data, int], dict[str, Input]]] = {
    "dkd-r-3-3": _dkd33,
    "iso-376": _iso376,
    "iso-7500-1": _iso7500,
    "sinusoidal": _sinusoidal,
}


def step_subject(document: Data, result: Data, index: int) -> Subject:
    """Every sensitivity coefficient is 1 or −1 and every distribution symmetric, so signs do not matter."""
    inputs, stated = STEP_INPUTS[result["procedure"]](document, result, index), result["steps"][index]
    return Subject(
        inputs,
        model=lambda drawn: sum(drawn.values()),
        estimate=0.0,
        standard=hypot(*(each.standard for each in inputs.values())),
        stated=(-stated["expanded_pct"], stated["expanded_pct"]),
    )
