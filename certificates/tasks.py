from hashlib import sha256

from certificates.content import Content
from certificates.models import Certificate, CertificateFile, Draft
from laboratory.models import Job, Laboratory
from laboratory.services import jobs


def _render(job: Job, content: Content) -> bytes:
    from certificates.pdf import render_pdf  # WeasyPrint is heavy, and only these jobs need it.

    return render_pdf(content, bytes(Laboratory.current().logo), job.report)


@jobs.handler("certificate")
def render_certificate(job: Job) -> None:
    certificate = Certificate.objects.get(job=job)
    # Never twice: newer libraries could change a document that someone has signed for.
    if not certificate.files.filter(kind="pdf").exists():
        pdf = _render(job, certificate.content)
        CertificateFile.objects.get_or_create(
            certificate=certificate, kind="pdf", defaults={"content": pdf, "sha256": sha256(pdf).hexdigest()}
        )


@jobs.handler("draft")
def render_draft(job: Job) -> None:
    waiting = Draft.objects.filter(job=job, pdf__isnull=True)
    if draft := waiting.first():
        waiting.update(pdf=_render(job, draft.content))
