"""The certificate, judged by the text of its PDF."""

import io
import json
import re
from collections import defaultdict
from unittest.mock import patch

import pytest
from PIL import Image
from pypdf import PdfReader
from weasyprint import HTML
from weasyprint.formatting_structure import boxes
from weasyprint.urls import FatalURLFetchingError

import forcemath
from certificates import typesetting
from certificates.content import content_of_document
from certificates.pdf import render_pdf
from laboratory.models import Laboratory
from laboratory.services.settings import save_laboratory
from labsite.demo.simulation import Transducer
from tests.certificates.wording import states
from tests.lab import FORCES, READINGS, ROOT, case, method
from tests.outputs import pdf_pages, pdf_text
from tests.processes import manage

ITEMS = re.findall(
    r"^\| (.+?) \| .+? \| `(.+)` \|$",
    (ROOT / "docs/certificate.md").read_text().partition("## Where each item stands")[2],
    re.MULTILINE,
)


@pytest.mark.slow
def test_it_holds_every_item_that_the_docs_list(lab):
    laboratory, logo = Laboratory.current(), io.BytesIO()
    laboratory.accreditation_number, laboratory.accreditation_body = "X-K-00000", "Test Body"
    Image.new("RGB", (300, 100), "navy").save(logo, "JPEG")
    save_laboratory(lab.administrator, laboratory, logo.getvalue())
    calibration = lab.open(lab.transducer, 0, justification="The customer’s process is this fast.")
    conformity = {"rule": "binary", "limit_pct": 1, "origin": "Order 55"}
    found = method("C", evaluation="decreasing_only", conformity=conformity)
    lab.measured_run(
        "C",
        calibration,
        method=found,
        transducer_temperature=21.1,
        thermometer_expanded=0.15,
        dwell_seconds=10,
    )
    lab.measured_run("D", calibration, stage="as_left")
    scale = lab.instrument(lab.instrument_type("S-100", 100, kind="measuring_device"), "7", lab.works)
    indicating = lab.empty_run(
        calibration=lab.open(scale, 0),
        method=method("A", model="indication"),
        reading_unit="kN",
        resolution=0.01,
        readings=Transducer(100.05, 2, noise=3e-4).readings("A", FORCES, seed=3),
    )
    certificate = lab.issue(calibration)
    pdf = lab.rendered(certificate)
    pages = pdf_pages(pdf)
    text = " ".join([*pages, pdf_text(lab.rendered(lab.issue(indicating.calibration)))])

    assert len(ITEMS) == 52
    assert [item for item, wording in ITEMS if not states(text, wording)] == []
    entered = [
        "Demo Force Laboratory (simulated) 1 Example Street",
        "by Test Body under the number X-K-00000",
        "Example Test House (simulated) 2 Sample Road",
        "Serial number 0042",
        f"Date of calibration {lab.today}",
        f"Authorised by Calibrated by {lab.today} Quality manager Technician",
        "Carrier frequency 225 Hz, 5 V Connection 6-wire Cable length 3 m Filter 0.1 Hz Bessel",
        "500 kN reference machine … certificate SIM-M45 WF = 0.02 % … 0.03 %",
        "20.8 °C … 21.2 °C Temperature of the transducer 21.1 °C",
        "Temperature coefficient of the item 0.002 %/K Uncertainty of the thermometer, k = 2 0.15 K",
        "Air pressure 1008 hPa Relative humidity 44 %",
        "without mounting parts 0.01230 mV/V (upright)",
        "Repeatability 0.02 % of the reading, times the factor 2, divisor √3",
        "Source III: data sheet limit … Data sheet 7",
        "decreasing forces only … increasing forces only",
        "Origin of the limit Order 55",
        "The customer’s process is this fast.",
    ]
    assert [wording for wording in entered if not states(text, wording)] == []
    for number, page in enumerate(pages, start=1):
        assert certificate.number in page
        assert f"Page {number} of {len(pages)}" in page
    assert states(pages[0], f"Number of pages {len(pages)}")
    assert "End of the calibration certificate" in pages[-1]
    assert "Force in kN" in text  # The charts.
    first = PdfReader(io.BytesIO(pdf)).pages[0]
    assert [round(side / 72 * 25.4) for side in first.mediabox[2:]] == [210, 297]
    (image,) = first.images
    assert not image.indirect_reference.get_object()["/Interpolate"].value  # PDF/A-3, 6.2.8.


