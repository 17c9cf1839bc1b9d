from django.urls import path

from certificates.views import calibration, files

urlpatterns = [
    path("calibrations/<int:pk>/", calibration.page, name="calibration"),
    path("calibrations/<int:pk>/submit/", calibration.submit, name="calibration-submit"),
    path("calibrations/<int:pk>/return/", calibration.return_for_rework, name="calibration-return"),
    path("calibrations/<int:pk>/issue/", calibration.issue, name="calibration-issue"),
    path("calibrations/<int:pk>/draft/", files.request_draft, name="calibration-draft"),
    path("drafts/<int:pk>/", files.draft, name="draft"),
    path("certificates/", files.CertificateList.as_view(), name="certificates"),
    path("certificates/<int:pk>.pdf", files.certificate_pdf, name="certificate-pdf"),
]
