"""What keeps a large laboratory's pages quick must not change what they show. scripts/bench has the times."""

import pytest

from calibrations.models import Customer
from laboratory import search
from tests.processes import environment, free_port, python, succeeded


def test_a_web_process_imports_neither_weasyprint_nor_matplotlib(tmp_path):
    code = """
import sys
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from django.utils.module_loading import autodiscover_modules

get_wsgi_application(), reverse("dashboard"), autodiscover_modules("tasks")
print({"weasyprint", "matplotlib", "budgets.views.bench"} & sys.modules.keys())
"""
    env = environment(tmp_path, DJANGO_SETTINGS_MODULE="labsite.settings")
    assert succeeded(python("-c", code, env=env)).strip() == "{'budgets.views.bench'}"


@pytest.mark.parametrize("few", [0, 300])
def test_a_search_finds_the_same_whether_few_or_many_related_rows_match(lab, browse, monkeypatch, few):
    monkeypatch.setattr(search, "FEW", few)
    ours = lab.open(lab.transducer, 0)
    theirs = lab.open(lab.instrument(lab.kind, "0043", lab.works), 0)
    for words, found in {
        "crane": [theirs],
        "t-100": [theirs, ours],
        "HOUSE 004": [ours],
        "house 43": [],
    }.items():
        table = browse(lab.reader).get("/calibrations/", {"q": words}).context["table"]
        assert [row.record for row in table.page.object_list] == found, words


def test_a_list_is_paged_without_counting_its_rows(lab, browse):
    Customer.objects.bulk_create(Customer(name=f"Plant {number:02}") for number in range(60))
    client = browse(lab.reader)
    for page, rows in {"1": 50, "2": 10, "3": 50, "0": 50, "x": 50, "9" * 30: 50}.items():
        response = client.get("/customers/", {"q": "plant", "page": page})
        assert len(response.context["table"].page.object_list) == rows, page


def test_the_dashboard_says_when_no_worker_answers(lab, browse, settings):
    client = browse(lab.reader)
    assert "No worker answers" not in client.get("/").text
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{free_port()}/0"
    assert "No worker answers" in client.get("/").text
