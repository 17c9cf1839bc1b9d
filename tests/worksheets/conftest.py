import pytest


@pytest.fixture
def page(lab, browse):
    """The technician's client."""
    return browse(lab.technician)
