"""What a report says about its figures: raised steps, straight lines, creep, classes and a priori values."""

import json
import re
from zipfile import ZipFile

import pytest
from django.template import Context, Template
from django.utils.translation import gettext_lazy

import forcemath
from budgets.report import report_of
from certificates.content import printed_findings
from forcemath.messages import finding, say
from laboratory.templatetags.figures import both, symbol, worded
from laboratory.wording import written_in
from tests.lab import case
from tests.operations.installation import BACKUPS

DIVISORS = {"1": 1, "3": 3, "√3": 3**0.5, "2√3": 12**0.5, "3√3": 27**0.5, "2√2": 8**0.5}


def report(name, **changes):
    document = case(name)["input"] | changes
    return report_of(document, forcemath.evaluate(document))


def as_released(name, **changes):
    """From a result without the keys that came with edition 2."""
    document = case(name)["input"] | changes | {"rulings": 1}
    result = forcemath.evaluate(document)
    for key in ("rulings", "fit_in_budget", "uncertainty_fit"):
        result.pop(key, None)
    for step in result["steps"]:
        step.pop("raised_to", None)
        if "budget" in step:
            del step["floor_pct"]
    return report_of(document, result)


def columns(table):
    return {column.symbol: column for column in table.columns}


def relative(shown):
    return next(columns(table)["W"] for table in shown.tables() if "W" in columns(table))


def notes(shown):
    return " ".join(str(note) for section in shown.sections for note in section.notes)


@pytest.mark.parametrize("read", [report, as_released])
@pytest.mark.parametrize("name", ["dkd-a-standard", "iso376-published", "iso7500-published"])
def test_just_the_steps_that_state_the_cmc_are_marked(name, read):
    count = len(case(name)["input"]["forces"])
    column = relative(read(name, cmc_pct=[0, 2.01, *[0] * (count - 2)]))
    assert column.signs() == ["", "*", *[""] * (count - 2)]
    assert str(column.cells[1]) == "2.1"


def test_sinusoidal_points_that_state_the_cmc_are_marked():
    assert set(relative(report("sinusoidal-simulated", cmc_pct=2)).signs()) == {"*"}
    assert set(relative(report("sinusoidal-simulated", cmc_pct=None)).signs()) == {""}


def test_a_step_raised_to_the_floor_is_marked_and_never_rounded_below_it():
    shown = report("dkd-rulings-floor", floor_pct=[0, 0, 0.301, 0, 0], cmc_pct=[0, 0, 0.2, 0.4, 0])
    column = relative(shown)
    assert (column.signs(), str(column.cells[2])) == (["", "", "†", "*", ""], "0.31")
    assert "full calibrations" in str(shown.step_total(2)["notes"][0])


@pytest.mark.parametrize("read", [report, as_released])
def test_iso_376_marks_a_line_that_falls_below_the_machine(read):
    shown = read("iso376-machine-floor")
    expected = case("iso376-machine-floor-first-edition" if read is as_released else "iso376-machine-floor")
    stated, document = expected["expect"]["steps.*.expanded_pct"]["value"], expected["input"]
    at_machine = [
        w == pytest.approx(own) for w, own in zip(stated, document["machine_expanded_pct"], strict=True)
    ]
    assert any(at_machine)
    assert relative(shown).signs() == ["†" * each for each in at_machine]


def test_every_result_of_the_release_is_read_as_edition_1():
    with ZipFile(BACKUPS[-1]) as archive:
        names = json.loads(archive.read("manifest.json"))["tables"]["budgets_budget"]["columns"]
        rows = [
            dict(zip(names, json.loads(line), strict=True))
            for line in archive.open("tables/budgets_budget.jsonl")
        ]
    reports = [report_of(row["document"], row["result"]) for row in rows]
    assert {each.result["procedure"] for each in reports} >= {"dkd-r-3-3", "iso-376", "iso-7500-1"}
    for shown in reports:
        assert (shown.result["rulings"], shown.creep_notes) == (1, [])
        assert shown.outcome.figure
        assert shown.tables()
        assert shown.step_total(0)["complete"]


