from importlib import import_module

from django.urls import path

from api import views
from api.core.routes import ROOT

# In the order of the reference.
TOPICS = (
    *("work", "methodologies", "projects", "appointments", "settings", "formulas", "evidence"),
    *("periods", "uploads", "mapping", "runs", "trace", "design", "versions", "findings"),
    *(
        "submissions",
        "checks",
        "workbench",
        "sandbox",
        "opinions",
        "documents",
        "issuance",
        "holdings",
    ),
    *("public", "registry", "organisations", "members", "trail"),
)
ADDRESSES = [
    address for topic in TOPICS for address in import_module(f"api.resources.{topic}").at.addresses
]

urlpatterns = [
    path("account/tokens/", views.tokens, name="tokens"),
    path("account/tokens/<uuid:pk>/revoke/", views.revoke, name="token-revoke"),
    path("api/docs/", views.docs, name="api-docs"),
    path(f"{ROOT}schema/", views.schema, name="api-schema"),
    *(address.pattern() for address in ADDRESSES),
]
