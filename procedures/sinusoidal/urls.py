from django.urls import path

from procedures.sinusoidal.files import mapping_page, upload_page

urlpatterns = [
    path("runs/<int:pk>/uploads/", upload_page.page, name="run-uploads"),
    path("runs/<int:pk>/uploads/<int:upload_id>/preview/", mapping_page.page, name="run-upload-mapping"),
]
