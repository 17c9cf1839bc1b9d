import re
from copy import deepcopy

import pytest
from django.core.exceptions import ValidationError

import forcemath
from budgets.report import report_of
from budgets.services import current_budget
from calibrations.models import Run
from calibrations.services import equipment
from calibrations.services.bench import Autosave, save_typed
from laboratory.tabular import Figure
from laboratory.wording import written_in
from tests.lab import case, refused


def report(name):
    document = case(name)["input"]
    return report_of(document, forcemath.evaluate(document))


def test_an_unchanged_run_keeps_its_budget(lab):
    run = lab.measured_run()
    assert lab.evaluate(run) == lab.evaluate(run)


@pytest.mark.parametrize("changed", ["reading", "amplifier"])
def test_a_budget_goes_stale_and_keeps_its_input(lab, changed):
    run = lab.measured_run()
    budget = lab.evaluate(run)
    before = deepcopy((budget.document, budget.result))
    assert current_budget(Run.objects.get()) == budget
    if changed == "reading":
        save_typed(lab.technician, run.pk, {"readings.cycles.0.up.0": "0.41300"}, Autosave(run.version))
    else:
        lab.amplifier.adapter_expanded_pct = 0.01
        equipment.save_amplifier(lab.manager, lab.amplifier)
    assert current_budget(Run.objects.get()) is None
    budget.refresh_from_db()
    assert (budget.document, budget.result) == before
    assert forcemath.evaluate(budget.document) == budget.result


def test_an_incomplete_run_is_refused_by_cell(lab):
    run = lab.measured_run(temperature_max=None)
    run = save_typed(
        lab.technician, run.pk, {"readings.cycles.3.down.2": "", "readings.cycles.1.zero": "x"}, Autosave(1)
    )
    with pytest.raises(ValidationError) as error:
        lab.evaluate(run)
    assert refused(error) == {"readings.cycles.3.down.2", "readings.cycles.1.zero", "temperature_max"}


@pytest.mark.parametrize(
    "name", ["dkd-a-standard", "dkd-a-indication", "dkd-c-datasheet", "dkd-d-indication"]
)
def test_the_rows_of_a_step_add_up_to_the_expected_uncertainty(name):
    """As an assessor would check it, from the printed half-widths and divisors."""
    shown, expected = report(name), case(name)["expect"]["steps.*.expanded_pct"]["value"]
    divisors = {"1": 1, "2": 2, "3": 3, "√3": 3**0.5, "2√2": 8**0.5}
    for index, (step, expanded_pct) in enumerate(zip(shown.steps, expected, strict=True)):
        columns = {str(column.label): column.cells for column in shown.step_budget(index).columns}
        rows = zip(columns["Half-width"], columns["Divisor"], strict=True)
        combined = sum((float(width.rounded) / divisors[divisor]) ** 2 for width, divisor in rows) ** 0.5
        scale = 1 if shown.is_coefficient else step["force"] / 100
        assert 2 * combined == pytest.approx(expanded_pct * scale, rel=5e-4)  # Four digits are printed.


def test_a_value_ends_at_the_decimal_place_of_its_uncertainty():
    columns = {column.symbol: column.cells for column in report("dkd-a-indication").results.columns}
    for error, expanded in zip(columns["ΔF"], columns["U"], strict=True):
        assert len(expanded.rounded.as_tuple().digits) == 2
        assert error.decimals == expanded.decimals


def test_the_variance_shares_descend_and_add_up():
    values = [share for _label, share in report("dkd-a-standard").shares(0)]
    expected = case("dkd-a-standard")["expect"]
    variances = [rule["value"][0] ** 2 for field, rule in expected.items() if ".components_pct." in field]
    shares = sorted((100 * each / sum(variances) for each in variances if each), reverse=True)
    assert values == pytest.approx(shares, rel=1e-5)
    assert sum(values) == pytest.approx(100)


@pytest.mark.parametrize("languages", [("de",), ("de", "en")])
def test_german_tables_and_charts_have_only_commas(languages):
    with written_in(*languages):
        shown = report("dkd-a-fails")
        figures = [
            str(cell)
            for table in shown.tables()
            for column in table.columns
            for cell in column.cells
            if isinstance(cell, Figure)
        ]
        labels = re.findall(r">([^<]+)</text>", "".join(shown.chart(name) for name in shown.charts))
    for texts in (figures, labels):
        assert re.search(r"\d,\d", " ".join(texts))
        assert not re.search(r"\d\.\d", " ".join(texts))
