import io

import pytest
from django.core.management import CommandError, call_command

import forcemath
from tests.processes import manage, succeeded


@pytest.mark.slow
def test_the_report_has_source_printed_and_computed_value_tolerance_and_versions(tmp_path):
    report = succeeded(manage(tmp_path / "data", "validate"))
    for line in (
        "Published: DKD-R 3-3 (03/2024) Tables 11 and 13.",
        "| t_factor | 2.571 | 2.5705818 | 0.0005 | pass |",
        f"- Forcelab: {forcemath.__version__}",
        "- NumPy: ",
        "Outside their tolerance: 0.",
    ):
        assert line in report
    assert not (tmp_path / "data").exists()


@pytest.mark.slow
def test_a_wrong_figure_fails_the_command_and_shows_on_the_page(lab, browse, monkeypatch):
    assert "Outside their tolerance: 0." in browse(lab.reader).get("/validation/").text
    evaluate, printed = forcemath.evaluate, io.StringIO()
    monkeypatch.setattr(forcemath, "evaluate", lambda document: evaluate(document) | {"t_factor": 2.5716})
    with pytest.raises(CommandError):
        call_command("validate", stdout=printed)
    assert "| t_factor | 2.571 | 2.5716 | 0.0005 | FAIL |" in printed.getvalue()
    assert "Outside their tolerance: 2." in browse(lab.reader).get("/validation/").text
