"""These jobs render certificates and drafts. They import the heavy WeasyPrint and pyHanko only when run."""

from hashlib import sha256

from django.db import transaction

from certificates import chain
from certificates.models import Certificate, ChainLink, Draft, Logo
from laboratory.models import Job, Laboratory
from laboratory.services import audit, jobs


@jobs.handler("certificate")
def render_certificate(job: Job) -> None:
    from certificates.dcc import render_dcc
    from certificates.pdf import render_pdf
    from certificates.seal import seal_pdf

    certificate = Certificate.objects.get(job=job)
    # Never render twice: newer libraries could change a document that someone has signed for.
    if certificate.files.exists():
        return
    content = certificate.content
    logo = Logo.objects.get(pk=key).png if (key := content["laboratory"]["logo"]) else b""
    dcc = render_dcc(content)
    pdf, sealed_by = seal_pdf(render_pdf(content, bytes(logo), job.report, dcc))
    with transaction.atomic():
        chain.lock()
        if not certificate.files.exists():
            for kind, file, seal in (("pdf", pdf, sealed_by), ("dcc", dcc, "")):
                digest = sha256(file).hexdigest()
                stored = certificate.files.create(kind=kind, content=file, sha256=digest, sealed_by=seal)
                audit.created(job.requested_by, stored)
            chain.append(certificate, ChainLink.Event.FILES)


@jobs.handler("draft")
def render_draft(job: Job) -> None:
    from certificates.pdf import render_pdf

    waiting = Draft.objects.filter(job=job, pdf__isnull=True)
    if draft := waiting.first():
        waiting.update(pdf=render_pdf(draft.content, bytes(Laboratory.current().logo), job.report))