def test_its_figures_are_those_of_the_published_readings(lab):
    example = case("dkd-published-readings")
    readings = {name: part for name, part in example["input"].items() if name in READINGS}
    run = lab.empty_run(machine=lab.deadweight, readings=readings)
    text = pdf_text(lab.rendered(lab.issue(run.calibration)))
    assert states(text, "20 2.00199 2.00197 2.00199 – 2.00205 –")
    # Worked at 2 kN: X = (0.20009 + 0.20016 + 0.20010)/3, b′ = 0.00004/0.20011, b = 0.00007/0.200117.
    assert states(text, "2 0.200117 0.200185 0.0200 0.0350")
    assert states(text, "at increasing force (X1, X3, X5)")
    assert "accredit" not in text
    assert "draft" not in text.lower()


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_a_draft_is_marked_on_every_page_and_users_text_stays_text(lab, browse):
    markup = '<img src="asset:none"> & {{ 7|add:1 }} $x^$'
    run = lab.measured_run(calibration=lab.open(lab.transducer, 0, remarks=markup), reading_unit="<b>$")
    lab.evaluate(run)
    response = browse(lab.manager).post(f"/calibrations/{run.calibration_id}/draft/", follow=True)
    pages = pdf_pages(response.content)
    assert all("Draft" in page for page in pages)
    assert "This draft has not been authorised." in pages[0]
    assert states(" ".join(pages), markup)
    assert states(" ".join(pages), "E in <b>$/kN")


def test_it_reads_no_file_that_it_was_not_handed(tmp_path):
    Image.new("RGB", (10, 10)).save(picture := tmp_path / "picture.png")
    html = f'<img src="{picture.as_uri()}">'
    with pytest.raises(FatalURLFetchingError):
        typesetting.html_as_pdf(html, {}, b"", print)
    pdf = typesetting.html_as_pdf(html, {picture.as_uri(): (picture.read_bytes(), "image/png")}, b"", print)
    assert len(PdfReader(io.BytesIO(pdf)).pages[0].images) == 1


def laid_out_tables(steps, scale, unit, language):
    """Each page's part of each table of figures, as WeasyPrint placed it."""
    forces = [100 * (step + 1) / steps for step in range(steps)]
    cycles = Transducer(2.001, 5).readings("A", forces, seed=1)["cycles"]
    for cycle in cycles:
        for name in {"position", "zero", "zero_after"} & cycle.keys():
            cycle[name] = float(cycle[name])
        for name in {"up", "down"} & cycle.keys():
            cycle[name] = [each and round(scale * float(each), 5) for each in cycle[name]]
    document = case("dkd-published-readings")["input"]
    document |= {"forces": forces, "cycles": cycles, "reading_unit": unit}
    with patch.object(typesetting, "html_as_pdf") as typeset:
        render_pdf(content_of_document(document, forcemath.evaluate(document), language))
    html, assets = typeset.call_args.args[:2]
    pages = HTML(string=html, url_fetcher=typesetting.Assets(typesetting.fonts() | assets)).render().pages
    tables = (table for page in pages for table in within(page._page_box, boxes.TableBox))
    return [table for table in tables if table.element.get("class") == "figures"]


def within(box, kind):
    return [each for each in box.descendants() if isinstance(each, kind)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("steps", "scale", "unit", "language"),
    [(8, -1234567.891, "digits", "de+en"), (50, 1, "mV/V", "de"), (5, 1, "W" * 20, "en")],
)
def test_figures_stay_whole_in_their_cells_and_line_up_below_their_heads(steps, scale, unit, language):
    tables = laid_out_tables(steps, scale, unit, language)
    assert len(tables) >= (8 if steps == 50 else 4)
    for table in tables:
        head, body = table.children
        assert head.is_header
        assert table.width == pytest.approx(170 / 25.4 * 96, abs=0.1)
        for cell in within(table, boxes.TableCellBox):
            for text in within(cell, boxes.TextBox):
                assert text.position_x >= cell.content_box_x() - 0.01, text.text
                assert text.position_x + text.width <= cell.content_box_x() + cell.width + 0.01, text.text
        decimal_signs = defaultdict(list)
        for cell in within(body, boxes.TableCellBox):
            text, *_footnote = within(cell, boxes.TextBox)
            if match := re.fullmatch(r"−?\d+([.,]\d+)?", text.text):
                # In Source Sans Pro, a digit is 497 thousandths of an em wide and a decimal sign 249.
                fraction = 0.249 + 0.497 * (len(match[1]) - 1) if match[1] else 0
                decimal_signs[cell.grid_x].append(
                    text.position_x + text.width - fraction * text.style["font_size"]
                )
        assert len(decimal_signs) == len(table.column_widths)
        assert max(max(places) - min(places) for places in decimal_signs.values()) < 0.3


@pytest.mark.slow
def test_every_sign_is_drawn_on_a_server_without_fonts(tmp_path):
    (config := tmp_path / "fonts.conf").write_text(
        f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>"
    )
    (document := tmp_path / "document.json").write_text(json.dumps(case("sinusoidal-simulated")["input"]))
    done = manage(tmp_path, "evaluate", document, "--pdf", tmp_path / "out.pdf", FONTCONFIG_FILE=str(config))
    assert done.returncode == 0, done.stderr
    assert ".notdef" not in done.stderr  # WeasyPrint warns of each sign that it cannot draw.
    assert "10⁻¹¹" in pdf_text((tmp_path / "out.pdf").read_bytes()).replace(" ", "")
