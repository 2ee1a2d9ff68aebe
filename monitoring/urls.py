from django.urls import path

from monitoring.views import formulas, meters, periods, settings, uploads

_METERS = "projects/<uuid:pk>/meters"
_RECORDS = "projects/<uuid:pk>/records/<slug:key>"

urlpatterns = [
    path("projects/<uuid:pk>/parameters/<slug:key>/", settings.parameters, name="parameters"),
    path(f"{_METERS}/", meters.overview, name="meters"),
    path(f"{_METERS}/formula/", formulas.formula, name="formula"),
    path(f"{_METERS}/new/<slug:key>/", meters.entry, name="meter-create"),
    path(f"{_METERS}/edit/<slug:key>/<str:name>/", meters.entry, name="meter-edit"),
    path(f"{_METERS}/delete/<slug:key>/<str:name>/", meters.remove, name="meter-delete"),
    path("projects/<uuid:pk>/records/", periods.records, name="records"),
    path(f"{_RECORDS}/new/", settings.record, name="record-create"),
    path(f"{_RECORDS}/<uuid:entry>/", settings.record, name="record-edit"),
    path(f"{_RECORDS}/<uuid:entry>/delete/", settings.remove, name="record-delete"),
    path("projects/<uuid:pk>/template.<slug:suffix>", periods.template, name="template"),
    path("projects/<uuid:pk>/periods/new/", periods.create, name="period-create"),
    path("periods/<uuid:pk>/edit/", periods.edit, name="period-edit"),
    path("periods/<uuid:pk>/data/", periods.data, name="period-data"),
    path("periods/<uuid:pk>/upload/", periods.upload, name="period-upload"),
    path("periods/<uuid:pk>/figures/", periods.figures, name="period-figures"),
    path("uploads/<uuid:pk>/", uploads.detail, name="upload"),
    path("uploads/<uuid:pk>/mapping/", uploads.mapping, name="upload-mapping"),
    path("uploads/<uuid:pk>/withdraw/", uploads.withdraw, name="upload-withdraw"),
    path("uploads/<uuid:pk>/other-part/", uploads.other_part, name="upload-other-part"),
    path("uploads/<uuid:pk>/download/", uploads.download, name="upload-download"),
]
