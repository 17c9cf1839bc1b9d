from django.urls import path

from budgets.views import bench, results

urlpatterns = [
    path("runs/<int:pk>/", bench.bench, name="bench"),
    path("runs/<int:pk>/autosave/", bench.autosave, name="run-autosave"),
    path("runs/<int:pk>/evaluate/", bench.evaluate, name="run-evaluate"),
    path("runs/<int:pk>/keep/", bench.keep, name="run-keep"),
    path("runs/<int:pk>/files/", bench.upload, name="run-files"),
    path("runs/<int:pk>/files/<int:file>/preview/", bench.preview, name="run-file-preview"),
    path("budgets/<int:pk>/", results.results, name="budget"),
    path("budgets/<int:pk>/export.<slug:extension>", results.export, name="budget-export"),
    path("budgets/<int:pk>/steps/<int:step>/", results.step_budget, name="budget-step"),
    path("budgets/<int:pk>/<slug:name>.svg", results.chart, name="budget-chart"),
    path("budgets/<int:pk>/steps/<int:step>/<slug:name>.svg", results.chart, name="budget-step-chart"),
]
