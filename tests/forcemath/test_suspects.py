import pytest

import forcemath
from forcemath.dkd33.preview import preview
from tests.forcemath import simulation
from tests.forcemath.documents import blank, case, cells_in_order, changed, codes, get, ideal
from tests.forcemath.transducers import typed_up_to

A, B, C = "published-readings", "b-standard", "c-datasheet"


def marks(document):
    return {finding["field"]: finding["code"] for finding in preview(document)["suspects"]}


@pytest.mark.parametrize(
    ("name", "field", "value", "code"),
    [
        (A, "cycles.0.up.2", 6.0049, "slipped_decimal"),
        (A, "cycles.1.up.0", 20013, "slipped_decimal"),
        (A, "cycles.2.down.4", 0.100107, "slipped_decimal"),
        (A, "cycles.2.down.8", 0, "zero_for_missing"),
        (A, "cycles.0.up.0", 0, "zero_for_missing"),
        (A, "cycles.3.up.9", -2.00205, "wrong_sign"),
        (A, "cycles.1.up.3", 0.800672, "finer_than_resolution"),
        (A, "cycles.1.up.3", 2.80067, "outlier"),
        (A, "cycles.1.up.5", 1.00092, "not_growing"),
        (A, "cycles.1.zero_after", 0.8, "outlier"),
        ("a-indication", "cycles.0.up.0", 104770, "slipped_decimal"),
        (B, "cycles.0.up.4", 0.200669, "slipped_decimal"),
        (B, "cycles.1.zero", 0.0496, "slipped_decimal"),
        (B, "cycles.1.zero", -0.00496, "wrong_sign"),
        (B, "cycles.0.zero_after", 0, "zero_for_missing"),
        (C, "cycles.0.down.1", 0.119199, "slipped_decimal"),
        (C, "cycles.0.zero_after", 0.00807, "wrong_sign"),
    ],
)
def test_a_slip_is_marked_once_typed_and_stays_the_only_mark(name, field, value, code):
    document = case(name, {field: value})
    assert marks(typed_up_to(document, field)) == {field: code}
    assert marks(document) == {field: code}


@pytest.mark.parametrize(
    ("field", "value", "code"),
    [
        ("cycles.0.up.0", 4.0546, "slipped_decimal"),
        ("cycles.0.zero", 4.95, "slipped_decimal"),
        ("last_preload.zero", -0.00491, "wrong_sign"),
        ("last_preload.zero_after", 0.0495, "slipped_decimal"),
    ],
)
def test_an_early_slip_is_marked_by_the_third_reading(field, value, code):
    assert marks(typed_up_to(case(B, {field: value}), "cycles.0.up.2")) == {field: code}


def test_no_cell_is_marked_while_either_of_two_could_be_wrong():
    document = changed(
        blank(case(A)), {"cycles.0.zero": 0, "cycles.0.up.0": 0.20009, "cycles.0.up.1": 4.0028}
    )
    assert marks(document) == {}


def test_swapped_rows():
    document = case(A, {"cycles.2.up.7": 1.80176, "cycles.2.up.8": 1.60157})
    assert marks(document) == {"cycles.2.up.7": "swapped_rows", "cycles.2.up.8": "swapped_rows"}


def test_a_decreasing_series_entered_in_the_order_of_measuring():
    document = case(B, {"cycles.0.down": [1.60667, 1.2065, 0.80622, 0.40562, None]})
    assert marks(document) == {f"cycles.0.down.{step}": "swapped_rows" for step in range(4)}


def test_several_slips_in_one_series():
    changes = {
        "cycles.1.up.1": 4.0027,
        "cycles.1.up.3": 0,
        "cycles.1.up.6": 1.60155,
        "cycles.1.up.7": 1.40136,
    }
    reasons = ["slipped_decimal", "zero_for_missing", "swapped_rows", "swapped_rows"]
    assert marks(case(A, changes)) == dict(zip(changes, reasons, strict=True))


