from rest_framework.pagination import CursorPagination


class Pages(CursorPagination):
    """Newest first. A cursor costs the same on any page, and skips nothing while records are added."""

    ordering = "-id"
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500
