from django.urls import path

from certificates.views import calibration, check, files, floor, marks, reassessment, record, register, review

urlpatterns = [
    path("calibrations/<int:pk>/", calibration.page, name="calibration"),
    path("calibrations/<int:pk>/submit/", calibration.submit, name="calibration-submit"),
    path("calibrations/<int:pk>/review/", review.page, name="calibration-review"),
    path("calibrations/<int:pk>/return/", review.return_for_rework, name="calibration-return"),
    path("calibrations/<int:pk>/issue/", review.issue, name="calibration-issue"),
    path("calibrations/<int:pk>/draft/", files.request_draft, name="calibration-draft"),
    path("calibrations/<int:pk>/review/draft/", files.embed_draft, name="calibration-embed-draft"),
    path("runs/<int:pk>/decline-floor/", floor.decide, {"declined": True}, name="run-decline-floor"),
    path("runs/<int:pk>/apply-floor/", floor.decide, {"declined": False}, name="run-apply-floor"),
    path("drafts/<int:pk>/", files.draft, name="draft"),
    path("drafts/<int:pk>/embedded/", files.embedded_draft, name="draft-embedded"),
    path("certificates/", register.CertificateList.as_view(), name="certificates"),
    path("certificates/<int:pk>/", record.page, name="certificate"),
    path("certificates/<int:pk>.pdf", files.certificate_file, {"kind": "pdf"}, name="certificate-pdf"),
    path("certificates/<int:pk>.xml", files.certificate_file, {"kind": "dcc"}, name="certificate-dcc"),
    path("certificates/<int:pk>/marks/", marks.page, name="certificate-marks"),
    path("certificates/<int:pk>/check/", record.check_file, name="certificate-check-file"),
    path("certificates/<int:pk>/correct/", record.correct, name="certificate-correct"),
    path("certificates/<int:pk>/withdraw/", record.withdraw, name="certificate-withdraw"),
    path("certificates/<int:pk>/reassess/", reassessment.decide, name="certificate-reassess"),
    path("reassessments/", reassessment.ReassessmentList.as_view(), name="reassessments"),
    # This address is printed on certificates and labels, so it must never change.
    path("c/<slug:key>", check.page, name="certificate-check"),
]
