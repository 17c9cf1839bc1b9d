"""Every route as every role. A new route fails here until it says who may use it."""

import io
import re
from functools import cache
from http.cookies import SimpleCookie

import pytest
from django.db import transaction
from django.db.models import CharField, TextField
from django.test import Client
from django.urls import URLResolver, get_resolver
from django.utils import timezone
from django.utils.regex_helper import normalize
from lxml import etree
from PIL import Image
from rest_framework.test import APIClient

from apriori.models import DataSheetValue, Impact, Specimen
from calibrations.models import SavedMapping
from certificates.services import files
from imports.services import workbooks
from laboratory.models import AuditEntry, Laboratory, User
from laboratory.services.users import create_token
from labsite.demo import chain
from labsite.validation import validation_report
from tests.apriori.records import released
from tests.imports.records import as_csv, imported
from tests.studies.records import checked, coefficient, saved
from tests.traceability.records import outside_standard

ROLES = {"technician": "T", "quality-manager": "Q", "read-only": "R", "administrator": "A"}
PUBLIC = r"login/|language/|healthz|first-start/.+|c/.*|api/v1/tokens/|api/v1/$"
# The first pattern that matches a route's template names its roles. Any role may GET what is not listed.
GET = {
    r"laboratory/|users/.*": "A",
    r"(machines|amplifiers|standards)/(new|own/new|pk/edit)/": "QA",
    r"(?!api/).*/(new|edit|import|calibrate|again|files|uploads|preview)/": "TQA",
}
WRITE = {
    r"logout/|account/.*|api/v1/(tokens/current|evaluate|plan)/|certificates/pk/check/": "TQRA",
    r"(api/v1/)?laboratory/|users/.*": "A",
    r"machines/machine/procedure/new/": "TQA",
    r"(?!standards/pk/$)(api/v1/)?(machines|amplifiers|standards)/.*": "QA",
    r".*/(issue|return|withdraw|release|acknowledge|decline-floor|apply-floor|reassess)/|reassessments/": "Q",
    r".*/(new|edit|delete|import|calibrate|again|files|preview|autosave|evaluate|sources)/": "TQA",
    r".*/(submit|keep|draft|correct|counterpart|derive|retry|offers/certificate|monte-carlo)/": "TQA",
    r"api/v1/(customers|instruments|instrument-types|calibrations|runs|mappings)/(pk/)?": "TQA",
    r"api/v1/workbooks/|history-imports/pk/register/": "TQA",
    r".*/uploads/(take-over/|upload_id/)?": "TQA",
    r"api/v1/(studies|effect-coefficients|monte-carlo-checks)/(pk/)?": "TQA",
    r"api/v1/(type-samples|specimens|data-sheet-values|machine-studies)/(pk/)?": "TQA",
}
MARKUP = "<script>x</script>"


def templates(resolver=None, prefix=""):
    for entry in (resolver or get_resolver()).url_patterns:
        route = prefix + normalize(entry.pattern.regex.pattern)[0][0]
        yield from templates(entry, route) if isinstance(entry, URLResolver) else [route]


def roles(table, template, default):
    plain = re.sub(r"%\((\w+)\)s", r"\1", template)
    return next((allowed for pattern, allowed in table.items() if re.fullmatch(pattern, plain)), default)


