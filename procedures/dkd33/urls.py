from django.urls import path

from procedures.dkd33 import blank_workbook
from procedures.dkd33.planner.page import page as planner

urlpatterns = [
    path("calibrations/blank-workbook/", blank_workbook.page, name="blank-workbook"),
    path("instruments/<int:pk>/plan/", planner, name="planner"),
]
