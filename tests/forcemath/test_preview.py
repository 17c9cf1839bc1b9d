from math import sqrt

import pytest

import forcemath
from forcemath.dkd33.preview import preview
from tests.forcemath.documents import CASES, REMOVE, RUNS, blank, case, cells_in_order, changed, column
from tests.forcemath.simulation import while_typing

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("name", RUNS)
def test_a_complete_run_has_the_figures_of_its_evaluation(name):
    document = changed(CASES[name]["input"], {"cmc_pct": 0.03})
    shown, result = preview(document), forcemath.evaluate(document)
    assert shown["zero_error_pct"] == result["zero_error_pct"]
    for field in shown["steps"][0]:
        assert column(shown, field) == column(result, field)


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNS)
def test_typing_is_provisional_to_the_last_cell_and_raises_no_suspicion(name):
    previews = [preview(typed) for typed in while_typing(CASES[name]["input"])]
    assert [each["provisional"] for each in previews] == [True] * (len(previews) - 1) + [False]
    assert not any(each["suspects"] for each in previews)


def test_an_empty_grid():
    shown = preview(blank(case("c-datasheet")))
    assert shown["zero_error_pct"] is None
    assert column(shown, "deflections") == [{"X1": None, "X2′": None}] * 3
    assert column(shown, "expanded_pct") == [None] * 3


def test_w_appears_with_the_inputs_of_its_step():
    document = case("d-indication")
    shown = preview(changed(document, dict.fromkeys(cells_in_order(document)[-3:])))
    # f0 is the preload's 0.13 N over the only top deflection so far, 499.77 N.
    squares = [0.01**2, 0.01**2 / 6, (13 / 499.77) ** 2, (1 / 100.085) ** 2 / 3, 0.06**2, (0.5 / 3) ** 2 / 3]
    assert column(shown, "expanded_pct") == [pytest.approx(2 * sqrt(sum(squares)), rel=1e-9), None, None]


@pytest.mark.parametrize(
    "changes",
    [
        {"temperature": REMOVE},
        {"temperature.max": None},
        {"temperature": {"min": 25, "max": 25}},
        {"last_preload.zero": None},
        {"last_preload": REMOVE},
        {"cycles.0.zero_after": None},
        {"cmc_pct": "x"},
    ],
)
def test_w_is_provisional_without_a_late_input(changes):
    shown = preview(case("c-datasheet", changes))
    assert shown["provisional"]
    assert column(shown, "expanded_pct") == pytest.approx([1.05910624, 0.375126057, 0.247818255], abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "budgeted"),
    [
        ({"machine_expanded_pct": REMOVE}, []),
        ({"machine_expanded_pct": -1}, []),
        ({"machine_expanded_pct": [None, 0.02, 0.02]}, [1, 2]),
        ({"apriori": REMOVE}, []),
        ({"apriori.repeatability": None}, []),
        ({"apriori.repeatability.source": "guess"}, []),
        ({"apriori.repeatability.value_pct": [0.03, None, 0.03]}, [0, 2]),
        ({"resolution": None}, []),
    ],
)
def test_there_is_no_w_without_its_set_up(changes, budgeted):
    shown = preview(case("c-datasheet", changes))
    assert [step for step, w in enumerate(column(shown, "expanded_pct")) if w is not None] == budgeted
    assert shown["provisional"]
    assert shown["steps"][0]["hysteresis_pct"] == pytest.approx(0.132725634)


def test_a_position_is_not_waited_for():
    assert not preview(case("a-standard", {"cycles.2.position": None}))["provisional"]
