"""This benchmark times the dashboard, lists, searches and API pages with 100,000 and 1,000 calibrations."""

from time import perf_counter

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.growth import OFFSET, grow
from benchmarks.issuing import annex_a
from benchmarks.measuring import milliseconds, show
from benchmarks.site import client_of, fresh_demo, use

SIZES = {"small": 1000, "large": 100_000}
PAGES = [
    "/",
    "/calibrations/",
    "/calibrations/?status=submitted",
    "/calibrations/?q=PO-100777",
    "/calibrations/?q=SN100077",
    "/calibrations/?q=simulated",
    "/calibrations/?q=nowhere",
    "/certificates/",
    "/certificates/?q=N-100777",
    "/certificates/?q=SN100077",
    "/instruments/",
    "/instruments/?q=SN100077",
    f"/instruments/{OFFSET + 77}/",
    "/customers/",
    "/customers/?q=c4ca4238",
    "/audit-trail/",
    f"/calibrations/{OFFSET + 777}/",
    *(f"/api/v1/{name}/" for name in ("calibrations", "runs", "budgets", "certificates", "instruments")),
    *(f"/api/v1/{name}/" for name in ("customers", "audit-entries", "jobs")),
    "/api/v1/calibrations/?order_number=PO-100777",
    "/api/v1/instruments/?search=SN100077",
]


def _visit(client: Client, page: str) -> tuple[float, int]:
    """Return the shortest time of several visits to a page, and the count of its queries."""
    times = []
    for _ in range(4):
        start = perf_counter()
        assert client.get(page).status_code == 200, page
        times.append(perf_counter() - start)
    with CaptureQueriesContext(connection) as queries:
        client.get(page)
    return min(times), len(queries)


def main() -> None:
    clients = {}
    for name, count in SIZES.items():
        fresh_demo(name)
        grow(annex_a(), count)
        clients[name] = client_of("quality-manager")
    print("100,000 / 1,000 calibrations")
    for page in PAGES:
        visits: dict[str, list[tuple[float, int]]] = {name: [] for name in SIZES}
        for name in [*SIZES] * 2:
            use(name)
            visits[name].append(_visit(clients[name], page))
        (small, few), (large, many) = map(min, visits.values())
        detail = f"{milliseconds(large, small)}, {many} / {few} queries"
        show(f"  {page}", large / small, detail)