def test_margin_and_guard_band_take_the_w_without_the_straight_line():
    conformity = {"rule": "binary", "limit_pct": 0.1}
    shown = report("dkd-rulings-good-device", conformity=conformity)
    without = case("dkd-rulings-good-device-declined")["expect"]["steps.*.expanded_pct"]["value"]
    assert [cell.value for cell in columns(shown.results)["W₀"].cells] == pytest.approx(without, rel=1e-6)
    terms = " ".join(map(str, shown.outcome.terms))
    assert "W contains the deviation" in terms
    assert "g\u00a0=\u00a01\u00a0·\u00a0W₀" in terms
    assert "W′ = |ΔE/E| + W₀" in " ".join(map(str, shown.definitions))
    assert all("W₀" in shown.chart(name) for name in ("deviation", "margin"))


def test_a_floor_with_a_straight_line_in_it_shows_the_w_that_the_margin_takes():
    shown = report("dkd-rulings-floor", degree=1, floor_pct=0.9, floor_without_fit_pct=0.6)
    assert [cell.value for cell in columns(shown.results)["W₀"].cells] == pytest.approx([0.6] * 5)
    assert all(0.6 <= cell.value < 0.7 for cell in columns(shown.results)["W′"].cells)
    assert str(shown.line_note).endswith("at raised steps only.")
    assert "the full calibrations’ deviation" in " ".join(map(str, shown.definitions))


def test_the_printed_guard_band_is_the_one_that_decided():
    conformity = {"rule": "binary", "limit_pct": 0.8}
    shown = report(
        "dkd-rulings-floor", degree=1, floor_pct=0.9, floor_without_fit_pct=0.6, conformity=conformity
    )
    assert shown.result["decision"] == "pass"
    assert [str(cell) for cell in columns(shown.decisions)["g"].cells] == ["0.60"] * 5
    assert [str(cell) for cell in columns(shown.results)["W₀"].cells] == ["0.60"] * 5


@pytest.mark.parametrize("name", ["dkd-rulings-good-device-declined", "dkd-published-readings"])
def test_w_is_said_to_leave_out_a_straight_line_that_it_does_not_contain(name):
    shown = report(name)
    assert "W does not contain" in str(shown.line_note)
    assert "W₀" not in columns(shown.results)


def test_the_top_step_says_that_its_creep_comes_from_the_step_below():
    shown = report("dkd-rulings-top-creep")
    top, below = len(shown.steps) - 1, shown.document["forces"][-2]
    assert [bool(shown.step_notes(index)) for index in (top - 1, top)] == [False, True]
    assert f"ν({below}\u00a0kN)/3" in shown.step_budget(top).columns[2].cells
    assert shown.creep_notes
    assert not report("dkd-rulings-top-creep-first-edition").creep_notes
    assert not report("dkd-rulings-top-creep", evaluation="standard").creep_notes
    assert "ν of the step below" in notes(report("iso376-published", creep=None, case="D"))
    assert "ν of the step below" not in notes(report("iso376-published"))


def test_iso_376_says_which_line_it_states():
    assert "An envelope" in notes(report("iso376-published", uncertainty_fit="envelope"))
    for shown in (report("iso376-published"), as_released("iso376-published")):
        assert "A least-squares line" in notes(shown)
        assert "envelope" not in notes(shown)


@pytest.mark.parametrize("name", ["dkd-b-mean-warm", "dkd-c-datasheet", "dkd-d-indication"])
def test_an_a_priori_sentence_gives_its_contribution(name):
    shown, expected = report(name), case(name)["expect"]
    values = dict(
        zip(map(str.lower, (str(each["label"]) for each in shown.apriori)), shown.apriori, strict=True)
    )
    assert values.keys() == shown.document["apriori"].keys()
    for key, value in values.items():
        sentence = str(value["sentence"])
        size, factor, divisor = (
            re.search(pattern, sentence)[1]
            for pattern in (r"([\d.]+)\s%", r"factor ([\d.]+)", r"divisor (.+)")
        )
        scale = value.get("full_scale", shown.steps[0]["force"]) / shown.steps[0]["force"]
        contribution = expected[f"steps.*.components_pct.{key}"]["value"][0]
        # The factor is printed with three decimals.
        assert float(size) * float(factor) * scale / DIVISORS[divisor] == pytest.approx(
            contribution, rel=3e-4
        )


