"""What holds for every response."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

View = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def private_pages(get_response: View) -> View:
    """Pages load nothing from elsewhere, and neither a proxy nor a search engine keeps them."""

    def middleware(request: HttpRequest) -> HttpResponse:
        try:
            response = get_response(request)
        finally:
            timezone.deactivate()  # A view sets its course's zone, and the thread is used again.
        if response.get("Content-Type") != "application/pdf":  # The policy blocks a PDF viewer.
            response["Content-Security-Policy"] = POLICY
        response["Cache-Control"] = "private, no-cache"
        response["X-Robots-Tag"] = "noindex"
        return response

    return middleware
