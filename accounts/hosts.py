"""allauth counts an account's wrong passwords per site, and takes the Host header for the site.

A client could vary that header, if only by its port, to get more guesses.
"""

from copy import copy

from django.http import HttpRequest


def at_one_host(request: HttpRequest) -> HttpRequest:
    """A copy of the request, for wherever allauth raises or clears that count."""
    same = copy(request)
    same.META = request.META | {"HTTP_HOST": "localhost"}  # always among the allowed hosts
    return same