def test_the_result_and_the_calculated_values_share_no_symbol_but_the_force():
    shown = report("dkd-a-mean-negative")
    assert columns(shown.results).keys() & columns(shown.characteristics).keys() == {"F"}


def test_the_coefficient_has_its_uncertainty_in_its_own_unit():
    column, expected = columns(report("dkd-a-standard").results)["U_E"], case("dkd-a-standard")["expect"]
    pairs = zip(
        *(expected[f"steps.*.{key}"]["value"] for key in ("coefficient", "expanded_pct")), strict=True
    )
    assert [cell.value for cell in column.cells] == pytest.approx(
        [each * w / 100 for each, w in pairs], rel=1e-6
    )
    assert column.unit == "(mV/V)/kN"


def test_a_testing_machine_is_drawn_between_the_limits_of_its_own_class():
    """Without its zero error, Annex B's machine misses class 0.5 by its resolution of 0.5 % at 2 kN."""
    given = case("iso7500-published")["input"]
    series = [each | {"indicated_zero_after": 0} for each in given["series"]]
    standard = given["standard"] | {"classes": [{"name": "00", "lowest_force": 2}]}
    shown = report("iso7500-published", series=series, standard=standard)
    assert re.findall(r"Class [^<]+", shown.chart("error")) == ["Class 1: ±1 %"]
    assert str(shown.outcome.wording) == "Class 1"


def test_a_testing_machine_without_decreasing_series_is_restricted():
    series = case("iso7500-published")["input"]["series"]
    rising = [{key: value for key, value in each.items() if key != "down"} for each in series]
    assert "increasing forces only" in str(report("iso7500-published", series=rising).restriction)
    down = {key: [*series[0][key][:-1], None] for key in ("indicated", "readings")}
    assert report("iso7500-published", series=[series[0] | {"down": down}, *rising[1:]]).restriction is None


def test_negative_indications_are_said_to_count_by_their_magnitude():
    series = case("iso7500-published")["input"]["series"]
    negative = [each | {"indicated": [-force for force in each["indicated"]]} for each in series]
    assert "|F_ind| − F_ref" in notes(report("iso7500-published", series=negative))
    assert "|F_ind|" not in notes(report("iso7500-published"))
    assert "ΔF = X − F" in " ".join(map(str, report("dkd-a-indication").definitions))


def test_a_declined_floor_is_printed_with_its_justification():
    shown = report("dkd-rulings-floor", floor_declined="Agreed in order 55.")
    printed = [str(worded(each)) for each in printed_findings(shown.result)["notes"]]
    assert any(each.endswith("justification: Agreed in order 55.") for each in printed)
    assert shown.results.footnotes == []


def test_symbols_get_subscripts_in_our_words_and_not_in_a_users():
    typed = "p2 and k_c <b>"
    assert both(gettext_lazy("p2, k_c, K_corr, p25, my_file: {e_n}"), e_n=typed) == (
        "p<sub>2</sub>, k<sub>c</sub>, K<sub>corr</sub>, p25, my_file: p2 and k_c &lt;b&gt;"
    )
    assert both(typed) == "p2 and k_c &lt;b&gt;"
    assert symbol("U(p_1)") == "<i>U(p</i><sub>1</sub><i>)</i>"

    found = finding("any", "note", "", say("p_2 is {size}: {reason}", size=0.5, reason=typed))
    page = Template("{{ finding|worded }}|{% both finding|worded %}")
    with written_in("de", "en"):
        shown = page.render(Context({"finding": found}))
    assert shown.split("|") == ["p<sub>2</sub> is 0,5: p2 and k_c &lt;b&gt;"] * 2
    assert str(worded(found)) == f"p_2 is 0.5: {typed}"
