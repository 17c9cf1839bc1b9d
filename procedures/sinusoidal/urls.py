from django.urls import path

from procedures.sinusoidal.files import upload_page

urlpatterns = [path("runs/<int:pk>/uploads/", upload_page.page, name="run-uploads")]