def test_the_message_offers_the_reading_that_was_meant():
    (finding,) = preview(case(A, {"cycles.0.up.2": 6.0049}))["suspects"]
    assert (finding["severity"], finding["values"]) == ("warning", {"reading": 6.0049, "meant": 0.60049})


@pytest.mark.parametrize(("source", "target"), [(0, 1), (2, 3)])
def test_an_evaluation_reports_a_series_pasted_twice(source, target):
    document = case(A, {f"cycles.{target}.up": get(case(A), f"cycles.{source}.up")})
    findings = [each for each in forcemath.evaluate(document)["findings"] if each["severity"] == "warning"]
    assert [(each["code"], each["field"]) for each in findings] == [("pasted_twice", f"cycles.{target}.up.0")]


def test_a_decreasing_series_that_copies_the_increasing_one_is_named_with_it():
    document = case(C, {"cycles.0.down": [*get(case(C), "cycles.0.up")[:-1], None]})
    (finding,) = preview(document)["suspects"]
    assert finding["values"] == {"copy": "X2′", "original": "X1", "count": 2}


def test_series_are_named_as_in_the_sequence():
    (finding,) = preview(case(A, {"cycles.3.down": get(case(A), "cycles.2.down")}))["suspects"]
    assert (finding["values"]["copy"], finding["values"]["original"]) == ("X6′", "X4′")


@pytest.mark.parametrize(("resolution", "expected"), [(0.00001, set()), (0.00005, {"pasted_twice"})])
def test_a_steady_display_may_repeat_a_series_but_a_flickering_one_cannot(resolution, expected):
    document = ideal([10, 20, 30, 40, 50], lambda force: round(force * 0.040013, 5), resolution=resolution)
    assert set(marks(document).values()) == expected


def test_a_coarse_display_honestly_shows_no_hysteresis():
    cycle = {
        "position": 0,
        "zero": 0,
        "up": [0.401, 1.203, 2.005],
        "down": [0.401, 1.203, None],
        "zero_after": 0,
    }
    zeros = {"zero": 0, "zero_after": 0}
    assert marks(case(C, {"resolution": 0.001, "cycles": [cycle], "last_preload": zeros})) == {}


@pytest.mark.parametrize("poor", [False, True])
def test_honestly_equal_series_are_not_flagged(poor):
    counts = simulation.honest_copies(1000, poor)
    assert counts["equal"] > 20
    assert counts["flagged"] == 0


def test_a_coarse_display_honestly_repeats_a_series():
    document = case(A, {"resolution": 0.001})
    document = changed(
        document, {field: round(get(document, field), 3) for field in cells_in_order(document)}
    )
    assert document["cycles"][0]["up"] == document["cycles"][1]["up"]
    assert marks(document) == {}


@pytest.mark.parametrize("resolution", [0.000005, 0.000015, 0.00002, 0.00005, 0.0001, 0.0005])
def test_a_flickering_display_is_finer_than_its_resolution(resolution):
    assert marks(case(A, {"resolution": resolution})) == {}


def test_a_resolution_two_places_too_coarse_is_marked_once():
    assert marks(case(A, {"resolution": 0.001})) == {"cycles.0.up.0": "finer_than_resolution"}
    assert "finer_than_resolution" in codes(case(A, {"resolution": 0.001}))


@pytest.mark.slow
@pytest.mark.parametrize("poor", [False, True])
def test_honest_runs_are_never_flagged(poor):
    assert simulation.false_alarms(60, poor)["ever"] == 0


@pytest.mark.slow
@pytest.mark.parametrize("poor", [False, True])
@pytest.mark.parametrize(
    ("kind", "least"),
    [
        ("decimal", 95),
        ("sign", 95),
        ("missing", 95),
        ("swap", 95),
        ("digit", 70),
        ("paste", 55),
        ("paste across", 60),
        ("paste repeat", 40),
        ("zero decimal", 60),
        ("zero sign", 15),
        ("zero missing", 10),
    ],
)
def test_detection_in_100_runs(kind, least, poor):
    counts = simulation.detection(kind, 100, poor)
    assert counts["marked"] >= least
    assert counts["innocent"] <= 3
