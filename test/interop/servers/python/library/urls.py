from django.contrib import admin
from django.urls import include, path

from . import jsonapi, rest

urlpatterns = [
    path("admin/", admin.site.urls),
    path("jsonapi/", include(jsonapi)),
    path("rest/", include(rest.router.urls)),
]
