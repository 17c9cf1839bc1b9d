from django.urls import path

from apriori.models import DataSheetValue, TypeSample
from apriori.services.data_sheets import delete_value
from apriori.services.samples import delete_sample
from apriori.views import impacts, limits, samples, sources
from laboratory.views.records import DeleteButton

sample_deletion = DeleteButton.as_view(model=TypeSample, service=delete_sample, then="type-samples")
value_page = sources.DataSheetPage.as_view()
value_deletion = DeleteButton.as_view(
    model=DataSheetValue, service=delete_value, then=lambda value: value.instrument_type
)

urlpatterns = [
    path("type-samples/", samples.SampleList.as_view(), name="type-samples"),
    path("type-samples/new/", samples.SamplePage.as_view(), name="type-sample-new"),
    path("type-samples/<int:pk>/", samples.page, name="type-sample"),
    path("type-samples/<int:pk>/edit/", samples.SamplePage.as_view(), name="type-sample-edit"),
    path("type-samples/<int:pk>/delete/", sample_deletion, name="type-sample-delete"),
    path("type-samples/<int:pk>/import/", samples.import_table, name="type-sample-import"),
    path("type-samples/<int:pk>/derive/", samples.derive, name="type-sample-derive"),
    path("type-samples/<int:pk>/offers/<int:certificate>/", samples.take_in, name="type-sample-take"),
    path("type-samples/<int:sample>/specimens/new/", samples.SpecimenPage.as_view(), name="specimen-new"),
    path("specimens/<int:pk>/edit/", samples.SpecimenPage.as_view(), name="specimen-edit"),
    path("limits/<int:pk>/", limits.page, name="limit"),
    path("limits/<int:pk>/chart.svg", limits.chart, name="limit-chart"),
    path("limits/<int:pk>/release/", limits.release, name="limit-release"),
    path("limits/<int:pk>/withdraw/", limits.withdraw, name="limit-withdraw"),
    path("impacts/", impacts.ImpactList.as_view(), name="impacts"),
    path("impacts/<int:pk>/acknowledge/", limits.acknowledge, name="impact-acknowledge"),
    path("cited/<path:record>/", limits.cited_record, name="apriori-record"),
    path("instrument-types/<int:type>/data-sheet/new/", value_page, name="data-sheet-value-new"),
    path("data-sheet-values/<int:pk>/edit/", value_page, name="data-sheet-value-edit"),
    path("data-sheet-values/<int:pk>/delete/", value_deletion, name="data-sheet-value-delete"),
    path("runs/<int:pk>/sources/", sources.page, name="run-sources"),
]
