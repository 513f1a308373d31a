from django.urls import path
from rest_framework import routers
from rest_framework_json_api import metadata, pagination, parsers, relations, renderers, serializers, views

from .models import Author, Book


class JsonApi:
    """What a project that serves only JSON:API would put in its settings."""

    parser_classes = [parsers.JSONParser]
    renderer_classes = [renderers.JSONRenderer]
    metadata_class = metadata.JSONAPIMetadata
    pagination_class = pagination.JsonApiPageNumberPagination


class AuthorSerializer(serializers.HyperlinkedModelSerializer):
    books = relations.ResourceRelatedField(many=True, read_only=True, related_link_view_name="jsonapi-author-related")
    included_serializers = {"books": "library.jsonapi.BookSerializer"}

    class Meta:
        model = Author
        fields = ["url", "name", "books"]
        extra_kwargs = {"url": {"view_name": "jsonapi-author-detail"}}


class BookSerializer(serializers.HyperlinkedModelSerializer):
    author = relations.ResourceRelatedField(
        queryset=Author.objects, required=False, allow_null=True, related_link_view_name="jsonapi-book-related"
    )
    included_serializers = {"author": AuthorSerializer}

    class Meta:
        model = Book
        fields = ["url", "title", "pages", "price", "published", "binding", "author"]
        extra_kwargs = {"url": {"view_name": "jsonapi-book-detail"}}


class Authors(JsonApi, views.ModelViewSet):
    queryset = Author.objects.all()
    serializer_class = AuthorSerializer


class Books(JsonApi, views.ModelViewSet):
    queryset = Book.objects.all()
    serializer_class = BookSerializer


class Root(JsonApi, routers.APIRootView):
    pass


router = routers.DefaultRouter()
router.APIRootView = Root
router.register("authors", Authors, basename="jsonapi-author")
router.register("books", Books, basename="jsonapi-book")

urlpatterns = [
    *router.urls,
    path("authors/<pk>/<related_field>/", Authors.as_view({"get": "retrieve_related"}), name="jsonapi-author-related"),
    path("books/<pk>/<related_field>/", Books.as_view({"get": "retrieve_related"}), name="jsonapi-book-related"),
]