@pytest.fixture(autouse=True, scope="module")
def one_validation_report():
    """The report takes a second and is the same for every role, so its cases run only once."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("labsite.views.validation_report", cache(validation_report))
        yield


@pytest.fixture
def paths(lab):
    """Each route's template, and its path to a record that exists. Users' texts hold markup."""
    for record in (
        Laboratory.current(),
        lab.test_house,
        lab.kind,
        lab.transducer,
        lab.reference,
        lab.amplifier,
        lab.manager,
    ):
        for field in record._meta.concrete_fields:
            if isinstance(field, CharField | TextField) and field.max_length in (60, 100, 150, 200, 500):
                free = field.name not in ("username", "public_url")
                setattr(record, field.name, MARKUP if free else getattr(record, field.name))
        record.save()
    Image.new("RGB", (3, 1)).save(logo := io.BytesIO(), "PNG")
    Laboratory.objects.update(logo=logo.getvalue())
    limit = released(lab, serial=MARKUP)
    certificate = lab.issued(calibration=lab.open(lab.transducer, 1, remarks=MARKUP), reading_unit=MARKUP)
    lab.rendered(certificate)
    run = lab.measured_run("B", mounting_parts=MARKUP, reading_unit=MARKUP)
    budget, draft = lab.evaluate(run), files.request_draft(lab.technician, run.calibration)
    mapping = {"columns": [{"at": "A", "heading": MARKUP, "role": "ignored"}]}
    file = run.files.create(
        name=f'"{MARKUP}\r\nX: y',
        content=b"x",
        uploaded_by=lab.technician,
        imported_at=timezone.now(),
        mapping=mapping,
    )
    sheet = {"characteristic": "hysteresis", "source": "datasheet_limit", "value_pct": 1, "document": MARKUP}
    readings = [row | {"standard": MARKUP + row["standard"]} for row in chain.transfer_readings()["readings"]]
    use = {"reading": 1, "note": MARKUP, "conditions": {"temperature": {"use": {"value": 30}}}}
    effect = coefficient(lab, source=MARKUP)
    study = saved(lab, use, title=MARKUP, certificate=certificate)
    checked(lab, budget=budget)
    batch = imported(lab, lab.empty_run(), {f"{MARKUP}.csv": as_csv(MARKUP, ["Certificate", MARKUP])})
    records = {
        "history-imports": batch,
        "imported-files": batch.files.get(),
        "workbooks": workbooks.hold(lab.technician, MARKUP, as_csv("0042", [MARKUP]), None),
        "studies": study,
        "effect-coefficients": effect,
        "monte-carlo-checks": checked(lab, study=study),
        "standards": outside_standard(lab, name=MARKUP, traceability=MARKUP),
        "machine-studies": chain.study(
            lab, lab.reference, chain.transfer_readings() | {"readings": readings}, 0
        ),
        "customers": lab.test_house,
        "instrument-types": lab.kind,
        "instruments": lab.transducer,
        "machines": lab.reference,
        "amplifiers": lab.amplifier,
        "calibrations": run.calibration,
        "runs": run,
        "mappings": SavedMapping.objects.create(name=MARKUP, procedure="dkd-r-3-3", mapping=mapping),
        "budgets": budget,
        "drafts": draft,
        "certificates": certificate,
        "type-samples": limit.sample,
        "specimens": Specimen.objects.first(),
        "limits": limit,
        "impacts": Impact.objects.create(limit=limit, cause="exceeded", serial=MARKUP, forces=[20]),
        "data-sheet-values": DataSheetValue.objects.create(instrument_type=lab.kind, **sheet),
        "audit-entries": AuditEntry.objects.first(),
        "jobs": budget.job,
        "users": lab.reader,
    }
    others = {"file": file.pk, "file_id": file.pk, "step": 0, "name": "deviation", "extension": "csv"}
    others |= {"key": certificate.check_key, "record": limit.record, "certificate": certificate.pk}
    others |= {"procedure": "machine-cmc", "upload_id": 1, "page": "bench.md"}

    def path(template):
        record = records.get(template.removeprefix("api/v1/").partition("/")[0])
        return "/" + template % {
            name: others.get(name, record and record.pk) for name in re.findall(r"%\((\w+)", template)
        }

    found = {template: path(template) for template in templates()}
    assert len(found) > 150
    return found


def assert_denied_without_a_login(paths):
    client = Client()
    for template, path in paths.items():
        for method in () if re.fullmatch(PUBLIC, template) else ("get", "post", "patch", "delete"):
            response = getattr(client, method)(path)
            assert response.status_code == 401 or response.url.startswith("/login/?next="), (method, path)
    assert client.get("/api/v1/").url.startswith("/login/")


def assert_reads(paths, client, role):
    for template, path in paths.items():
        allowed = roles(GET, template, "TQRA")
        response = client.get(path)
        if response.status_code != 405 and template != "api/v1/tokens/current/":  # It takes no session.
            assert (response.status_code == 403) == (role not in allowed), (role, path)
            assert response.status_code in (200, 204, 302, 403, 409), (role, path)
        kind = response.get("Content-Type", "")
        if kind.startswith(("text/html", "image/svg")):
            assert MARKUP not in response.text, (role, path)
            assert response["Content-Security-Policy"].startswith("default-src '"), path
        if kind.startswith(("image/svg", "application/xml")):
            assert etree.fromstring(response.content).xpath("//*[local-name() = 'script']") == []


def assert_changes(paths, user, role, read_only_token=False):
    rest = APIClient(headers={"Authorization": f"Token {create_token(user, 1, read_only_token)[1]}"})
    (pages := Client()).force_login(user)
    cookies, entries = pages.cookies.output(header=""), AuditEntry.objects.count()
    for template, path in paths.items():
        is_rest = template.startswith("api/")
        if re.fullmatch(PUBLIC, template) or (read_only_token and not is_rest):
            continue
        allowed = roles(WRITE, template, None)
        for method in ("post", "patch", "delete") if is_rest else ("post",):
            with transaction.atomic():
                status = getattr(rest if is_rest else pages, method)(path).status_code
                changed = AuditEntry.objects.count() != entries
                transaction.set_rollback(True)
            pages.cookies = SimpleCookie(cookies)  # As before a logout.
            assert status < 500, (role, method, path)
            if status == 405:
                continue
            if allowed is None:
                assert not changed, (role, method, path)
                assert status == 403 or not is_rest, (role, method, path)
            elif role in allowed:
                assert status != 403, (role, method, path)
            else:
                assert (status, changed) == (403, False), (role, method, path)


@pytest.mark.slow
def test_each_role_reads_what_it_may_and_users_text_stays_text(paths, browse):
    assert_denied_without_a_login(paths)
    for username, role in ROLES.items():
        assert_reads(paths, browse(User.objects.get(username=username)), role)


@pytest.mark.slow
def test_help_on_every_screen_leads_to_a_section_of_the_manual(lab, paths, browse):
    client, addresses = browse(lab.administrator), {}
    for template, path in paths.items():
        if not re.fullmatch(f"{PUBLIC}|api/.*|manual/.*", template):
            response = client.get(path)
            if response.get("Content-Type", "").startswith("text/html") and "<header" in response.text:
                addresses[template] = re.search(r'href="/manual/([^"]*)"[^>]*>\s*Help', response.text)[1]
    assert len(addresses) > 70
    assert [template for template, address in addresses.items() if not address] == []


@pytest.mark.slow
def test_each_role_changes_only_what_it_may(lab, blank_pdfs, paths):
    for username, role in ROLES.items():
        assert_changes(paths, User.objects.get(username=username), role)
    assert_changes(paths, lab.manager, "R", read_only_token=True)
