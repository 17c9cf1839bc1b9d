import pytest

from labsite.demo import dynamic


@pytest.fixture
def exciter(lab):
    return dynamic.exciter(lab)


@pytest.fixture
def transducer(lab):
    return lab.instrument(lab.instrument_type("D-2", 2), "D1", lab.works)


@pytest.fixture
def make_run(lab, exciter, transducer):
    """A run with the simulated shaker's readings, unless others are given."""

    def make(order=None, **details):
        return dynamic.measured(lab, dynamic.opened(lab, transducer, **order or {}), exciter, **details)

    return make


@pytest.fixture
def empty(make_run):
    return make_run(readings={})
