"""Heavy libraries are imported only when they are needed."""

import pytest

from tests.processes import environment, python, succeeded


@pytest.mark.slow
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
